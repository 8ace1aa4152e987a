import { ALLOWED, expectedValue } from "../shared/option-values.js";
import { CyclesafeError } from "./errors.js";
import type { AnyOptions, Settings } from "../shared/options.js";

/** An option for tests, which hold generated code to the interpreter: `{ [INTERPRETED]: true }` turns generated code off. */
export const INTERPRETED = /* @__PURE__ */ Symbol.for("cyclesafe.interpreted");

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

/** Lays options over `base`, and refuses any that a caller without types got wrong. */
export function settle(base: Settings, options: AnyOptions | undefined): Settings {
  if (!options) return base;
  const settings: Record<string | symbol, unknown> = { ...base };
  if (INTERPRETED in options) settings[INTERPRETED] = true;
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
