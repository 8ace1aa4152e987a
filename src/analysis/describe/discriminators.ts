import type ts from "typescript";
import type { FieldModel, ObjectModel } from "../../model/types.js";
import type { Context } from "./context.js";
import { propertyType } from "../compiler/symbols.js";

/** What names a type among the subtypes of its base, and under which key. */
export function describeDiscriminator(
  { checker, subtypes }: Context,
  type: ts.Type,
  fields: readonly FieldModel[],
): Pick<ObjectModel, "discriminator" | "discriminatorKey" | "isNumbered"> {
  const discriminator = subtypes.nameOf(type);
  const discriminatorKey = subtypes.keyOf(type);
  if (discriminator === undefined || discriminatorKey === undefined) return { discriminator, discriminatorKey };
  // System.Text.Json tells 3 from "3". Without `discriminator=`, a name is always text.
  const field = fields.find(({ wireKey }) => wireKey === discriminatorKey);
  const declared = field && propertyType(checker, type, field.name)?.getNonNullableType();
  const isText = declared !== undefined && checker.isTypeAssignableTo(declared, checker.getStringType());
  const isNumbered = !isText && /^(0|-?[1-9]\d{0,14})$/.test(discriminator);
  return { discriminator, discriminatorKey, isNumbered };
}
