import type { Settings } from "../../shared/options.js";
import { Verdicts } from "./check/verdicts.js";
import { Cuts } from "./cuts.js";
import type { Draft, Link } from "./draft.js";
import type { Document } from "./document/tree.js";

/** The state of reading one document. */
export class Reading {
  readonly document: Document;
  readonly settings: Settings;
  /** The project has `strictNullChecks` off, so null is a value of every type. */
  readonly looseNulls: boolean;
  readonly verdicts: Verdicts = new Verdicts();
  readonly cuts: Cuts = new Cuts();
  readonly links: Link[] = [];
  /** The objects that have a key, in the order of the document. */
  readonly keyed: Draft[] = [];
  /** Repeats that lack required fields. Another occurrence of the same object has to supply them. */
  readonly shortened: Draft[] = [];
  /** Whether some object has a key but no `$id`, so that objects have to be matched by key. */
  needsKeys = false;
  drafts = 0;
  items = 0;

  constructor(document: Document, settings: Settings, looseNulls: boolean) {
    this.document = document;
    this.settings = settings;
    this.looseNulls = looseNulls;
  }
}
