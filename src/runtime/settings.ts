import { CyclesafeError } from "./errors.js";
import type { AnyOptions, Settings } from "../shared/options.js";

export const DEFAULTS: Settings = {
  cycles: "key",
  arrays: "plain",
  relations: "all",
  nulls: "keep",
  indent: "",
  html: false,
  dates: "string",
  unknownKeys: "ignore",
  maxDepth: 200_000,
  maxItems: 5_000_000,
  maxLength: 268_435_456,
};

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

/** Lays options over `base`, and refuses any that a caller without types got wrong. */
export function settle(base: Settings, options: AnyOptions | undefined): Settings {
  if (!options) return base;
  const settings: Record<string, unknown> = { ...base };
  for (const name of Object.keys(options) as (keyof Settings)[]) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(ALLOWED, name)) throw new CyclesafeError("invalid", `Unknown option ${name}.`);
    const expected = expectedValue(name, value);
    if (expected) throw new CyclesafeError("invalid", `The option ${name} takes ${expected}.`);
    settings[name] = value;
  }
  return settings as Settings;
}
