import ts from "typescript";
import { remember } from "../../../shared/memo.js";
import {
  forEachDescendant,
  isFromPackage,
  isOwnSource,
  lineageOf,
  ownerOf,
  symbolOf,
  typeArgumentsOf,
} from "../../compiler/symbols.js";
import type { MemberFacts, Library } from "../library.js";

interface Described {
  readonly owner: ts.Type;
  readonly facts: MemberFacts;
}

/** What the project's schema objects say about its types, which themselves carry no mark. */
export class Schemas {
  readonly #checker: ts.TypeChecker;
  readonly #entities = new Map<ts.Type, Library>();
  readonly #members = new Map<ts.Declaration, Described[]>();

  constructor(program: ts.Program, orms: readonly Library[]) {
    this.#checker = program.getTypeChecker();
    for (const file of program.getSourceFiles()) {
      if (!isOwnSource(program, file) || !file.text.includes("Schema")) continue;
      forEachDescendant(file, (node) => {
        if (ts.isNewExpression(node)) this.#read(node, orms);
      });
    }
  }

  ormOf(type: ts.Type): Library | undefined {
    if (this.#entities.size === 0) return undefined;
    return lineageOf(this.#checker, type)
      .map((one) => this.#entities.get(one))
      .find(Boolean);
  }

  /**
   * What a schema says about a member. That holds for the schema's type, its subtypes and its views, but not for a base
   * type, which other entities can share.
   */
  factsOf(owner: ts.Type, member: ts.Declaration): MemberFacts | undefined {
    const all = this.#members.get(member);
    if (!all) return undefined;
    const lineage = lineageOf(this.#checker, owner);
    const own = lineage.flatMap((type) => all.filter((one) => one.owner === type));
    const isInherited = lineage.some((type) =>
      symbolOf(type)?.declarations?.includes(ownerOf(member) as ts.Declaration),
    );
    const described = own.length > 0 || isInherited ? own : all;
    return (described.find(({ facts }) => facts.hidden === true || facts.loadedIn) ?? described[0])?.facts;
  }

  #read(call: ts.NewExpression, orms: readonly Library[]): void {
    const checker = this.#checker;
    const [definition] = call.arguments ?? [];
    const symbol = definition && symbolOf(checker.getTypeAtLocation(call.expression));
    const orm = orms.find(
      ({ schema, packages }) => schema?.className === symbol?.name && isFromPackage(symbol, packages),
    );
    if (!definition || !orm?.schema) return;

    const [described] = typeArgumentsOf(checker, checker.getTypeAtLocation(call));
    for (const { type, isEntity, members } of described ? orm.schema.read(checker, described, definition) : []) {
      if (isEntity && type.getProperties().length > 0) this.#entities.set(type, orm);
      for (const [name, facts] of members) {
        for (const declaration of type.getProperty(name)?.declarations ?? []) {
          remember(this.#members, declaration, () => []).push({ owner: type, facts });
        }
      }
    }
  }
}
