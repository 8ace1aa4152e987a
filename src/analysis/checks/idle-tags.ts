import type ts from "typescript";
import { idleTagMessages } from "../../diagnostics/lint.js";
import { isWithheld, isWritten } from "../../model/edges.js";
import type { Place } from "../../model/problem.js";
import type { FieldModel } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { declaredType } from "../compiler/declarations.js";
import { hasOwnToJSON, hasToJSONProperty } from "../describe/describe.js";
import { classesWithToJSON } from "../describe/objects.js";
import { placeOf } from "../compiler/symbols.js";
import { Validator } from "./validate.js";
import { remember } from "../../shared/memo.js";

/** A tag that cannot take effect. It is no compile error, since the program builds and runs as it is. */
export interface IdleTag {
  readonly text: string;
  readonly place: Place;
}

const validators = new WeakMap<Analysis, Validator>();

export function idleTagsIn(analysis: Analysis, file: ts.SourceFile): IdleTag[] {
  return classesWithToJSON(analysis, [file]).flatMap((declaration) => {
    const type = declaredType(analysis.checker, declaration);
    const place = placeOf(declaration);
    if (hasOwnToJSON(type)) return besideOwnToJSON(analysis, type, place);
    if (analysis.annotations.of(type)) return [];
    // An untagged subclass is written with its own fields too, so check them as if it had a tag.
    const validator = remember(validators, analysis, () => new Validator(analysis, "write"));
    const isInside = (one: Place): boolean =>
      one.file === file.fileName && one.start >= declaration.pos && one.start < declaration.end;
    return validator
      .problemsOf(analysis.idOf(type), place)
      .flatMap((one) => (one.place && isInside(one.place) ? { text: one.text, place: one.place } : []));
  });
}

function besideOwnToJSON(analysis: Analysis, type: ts.Type, place: Place): IdleTag[] {
  const model = analysis.get(analysis.idOf(type));
  const source = model.kind === "converted" && !model.codec ? analysis.get(model.source) : undefined;
  const methods = type.getProperty("toJSON")?.declarations ?? [];
  if (
    source?.kind !== "object" ||
    methods.some((one) => /\b(toPlain\b|stringify\b|super\.toJSON)/.test(one.getText()) && !source.orm)
  )
    return [];

  const hidden = hasToJSONProperty(type) ? source.fields.find(isWithheld) : undefined;
  if (hidden) return [{ text: idleTagMessages.toJSONIsNoMethod(source.name, hidden.name), place }];
  const isShaped = (field: FieldModel): boolean => {
    const own = analysis.get(field.type);
    return (
      field.hasOptions &&
      isWritten(field) &&
      (field.wireKey !== field.name || field.ref !== undefined || (own.kind === "converted" && own.codec !== undefined))
    );
  };
  return source.fields.filter(isShaped).map((field) => ({
    text: idleTagMessages.besideOwnToJSON(source.name, field.name),
    place: field.place?.file === place.file ? field.place : place,
  }));
}
