import { isoText } from "../fast/iso-text.js";
import { isBson } from "../libraries/bson.js";
import { base64 } from "./base64.js";
import { JsonRenderer } from "./json-renderer.js";
import type { Leaf } from "./values.js";
import type { Walk } from "./walk.js";

/** The leaf as `JSON.parse` would give it back, or for `dates: "native"` as it is. */
export function plainLeaf(walk: Walk, value: Leaf): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (walk.standIn && (typeof value !== "number" || walk.settings.dates === "native"))
    return walk.standIn.leaf(value, walk);
  if (walk.settings.dates === "native") return value instanceof Date ? new Date(value.getTime()) : value;
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value === "bigint") return String(value);
  return "getTime" in value ? isoText(value) : base64(value);
}

/** Builds plain objects and arrays. */
export class PlainRenderer extends JsonRenderer {
  result: unknown;
  protected readonly holders: (unknown[] | Record<string, unknown>)[] = [];

  keeps(value: object): boolean {
    return !this.walk.standIn && this.walk.settings.dates === "native" && isBson(value);
  }

  protected put(key: string | undefined, value: Leaf): void {
    this.add(key, plainLeaf(this.walk, value));
  }

  protected start(key: string | undefined, isList: boolean): void {
    const holder = isList ? [] : {};
    this.add(key, holder);
    this.holders.push(holder);
  }

  protected end(): void {
    this.holders.pop();
  }

  private add(key: string | undefined, value: unknown): void {
    const holder = this.holders.at(-1);
    if (!holder) this.result = value;
    else if (Array.isArray(holder)) holder.push(value);
    else if (key !== "__proto__") holder[key ?? ""] = value;
    else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
  }
}
