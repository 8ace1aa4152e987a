import { ANY } from "./builtin-types.js";
import { compiledType, settingsFor } from "./compiled.js";
import type { Type } from "./descriptors.js";
import { toPublicError } from "./failure.js";
import { collect } from "./fast/buffer.js";
import { isSpecialized } from "./fast/guards.js";
import { writeOther } from "./fast/writers.js";
import { checkLength, isTooDeep } from "./guard/limits.js";
import type { Settings, StringifyOptions } from "../shared/options.js";
import { DEFAULTS } from "./settings.js";
import { copyRoot } from "./to-plain.js";
import { escapeHtml } from "./write/html.js";
import { interpret, slotFor } from "./write/interpreter.js";
import { TextRenderer } from "./write/text-renderer.js";
import { isAbsent } from "./write/values.js";
import { INDIRECT, overLimit, Walk } from "./write/walk.js";
import type { WritableType } from "./write/writable-type.js";

/** Writes the fields that `T` declares as JSON, with loops cut as `options.cycles` says. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function stringify<T>(value: T, options?: StringifyOptions): string;
export function stringify(value: unknown, options?: StringifyOptions, compiled?: Type): string {
  const type = compiledType("stringify", compiled);
  return writeText(type, value, settingsFor(type, options));
}

/** Stands in for `JSON.stringify(value, null, indent)`. */
export function stringifyJson(
  type: WritableType,
  value: unknown,
  _replacer?: unknown,
  indent?: unknown,
): string | undefined {
  if (isAbsent(value)) return undefined;
  const isIndent = typeof indent === "number" || typeof indent === "string";
  const settings = settingsFor(type, isIndent ? { indent } : undefined);
  return type.standIn ? standInText(type, value, settings) : writeText(type, value, settings);
}

/** Under `guard`, native code writes a copy, so that all that we leave as it is keeps its form. */
function standInText(type: WritableType, value: unknown, settings: Settings): string | undefined {
  const walk = new Walk({ ...settings, dates: "string" }, type.standIn);
  const copy = copyRoot(walk, type, value, {
    check: (made) => {
      checkLength(walk, made);
    },
  });
  if (isTooDeep(walk, copy)) return writeText(ANY, copy, { ...DEFAULTS, indent: settings.indent, html: settings.html });
  const json = JSON.stringify(copy, null, settings.indent) as string | undefined;
  return json && settings.html ? escapeHtml(json) : json;
}

function writeText(type: Type, value: unknown, settings: Settings): string {
  const walk = new Walk(settings);
  try {
    // The text ends before the comma that follows every value.
    const json = collect(settings, () => Math.max(writeRoot(walk, type, value) - 1, 0)) || "null";
    if (!settings.html) return json;
    const html = escapeHtml(json);
    if (html.length > settings.maxLength) throw overLimit(settings, "maxLength");
    return html;
  } catch (error) {
    throw toPublicError(error);
  }
}

function writeRoot(walk: Walk, type: WritableType, value: unknown): number {
  if (!walk.settings.indent && isSpecialized(type, walk.settings)) {
    return type.write
      ? type.write(walk, 0, value, 0, INDIRECT)
      : (type.writeAny ?? writeOther)(walk, 0, value, 0, INDIRECT, type);
  }
  const renderer = new TextRenderer(walk, 0);
  interpret(walk, renderer, slotFor(type), value);
  return renderer.at;
}
