import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { IdentifiedGraph, TypeId, TypeModel } from "../model/types.js";
import { remember } from "../shared/memo.js";
import { Annotations } from "./annotations/annotations.js";
import { classId } from "./compiler/class-ids.js";
import { Codecs } from "./annotations/codecs.js";
import { type Config, readConfig } from "./annotations/config.js";
import type { Context } from "./describe/context.js";
import { describeType, isThisType } from "./describe/describe.js";
import { Expansion } from "./describe/expanding-generics.js";
import { withCarriedTypes } from "./annotations/manifest-facts.js";
import { askLibraries } from "./libraries/index.js";
import { Subtypes } from "./annotations/subtypes.js";

interface Entry {
  readonly describe: () => TypeModel;
  readonly type: ts.Type | undefined;
  readonly variantOf?: ts.Type;
  /** The entry whose description first mentioned this one. */
  readonly parent: Entry | undefined;
  model?: TypeModel;
}

/** A trie with one id for each generic type and its arguments: `Tree<number>` is at `Tree`, then `number`. */
interface Identities {
  readonly id: TypeId;
  readonly with: Map<unknown, Identities>;
}

const analyses = new WeakMap<ts.Program, Analysis>();

/** One analysis for each program. An editor makes a new program after every change, so nothing here goes stale. */
export function analysisOf(program: ts.Program): Analysis {
  return remember(analyses, program, () => new Analysis(program));
}

/** Turns compiler types into models, each at most once and only when it is asked for. */
export class Analysis implements Context, IdentifiedGraph {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly config: Config;
  readonly annotations: Annotations;
  readonly subtypes: Subtypes;
  readonly codecs: Codecs;
  /** The declaration behind each `ClassModel.id` given out so far. */
  readonly classes = new Map<string, ts.ClassLikeDeclaration>();
  readonly #entries: Entry[] = [];
  readonly #ids = new Map<ts.Type, TypeId>();
  readonly #generalized = new Set<TypeId>();
  readonly #identities: Identities = { id: 0, with: new Map() };
  readonly #expansion: Expansion;
  #describing: Entry | undefined;

  constructor(program: ts.Program) {
    this.program = program;
    this.checker = program.getTypeChecker();
    this.config = withCarriedTypes(program, readConfig(program));
    this.annotations = new Annotations(program, this.config);
    this.subtypes = new Subtypes(program, this.annotations);
    this.codecs = new Codecs(program, this.config.directory);
    this.#expansion = new Expansion(this.checker);
  }

  get(id: TypeId): TypeModel {
    const entry = this.#entries[id];
    if (!entry) throw new RangeError(`No type has the id ${String(id)}.`);
    if (entry.model) return entry.model;
    const outer = this.#describing;
    this.#describing = entry;
    try {
      return (entry.model = entry.describe());
    } finally {
      this.#describing = outer;
    }
  }

  idOf(type: ts.Type): TypeId {
    let id = this.#ids.get(type);
    if (id !== undefined) return id;
    const plain = this.#simplify(type);
    const general = plain === type ? this.#expansion.generalize(type, this.#ancestors()) : undefined;
    if (general) {
      // Not cached: reached by a shorter path, the same type may not have grown enough to be generalized.
      id = this.#ids.get(general) ?? this.#describeLater(general);
      this.#generalized.add(id);
      return id;
    }
    id = plain === type ? this.#describeLater(type) : this.idOf(plain);
    this.#ids.set(type, id);
    return id;
  }

  add(describe: () => TypeModel, variantOf?: ts.Type): TypeId {
    return this.#entries.push({ describe, type: undefined, variantOf, parent: this.#describing }) - 1;
  }

  /**
   * The compiler's type to look up a model's members in. Unlike `typeOf`, it answers for a variant made by `add` too.
   */
  membersFrom(id: TypeId): ts.Type | undefined {
    return this.typeOf(id) ?? this.#entries[id]?.variantOf;
  }

  idOfClass(declaration: ts.ClassLikeDeclaration): string {
    let id = classId(declaration, this.config.directory);
    // Ids leave out build folders, so classes in `src/user.ts` and `lib/user.ts` would otherwise share one.
    while ((this.classes.get(id) ?? declaration) !== declaration) id += "'";
    this.classes.set(id, declaration);
    return id;
  }

  /** The compiler's type behind an id, if there is one. */
  typeOf(id: TypeId): ts.Type | undefined {
    return this.#entries[id]?.type;
  }

  identityOf(id: TypeId): TypeId {
    const type = this.typeOf(id);
    if (!type || !tsutils.isTypeReference(type) || !type.target.isClassOrInterface() || this.get(id).kind !== "object")
      return id;
    // The `undefined` marks the end, so that a list of arguments never gets the id of a longer list that it starts.
    const parts = [type.target, ...this.checker.getTypeArguments(type), undefined];
    let node = this.#identities;
    for (const part of parts) node = remember(node.with, part, () => ({ id, with: new Map() }));
    return node.id;
  }

  /** Whether the id replaces a generic type that grows without end. See `Expansion`. */
  isGeneralized(id: TypeId): boolean {
    return this.#generalized.has(id);
  }

  #describeLater(type: ts.Type): TypeId {
    const id = this.#entries.push({ describe: () => describeType(this, type), type, parent: this.#describing }) - 1;
    this.#ids.set(type, id);
    return id;
  }

  *#ancestors(): Generator<ts.Type> {
    for (let entry = this.#describing; entry; entry = entry.parent) if (entry.type) yield entry.type;
  }

  /** Sees through `this`, an ORM's wrappers, and brands on objects. */
  #simplify(type: ts.Type): ts.Type {
    if (isThisType(type)) return this.checker.getBaseConstraintOfType(type) ?? type;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || this.annotations.of(type)) return type;
    const unwrapped = askLibraries((orm) => orm.unwrap?.(this.checker, type));
    if (unwrapped || !type.isIntersection()) return unwrapped ?? type;
    const isBrand = (part: ts.Type): boolean =>
      (part.flags & ts.TypeFlags.NonPrimitive) !== 0 ||
      (tsutils.isObjectType(part) &&
        !part.isClassOrInterface() &&
        part.getCallSignatures().length + this.checker.getIndexInfosOfType(part).length === 0 &&
        part.getProperties().every(({ escapedName }) => String(escapedName).startsWith("__@")));
    const [only, ...others] = type.types.filter((part) => !isBrand(part));
    return only && others.length === 0 ? only : type;
  }
}
