import type { Name } from "../names.js";
import type { Piece } from "./piece.js";

/** The namespaces that are declared around an element. */
export interface Scope {
  readonly byDefault: string;
  readonly prefixes: ReadonlyMap<string, string>;
}

export const OUTERMOST: Scope = { byDefault: "", prefixes: /* @__PURE__ */ new Map() };

/** An element's tags, in the pieces between which `z:Id`, `z:Size` and `i:nil` go. */
export interface Tag {
  readonly outer: Scope;
  readonly type: Name | undefined;
  readonly usesIds: boolean;
  readonly head: Piece;
  readonly typeAttribute: string;
  readonly declarations: string;
  /** `head`, `typeAttribute` and `declarations` joined. */
  readonly open: Piece;
  /** `open` with its `>`. */
  readonly start: Piece;
  readonly end: Piece;
  readonly inner: Scope;
}
