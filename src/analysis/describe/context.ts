import type ts from "typescript";
import type { TypeId, TypeModel } from "../../model/types.js";
import type { Annotations } from "../annotations/annotations.js";
import type { Codecs } from "../annotations/codecs.js";
import type { Config } from "../annotations/config.js";
import type { Subtypes } from "../annotations/subtypes.js";

/** What the functions that describe a type can ask for. */
export interface Context {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly config: Config;
  readonly annotations: Annotations;
  readonly subtypes: Subtypes;
  readonly codecs: Codecs;
  /** The id of a type. It is described only when someone asks for its model. */
  idOf(type: ts.Type): TypeId;
  get(id: TypeId): TypeModel;
  /** An id for a model that no compiler type stands for. */
  add(describe: () => TypeModel, variantOf?: ts.Type): TypeId;
  /** Notes where a class is declared, and gives its id. */
  idOfClass(declaration: ts.ClassLikeDeclaration): string;
}

/** Gives the model of the types that it knows, and undefined for the rest. */
export type Describer = (context: Context, type: ts.Type, name: string) => TypeModel | undefined;
