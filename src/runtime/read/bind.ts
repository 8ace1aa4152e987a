import type { Type } from "../descriptors.js";
import type { Settings } from "../../shared/options.js";
import { isObject } from "../write/values.js";
import { Builder } from "./build/build.js";
import { check } from "./check/check.js";
import { Draft, holderOf, resolved } from "./draft.js";
import { expect } from "./expect/expected.js";
import { unifyByKey } from "./link/identity.js";
import { Reading } from "./reading.js";
import { followLinks } from "./link/references.js";
import type { Document, Target } from "./document/tree.js";

/**
 * Validates a document of any format against a type, and gives a function that builds the objects. The user's
 * constructors, setters and codecs run only in that function. Either step can throw a `Failure`.
 */
export function bind(document: Document, type: Type, settings: Settings): () => unknown {
  const reading = new Reading(document, settings, type.looseNulls ?? false);
  const holder = holderOf(document.root, expect(type));
  check(reading, holder);
  followLinks(reading);
  unifyByKey(reading);
  return () => new Builder(reading).build(holder);
}

/** Once the graph is made: the object or list that a node became, if it was read as one. */
export function readAs({ read }: Target): { readonly value: object; readonly type: Type } | undefined {
  const draft = resolved(read);
  return draft instanceof Draft && isObject(draft.value) ? { value: draft.value, type: draft.type } : undefined;
}
