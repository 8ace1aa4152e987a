/**
 * Data keys that a reader could take for ours. Where ours can appear, these are written with one more `$`:
 * everywhere under `preserve`, and `$type` in an object that has or is a declared subtype.
 */
export const RESERVED_KEY = /^\$+(id|ref|values|type)$/;
