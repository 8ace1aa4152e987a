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
  /** Objects that lack required fields, which a fuller writing of the same object has to supply. */
  readonly shortened: Draft[] = [];
  /** Whether some object has nothing but its key to be recognized by. */
  needsKeys = false;
  drafts = 0;
  items = 0;

  constructor(document: Document, settings: Settings, looseNulls: boolean) {
    this.document = document;
    this.settings = settings;
    this.looseNulls = looseNulls;
  }
}
