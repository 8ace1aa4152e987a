import type { Field, Type } from "../descriptors.js";
import { narrowed } from "../fast/containers.js";
import { admit } from "../fast/structs.js";
import { type Layout, layoutOf } from "../layout.js";
import { isObject } from "../write/values.js";
import type { Walk } from "../write/walk.js";

/** Members in a value that is small. */
const MAX_MEMBERS = 500;
const MAX_DEPTH = 16;

const HOLDERS: readonly Type["kind"][] = ["any", "list", "tuple", "map", "object"];

function canHold(type: Type): boolean {
  if (type.kind === "union") return type.members.some(canHold);
  return type.kind === "converted"
    ? type.result.kind === "converted" || canHold(type.result)
    : HOLDERS.includes(type.kind);
}

/**
 * Generated code cannot pause, so a stream gives it only the values that a quick look shows to be small. The look calls
 * no getter of a class, no codec and no `toJSON`: a value that needs one counts as large.
 */
export class SmallValues {
  private readonly walk: Walk;
  private readonly path: object[] = [];
  private readonly holdingFields = new Map<Layout, readonly Field[]>();
  private room = 0;

  constructor(walk: Walk) {
    this.walk = walk;
  }

  has(type: Type, value: unknown): boolean {
    this.room = MAX_MEMBERS;
    try {
      return this.fits(type, value, 0);
    } catch {
      // The interpreter meets the same error, and knows its path.
      return false;
    }
  }

  private fits(declared: Type, value: unknown, depth: number): boolean {
    if (!isObject(value) || value instanceof Date) return true;
    // Where a loop closes, little or nothing is written.
    if (this.walk.hasMet(value) || (depth > 0 && this.path.lastIndexOf(value, depth - 1) >= 0)) return true;
    if (depth === MAX_DEPTH) return false;
    this.path[depth] = value;
    const type = narrowed(declared, value);
    const layout = layoutOf(type);
    if (layout) return this.structFits(layout, value as Record<string, unknown>, depth + 1);
    if (!canHold(type)) return true;

    const item =
      type.kind === "list" ? type.item : type.kind === "object" && type.fields.length === 0 ? type.index : type;
    if ("toJSON" in value || !item || (item === type && type.kind !== "any")) return false;
    const members: unknown[] | false = Array.isArray(value)
      ? value
      : value.constructor === Object && Object.values(value);
    return members && (this.room -= members.length) >= 0 && members.every((one) => this.fits(item, one, depth + 1));
  }

  private structFits(layout: Layout, value: Record<string, unknown>, depth: number): boolean {
    const isAdmitted = value.constructor === layout.admitted && value.toJSON === layout.admittedToJSON;
    if ((!isAdmitted && !admit(layout, value)) || (this.room -= layout.keys.length + 1) < 0) return false;
    let fields = this.holdingFields.get(layout);
    if (!fields) {
      fields = layout.type.fields.filter(({ type, only }) => only !== "input" && canHold(type));
      this.holdingFields.set(layout, fields);
    }
    for (const { name, type, accessor, privateTo } of fields) {
      if (accessor || privateTo || !this.fits(type, value[name], depth)) return false;
    }
    return true;
  }
}
