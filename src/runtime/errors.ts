export type CyclesafeErrorCode = "cycle" | "limit" | "invalid" | "read" | "setup";

const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("cyclesafe.error");

/** Every error that cyclesafe throws at run time. */
export class CyclesafeError extends Error {
  override name = "CyclesafeError";
  readonly code: CyclesafeErrorCode;
  /** Where in the value or document, such as `$.staff[3].department`. */
  readonly path: string;

  constructor(code: CyclesafeErrorCode, message: string, path = "$", options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.path = path;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** One process can hold both the ESM and the CommonJS build; `instanceof` has to accept the other's errors. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === CyclesafeError ? BRAND in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
  }
}
