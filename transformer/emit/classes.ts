import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { classesOf, className } from "../../src/analysis/classes.js";
import { declaredType } from "../../src/analysis/declarations.js";
import { hasOwnToJSON } from "../../src/analysis/describe.js";
import { ormFactsOf, ormManaging } from "../../src/analysis/orms/index.js";
import type { Project } from "../../src/analysis/project.js";
import { forEachDescendant, isOwnSource } from "../../src/analysis/symbols.js";
import { tagsOf } from "../../src/analysis/tags/file-tags.js";
import type { TypeId } from "../../src/model/types.js";

export interface ClassFacts {
  readonly id: string;
  readonly name: string;
  readonly declaration: ts.ClassLikeDeclaration;
  readonly type: TypeId;
  readonly bases: readonly string[];
  readonly annotated: boolean;
  /** Whether this compilation emits the class, and so can add to it. */
  readonly isOwn: boolean;
}

export function classFacts(analysis: Analysis, declaration: ts.ClassLikeDeclaration): ClassFacts {
  const { checker, program, annotations } = analysis;
  const type = declaredType(checker, declaration);
  const isAmbient = ts.findAncestor(
    declaration,
    (node) =>
      ts.canHaveModifiers(node) &&
      (ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) ?? false),
  );
  return {
    id: analysis.idOfClass(declaration),
    name: className(declaration),
    declaration,
    type: analysis.idOf(type),
    bases: classesOf(checker, type)
      .slice(1)
      .map((base) => analysis.idOfClass(base)),
    annotated: annotations.of(type) !== undefined,
    isOwn: isOwnSource(program, declaration.getSourceFile()) && !isAmbient,
  };
}

/** The classes that are written as themselves where a base is declared: those with a tag, or with their own `toJSON`. */
export function annotatedClasses({ analysis, files }: Project): ClassFacts[] {
  const { checker, annotations } = analysis;
  const overriding = classesIn(files, "toJSON").filter(
    (declaration) =>
      declaration.members.some(({ name }) => name && ts.isIdentifier(name) && name.text === "toJSON") &&
      hasOwnToJSON(declaredType(checker, declaration)) &&
      classesOf(checker, declaredType(checker, declaration)).some((one) => annotations.of(declaredType(checker, one))),
  );
  const declarations = analysis.annotations.all.flatMap(({ type }) =>
    (type.isUnion() ? type.types : [type]).flatMap((one) =>
      one.isClass() && analysis.annotations.of(one) ? classesOf(analysis.checker, one).slice(0, 1) : [],
    ),
  );
  return [...new Set([...declarations, ...overriding])].map((one) => ({
    ...classFacts(analysis, one),
    annotated: true,
  }));
}

function classesIn(files: readonly ts.SourceFile[], mentioning: string): ts.ClassLikeDeclaration[] {
  const found: ts.ClassLikeDeclaration[] = [];
  for (const file of files.filter(({ text }) => text.includes(mentioning))) {
    forEachDescendant(file, (node) => {
      if (ts.isClassLike(node)) found.push(node);
    });
  }
  return found;
}

/** Classes with no annotation whose instances still have something to hide when `any` leads to one. */
export function guardedClasses({ analysis, files }: Project): ClassFacts[] {
  const { checker, program } = analysis;
  const hasFieldTags = (declaration: ts.ClassLikeDeclaration): boolean =>
    [...tagsOf(declaration.getSourceFile()).fields.keys()].some(
      ({ pos, end }) => pos >= declaration.pos && end <= declaration.end,
    );
  const isGuarded = (declaration: ts.ClassLikeDeclaration): boolean => {
    const type = declaredType(checker, declaration);
    const lineage = classesOf(checker, type);
    const isHiddenColumn = (member: ts.ClassElement): boolean =>
      ts.isPropertyDeclaration(member) &&
      ts.getDecorators(member) !== undefined &&
      ormFactsOf(program, type, [member], checker.getTypeAtLocation(member))?.hidden === true;
    if (lineage.some((one) => analysis.annotations.of(declaredType(checker, one)))) return false;
    return (
      ormManaging(program, type) !== undefined ||
      lineage.some((one) => hasFieldTags(one) || one.members.some(isHiddenColumn))
    );
  };
  return classesIn(files, "class")
    .filter(isGuarded)
    .map((declaration) => classFacts(analysis, declaration));
}
