export interface CallKind {
  /** How many arguments the call has. The descriptor goes after them. */
  readonly arity: number;
  /** Whether `T` is inferred from the first argument or from the result. */
  readonly typedBy?: "argument" | "result";
  readonly writes?: boolean;
  readonly reads?: boolean;
  /** The specialized code that serves it. Other calls need descriptors alone. */
  readonly code?: "writer" | "copier";
  readonly xml?: boolean;
}

/** Every call that the transformer compiles. */
export const CALLS = {
  stringify: { arity: 2, typedBy: "argument", writes: true, code: "writer" },
  stringifyStream: { arity: 2, typedBy: "argument", writes: true, code: "writer" },
  toPlain: { arity: 2, typedBy: "argument", writes: true, code: "copier" },
  parse: { arity: 2, typedBy: "result", reads: true },
  jsonSchema: { arity: 1, writes: true },
  toXml: { arity: 2, typedBy: "argument", writes: true, xml: true },
  fromXml: { arity: 2, typedBy: "result", reads: true, xml: true },
  assertCompiled: { arity: 0 },
  "JSON.stringify": { arity: 3, typedBy: "argument", writes: true, code: "writer" },
} satisfies Record<string, CallKind>;

export type CallName = keyof typeof CALLS;

export function kindOf(name: CallName): CallKind {
  return CALLS[name];
}
