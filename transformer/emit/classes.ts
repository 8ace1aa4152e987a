import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { classesOf, className } from "../../src/analysis/classes.js";
import { declaredType } from "../../src/analysis/declarations.js";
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

export function annotatedClasses(analysis: Analysis): ClassFacts[] {
  const declarations = analysis.annotations.all.flatMap(({ type }) =>
    (type.isUnion() ? type.types : [type]).flatMap((one) =>
      one.isClass() && analysis.annotations.of(one) ? classesOf(analysis.checker, one).slice(0, 1) : [],
    ),
  );
  return [...new Set(declarations)].map((declaration) => classFacts(analysis, declaration));
}

/** Classes with no annotation whose instances still have something to hide when `any` leads to one. */
export function guardedClasses({ analysis, files }: Project): ClassFacts[] {
  const { checker, program } = analysis;
  const hasFieldTags = (declaration: ts.ClassLikeDeclaration): boolean =>
    [...tagsOf(declaration.getSourceFile()).fields.keys()].some(
      ({ pos, end }) => pos >= declaration.pos && end <= declaration.end,
    );
  const guarded: ClassFacts[] = [];
  for (const file of files.filter(({ text }) => text.includes("class"))) {
    forEachDescendant(file, (node) => {
      if (!ts.isClassLike(node)) return;
      const type = declaredType(checker, node);
      const lineage = classesOf(checker, type);
      if (lineage.some((one) => analysis.annotations.of(declaredType(checker, one)))) return;
      const hasHiddenColumn = (): boolean =>
        lineage.some(({ members }) =>
          members.some(
            (member) =>
              ts.canHaveDecorators(member) &&
              ts.getDecorators(member) &&
              ts.isPropertyDeclaration(member) &&
              ormFactsOf(program, type, [member], checker.getTypeAtLocation(member))?.hidden,
          ),
        );
      if (lineage.some(hasFieldTags) || ormManaging(program, type) || hasHiddenColumn()) {
        guarded.push(classFacts(analysis, node));
      }
    });
  }
  return guarded;
}
