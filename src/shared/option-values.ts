import type { Settings } from "./options.js";

/** Each option's values. `Number` stands for any count, and `String` for any text. */
export const ALLOWED: Readonly<Record<keyof Settings, readonly unknown[]>> = {
  cycles: ["key", "preserve", "omit", "null", "error"],
  arrays: ["plain", "wrapped"],
  relations: ["all", "keys", "none", Number],
  nulls: ["keep", "omit"],
  indent: [Number, String],
  html: [false, true],
  dates: ["string", "native"],
  unknownKeys: ["ignore", "error", "keep"],
  maxDepth: [Number],
  maxItems: [Number],
  maxLength: [Number],
};

/** What the option takes, if `value` is not that. */
export function expectedValue(name: keyof Settings, value: unknown): string | undefined {
  const allowed = ALLOWED[name];
  const isCount = typeof value === "number" && (name === "indent" || (value >= 0 && Math.floor(value) === value));
  if (allowed.includes(isCount ? Number : value) || (typeof value === "string" && allowed.includes(String))) {
    return undefined;
  }
  return allowed
    .map((one) => (one === Number ? "a whole number" : one === String ? "a string" : JSON.stringify(one)))
    .join(" or ");
}
