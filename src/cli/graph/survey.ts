import path from "node:path";
import ts from "typescript";
import { type Analysis, analysisOf } from "../../analysis/analysis.js";
import { declaredType, isTypeDeclaration } from "../../analysis/compiler/declarations.js";
import { isInstalled } from "../../analysis/compiler/packages.js";
import { forEachDescendant, isOwnSource, placeOf } from "../../analysis/compiler/symbols.js";
import type { Place } from "../../model/problem.js";
import { MAX_TYPES } from "../../model/search.js";
import type { TypeId } from "../../model/types.js";
import { remember } from "../../shared/memo.js";
import { CliError } from "../exit.js";
import { loadWithReferences, programOf } from "../project/programs.js";
import type { Sketch } from "./diagram.js";
import { type TypeLink, linksOf, shapeOf } from "./links.js";
import { isMachinery } from "./machinery.js";

/** Every named object type of a project and its references, by key. Places start from `root`. */
export function survey(tsconfig: string, root: string): Map<string, Sketch> {
  const sketches = loadWithReferences(tsconfig).flatMap((project) => sketchesOf(analysisOf(programOf(project)), root));
  // A referenced project comes later, and its own config has the last word on its types.
  return new Map(sketches.map((sketch) => [sketch.key, sketch]));
}

/** Hand-written declaration files count, since many projects keep their models there. */
function declaredTypes(analysis: Analysis): Map<TypeId, Place> {
  const { program, checker, annotations } = analysis;
  const declared = new Map(annotations.all.map((one) => [analysis.idOf(one.type), placeOf(one.declaration)]));
  const roots = new Set(program.getRootFileNames());
  for (const file of program.getSourceFiles()) {
    if (!isOwnSource(program, file) && (!roots.has(file.fileName) || isInstalled(file.fileName))) continue;
    forEachDescendant(file, (node) => {
      if (!isTypeDeclaration(node)) return;
      const type = declaredType(checker, node);
      const isMereAlias = ts.isTypeAliasDeclaration(node) && type.aliasSymbol?.name !== node.name.text;
      if (!isMereAlias) declared.set(analysis.idOf(type), placeOf(node));
    });
  }
  return declared;
}

function sketchesOf(analysis: Analysis, root: string): Sketch[] {
  const declared = declaredTypes(analysis);
  const isDrawn = (id: TypeId): boolean => {
    const shape = shapeOf(analysis, id);
    if (shape.kind === "opaque") return shape.knownLoop !== undefined;
    if (shape.kind !== "object") return false;
    const isOwn = shape.place !== undefined && !isInstalled(shape.place.file) && !shape.unconverted;
    return declared.has(id) || (!shape.anonymous && analysis.typeOf(id) !== undefined && (isOwn || !!shape.orm));
  };
  const whereIs = (id: TypeId): string | undefined => {
    const shape = shapeOf(analysis, id);
    const place = declared.get(id) ?? (shape.kind === "object" ? shape.place : undefined);
    const file = place && analysis.program.getSourceFile(place.file);
    if (!file) return undefined;
    const { line } = file.getLineAndCharacterOfPosition(place.start);
    return `${path.relative(root, file.fileName).replaceAll(path.sep, "/")}:${line + 1}`;
  };
  const keyOf = (id: TypeId): string => `${analysis.get(id).name} ${whereIs(id) ?? ""}`;

  const ids = new Set([...declared.keys()].filter(isDrawn));
  const subclasses = annotatedSubclasses(analysis, ids);
  const holdings = new Map<TypeId, TypeLink[]>();
  for (const id of ids) {
    if (ids.size > MAX_TYPES)
      throw new CliError(`The project has more than ${MAX_TYPES} types, which is too many to draw.`);
    const held = linksOf(analysis, id, isDrawn);
    holdings.set(id, held);
    for (const { to } of held) ids.add(to);
  }
  const targets = new Set([...holdings.values()].flat().map(({ to }) => to));

  return [...holdings].map(([id, held]) => {
    const { name, annotation } = analysis.get(id);
    const shape = shapeOf(analysis, id);
    const orm = shape.kind === "object" ? shape.orm?.name : undefined;
    const isListed = (to: TypeId): boolean => shape.kind === "object" && shape.subtypes.includes(to);
    // TypeLink a base class to its subclasses only if some field holds it. Otherwise the links are just clutter.
    const unlisted = targets.has(id) ? (subclasses.get(id) ?? []).filter((to) => !isListed(to)) : [];
    const links = held.map((one) => ({
      to: keyOf(one.to),
      label: one.label,
      cut: one.cut,
      isPrivate: !isPublic(analysis, id, one),
    }));
    return {
      key: keyOf(id),
      name,
      place: whereIs(id),
      annotated: annotation !== undefined,
      orm,
      knownLoop: shape.kind === "opaque" ? shape.knownLoop : undefined,
      isSubject: declared.has(id) && (!!annotation || !!orm || links.some(({ isPrivate }) => !isPrivate)),
      isMachinery: isMachinery(analysis.typeOf(id), whereIs(id)?.replace(/:\d+$/, "") ?? ""),
      links: [
        ...links,
        ...unlisted.map((to) => ({ to: keyOf(to), label: "subtype", cut: undefined, isPrivate: false })),
      ],
    };
  });
}

/** An instance of an annotated subclass is written as that subclass, wherever its base is declared. */
function annotatedSubclasses(analysis: Analysis, ids: Iterable<TypeId>): Map<TypeId, TypeId[]> {
  const baseOf = (id: TypeId): TypeId | undefined => {
    const shape = shapeOf(analysis, id);
    return shape.kind === "object" && shape.class ? shape.base : undefined;
  };
  const subclasses = new Map<TypeId, TypeId[]>();
  for (const id of [...ids].filter((one) => analysis.get(one).annotation)) {
    const bases = new Set<TypeId>();
    for (let base = baseOf(id); base !== undefined && !bases.has(base); base = baseOf(base)) bases.add(base);
    for (const base of bases) remember(subclasses, base, () => []).push(id);
  }
  return subclasses;
}

/** Services and controllers hold each other too, but in private fields. */
function isPublic(analysis: Analysis, owner: TypeId, { field }: TypeLink): boolean {
  const declaration = field === undefined ? undefined : analysis.typeOf(owner)?.getProperty(field)?.valueDeclaration;
  return !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
}
