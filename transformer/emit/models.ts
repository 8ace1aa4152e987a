import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { classesOf, classWithBases, stableId } from "../../src/analysis/compiler/class-ids.js";
import { LIBRARIES, ormManaging } from "../../src/analysis/libraries/index.js";
import { manifestOf } from "../../src/analysis/annotations/manifest.js";
import { remember } from "../../src/shared/memo.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { declaredType } from "../../src/analysis/compiler/declarations.js";
import { forEachDescendant, isOwnSource, ownerOf, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { sourcesOf } from "../../src/analysis/describe/views.js";

/** A class, or a call that gives a schema or model. At run time, the libraries say what it hides. */
export type Model = ts.ClassLikeDeclaration | ts.CallExpression | ts.NewExpression;

interface Described {
  readonly model: Model;
  /** The types whose values it describes. */
  readonly types: readonly ts.Type[];
}

export function hasDecorators(declaration: ts.ClassLikeDeclaration): boolean {
  return [declaration, ...declaration.members].some((node) => ts.canHaveDecorators(node) && ts.getDecorators(node));
}

/** Finds the models that a field comes from, so that what they hide stays hidden in a plain copy and in `parse`. */
export class Models {
  readonly #analysis: Analysis;
  readonly #byMember = new Map<ts.Declaration, Described[]>();
  readonly #sources = new Map<ts.Type, ReadonlySet<ts.Type>>();
  readonly #speaks = new Map<ts.ClassLikeDeclaration, boolean>();
  /** The calls among the models, by their ids. */
  readonly calls = new Map<string, ts.Expression>();

  constructor(analysis: Analysis, files: readonly ts.SourceFile[], packages: ReadonlySet<string>) {
    this.#analysis = analysis;
    const { checker } = analysis;
    const finders = LIBRARIES.flatMap((library) =>
      library.models && [...packages].some((name) => library.packages.test(name)) ? library.models : [],
    );
    const makers = new Set(finders.flatMap((finder) => finder.makers));
    for (const file of makers.size > 0 ? files : []) {
      forEachDescendant(file, (node) => {
        const isMaker = (ts.isCallExpression(node) || ts.isNewExpression(node)) && makers.has(calledName(node));
        if (!isMaker && !(ts.isClassDeclaration(node) && node.heritageClauses)) return;
        const symbol = ts.isClassDeclaration(node) ? symbolOf(declaredType(checker, node)) : undefined;
        const type = symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
        const [data] = finders.flatMap((finder) => finder.dataOf(checker, type) ?? []);
        if (data) this.#add({ model: node, types: [data, ...tsutils.intersectionConstituents(data)] }, data);
      });
    }
  }

  /** The models that a field comes from, without the owner's own class, which the runtime asks anyway. */
  of(owner: ts.Type, name: string): Model[] {
    const { checker } = this.#analysis;
    const declarations = owner.getProperty(name)?.declarations ?? [];
    const sources = remember(this.#sources, owner, () => sourcesOf(checker, owner));
    const shares = (type: ts.Type): boolean =>
      type.getProperty(name)?.declarations?.some((one) => declarations.includes(one)) ?? false;

    // What the schema of `User` hides does not hold for a base type that `Post` shares, only for members that `User` declares.
    const described = declarations.flatMap((member) =>
      (this.#byMember.get(member) ?? []).filter(
        ({ model, types }) =>
          ts.findAncestor(member, (node) => node === model) ??
          types.some(
            (type) => sources.has(type) || symbolOf(type)?.declarations?.includes(ownerOf(member) as ts.Declaration),
          ),
      ),
    );
    const viewed = [...sources]
      .filter((type) => !type.isIntersection() && shares(type))
      .flatMap((type) => classesOf(checker, type));
    const classes = this.#withoutBases(viewed.length > 0 ? viewed : declarations.map(ownerOf).filter(ts.isClassLike));
    // The own class of `Dto & User` is `Dto`, so `User` has to be listed.
    const [first] = classesOf(checker, owner);
    const own: readonly Model[] = first ? classWithBases(checker, first) : [];
    const models = [...classes.filter((one) => this.#mayHide(one)), ...described.map(({ model }) => model)];
    return [...new Set(models)].filter((model) => !own.includes(model));
  }

  /** A class speaks for those that it extends. `classes` come nearest first. */
  #withoutBases(classes: readonly ts.ClassLikeDeclaration[]): ts.ClassLikeDeclaration[] {
    const { checker } = this.#analysis;
    const kept: ts.ClassLikeDeclaration[] = [];
    for (const one of classes)
      if (!kept.some((nearer) => classWithBases(checker, nearer).includes(one))) kept.push(one);
    return kept;
  }

  idOf(call: ts.Expression): string {
    const id = stableId(
      call.getSourceFile(),
      `model@${String(call.pos)}-${String(call.end)}`,
      this.#analysis.config.directory,
    );
    this.calls.set(id, call);
    return id;
  }

  #add(described: Described, data: ts.Type): void {
    for (const member of data.getProperties().flatMap(({ declarations = [] }) => declarations))
      remember(this.#byMember, member, () => []).push(described);
  }

  /** Only a class that is built with cyclesafe hands itself to the runtime. */
  #mayHide(declaration: ts.ClassLikeDeclaration): boolean {
    const { program, checker } = this.#analysis;
    const file = declaration.getSourceFile();
    if (!isOwnSource(program, file)) return !isInstalled(file.fileName) || manifestOf(file) !== undefined;
    return remember(this.#speaks, declaration, () => {
      const type = declaredType(checker, declaration);
      return classesOf(checker, type).some(hasDecorators) || ormManaging(program, type) !== undefined;
    });
  }
}

function calledName({ expression }: ts.CallExpression | ts.NewExpression): string {
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  return ts.isIdentifier(name) ? name.text : "";
}
