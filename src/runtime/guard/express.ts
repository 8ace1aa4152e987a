import { remember } from "../../shared/memo.js";
import type { Type } from "../descriptors.js";
import { isObject } from "../write/values.js";
import { isJsonUnpatched } from "./built-ins.js";
import { guardedText } from "./documents.js";
import { jsonText } from "./json-text.js";
import { guard, isPassed } from "./sinks.js";

/*
 * Express's `res.json` makes text of its argument, sets a header and calls `res.send`. Where nothing else would see
 * the argument, we make the same text in less time and take those two steps ourselves.
 */

type Method = (this: Response, ...args: unknown[]) => unknown;

interface Response {
  readonly app: { get(setting: string): unknown };
  readonly json: Method;
  readonly send: Method;
  get(header: string): unknown;
  set(header: string, value: string): unknown;
}

/** The checksums of the source of `res.json` in Express 4 and 5. Any other function may do more than those. */
const KNOWN_SOURCES = [2106962692, 283704167];

function checksumOf(text: string): number {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (sum * 131 + text.charCodeAt(at)) % 4_294_967_291;
  return sum;
}

const verdicts = /* @__PURE__ */ new WeakMap<object, boolean>();

function isExpressJson(json: unknown): boolean {
  // Middleware wraps `res.json` anew for each request, and the name turns most wrappers away at once.
  if (typeof json !== "function" || json.name !== "json") return false;
  return remember(verdicts, json, () => KNOWN_SOURCES.includes(checksumOf(Function.prototype.toString.call(json))));
}

/** Whether `json` would send just what `JSON.stringify` gives with no other argument. */
function sendsBareJson(response: Response, json: unknown): boolean {
  if (!isExpressJson(json)) return false;
  const { app } = response;
  return !app.get("json replacer") && !app.get("json spaces") && !app.get("json escape") && isJsonUnpatched();
}

function sendText(response: Response, text: string | undefined): unknown {
  if (!response.get("Content-Type")) response.set("Content-Type", "application/json");
  return response.send(text);
}

/** `res.json(value)` is compiled to `guardExpress(type, res, "json")(value)`, and `res.send(value)` likewise. */
export function guardExpress(type: Type, response: Response, name: "json" | "send"): (value: unknown) => unknown {
  const method = response[name];
  return (value) => {
    if (name === "json" && !isPassed(type, value, 0) && sendsBareJson(response, method)) {
      const written = guardedText(type, value);
      if (written) return sendText(response, written.text);
    }
    const copy = guard(type, value);
    if (name === "send") speedUpJson(response, copy);
    return method.call(response, copy);
  };
}

/** So many values are looked at to tell whether a body has Dates. */
const SAMPLE = 64;

/** Without Dates, native code is as quick as we are. Only the first element of each list is looked at. */
function hasDates(copy: unknown): boolean {
  const sample = [copy];
  for (let at = 0; at < sample.length && at < SAMPLE; at++) {
    const value = sample[at];
    if (value instanceof Date) return true;
    if (Array.isArray(value)) sample.push(value[0]);
    else if (isObject(value) && value.constructor === Object)
      for (const member of Object.values(value)) if (isObject(member)) sample.push(member);
  }
  return false;
}

/**
 * For a copy that others may read, change or wrap before it reaches `res.json`, as Nest's outer interceptors do. If
 * the copy has Dates, the response gets a `json` of its own for one call, which does what Express's does.
 */
export function speedUpJson(response: unknown, copy: unknown): void {
  if (!isObject(response) || !isExpressJson((response as Response).json) || Object.hasOwn(response, "json")) return;
  if (hasDates(copy)) Reflect.defineProperty(response, "json", { value: json, writable: true, configurable: true });
}

function json(this: Response, ...args: unknown[]): unknown {
  if (this.json === json) Reflect.deleteProperty(this, "json");
  const inherited = (Object.getPrototypeOf(this) as Response).json;
  return args.length === 1 && sendsBareJson(this, inherited)
    ? sendText(this, jsonText(args[0]))
    : inherited.apply(this, args);
}
