import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { remember } from "../shared/memo.js";
import { lineageOf, symbolOf } from "../analysis/compiler/symbols.js";
import { appFiles } from "./rows.js";
import { type Call, functionOf, type Implemented, isImplemented, keyOf } from "./syntax.js";

/** The project's functions that a call can run. For an interface or an abstract method, those of its classes. */
export function calleesOf(analysis: Analysis, call: Call, signature: ts.Node): Implemented[] {
  if (signature.getSourceFile().isDeclarationFile) return [];
  const own = isImplemented(signature) ? signature : functionOf(analysis.checker, call.expression);
  if (own) return [own];
  if (!ts.isMethodSignature(signature) && !ts.isMethodDeclaration(signature)) return [];
  return (heirsOf(analysis).get(signature.parent) ?? []).flatMap(({ members }) =>
    members.filter(
      (member): member is Implemented & ts.ClassElement => keyOf(member) === keyOf(signature) && isImplemented(member),
    ),
  );
}

const heirs = new WeakMap<Analysis, Map<ts.Node, ts.ClassDeclaration[]>>();

/** The classes that extend or implement each class and interface. */
function heirsOf(analysis: Analysis): Map<ts.Node, ts.ClassDeclaration[]> {
  const { checker } = analysis;
  return remember(heirs, analysis, () => {
    const found = new Map<ts.Node, ts.ClassDeclaration[]>();
    for (const heir of appFiles(analysis).flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
      const bases = (heir.heritageClauses ?? [])
        .flatMap(({ types }) => types.flatMap((base) => lineageOf(checker, checker.getTypeAtLocation(base))))
        .flatMap((base) => symbolOf(base)?.declarations ?? []);
      for (const base of new Set(bases)) remember(found, base, () => []).push(heir);
    }
    return found;
  });
}
