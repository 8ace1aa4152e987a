import type { FieldModel, TypeId, TypeModel } from "./types.js";

export interface Edge {
  readonly to: TypeId;
  /** Set when the edge is a field. */
  readonly field?: FieldModel;
  /** Set when the edge leads to one of many: an element or an entry. */
  readonly many?: boolean;
}

/** The caller's choice of what to follow, since lint, writing and reading each see different fields. */
export type EdgesOf = (id: TypeId) => readonly Edge[];

export function isWritten(field: FieldModel): boolean {
  return field.excluded === undefined && field.only !== "input";
}

export function isRead(field: FieldModel): boolean {
  return field.excluded === undefined && field.only !== "output";
}

/** Whether the field must never be sent: not when its object is written as another type, nor by its own `toJSON`. */
export function isWithheld({ excluded, only, storage }: FieldModel): boolean {
  if (excluded) return excluded === "ignored" || excluded === "hidden" || excluded === "withheld";
  // A setter alone has no value to withhold.
  return only === "input" && storage !== "getter";
}

/** Whether generated code follows the field in full and has to expect a loop there. */
export function mayLoop(field: FieldModel): boolean {
  return isWritten(field) && field.ref === undefined && !field.acyclic;
}

/** The types directly inside `model`, through the fields that `follows` accepts. */
export function edgesOf(model: TypeModel, follows: (field: FieldModel) => boolean): Edge[] {
  switch (model.kind) {
    case "list":
      return [{ to: model.item, many: true }];
    case "tuple":
      return model.items.map((to) => ({ to, many: true }));
    case "map":
      return [model.key, model.value].map((to) => ({ to, many: true }));
    case "union":
      return model.members.map((to) => ({ to }));
    case "converted":
      return [{ to: model.result }];
    case "object":
      return [
        ...model.fields.filter(follows).map((field) => ({ to: field.type, field })),
        ...(model.index === undefined ? [] : [{ to: model.index, many: true }]),
        ...model.subtypes.map((to) => ({ to })),
      ];
    default:
      return [];
  }
}
