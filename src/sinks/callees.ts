import ts from "typescript";
import type { Analysis } from "../analysis/analysis.js";
import { lineageOf, symbolOf } from "../analysis/compiler/symbols.js";
import { memoize, remember } from "../shared/memo.js";
import { appFiles } from "./app.js";
import { type Call, functionOf, type Implemented, isImplemented, keyOf } from "./syntax.js";

/** The project's functions that a call can run. For an interface or an abstract method, those of its classes. */
export function calleesOf(analysis: Analysis, call: Call, signature: ts.Node): Implemented[] {
  if (signature.getSourceFile().isDeclarationFile) return [];
  const own = isImplemented(signature) ? signature : functionOf(analysis.checker, call.expression);
  if (own) return [own];
  if (!ts.isMethodSignature(signature) && !ts.isMethodDeclaration(signature)) return [];
  return (subclassesOf(analysis).get(signature.parent) ?? []).flatMap(({ members }) =>
    members.filter(
      (member): member is Implemented & ts.ClassElement => keyOf(member) === keyOf(signature) && isImplemented(member),
    ),
  );
}

/** The classes that extend or implement each class and interface. */
const subclassesOf = memoize((analysis: Analysis): Map<ts.Node, ts.ClassDeclaration[]> => {
  const { checker } = analysis;
  const found = new Map<ts.Node, ts.ClassDeclaration[]>();
  for (const subclass of appFiles(analysis).flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
    const bases = (subclass.heritageClauses ?? [])
      .flatMap(({ types }) => types.flatMap((base) => lineageOf(checker, checker.getTypeAtLocation(base))))
      .flatMap((base) => symbolOf(base)?.declarations ?? []);
    for (const base of new Set(bases)) remember(found, base, () => []).push(subclass);
  }
  return found;
});
