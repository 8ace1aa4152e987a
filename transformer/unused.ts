import ts from "typescript";
import { projectOf } from "../src/analysis/project.js";
import { forEachDescendant } from "../src/analysis/compiler/symbols.js";
import { mapDiagnostics } from "./internals.js";

const UNUSED_NAME = 6133;
/** The codes for "all imports", "all destructured elements" and "all variables" being unused. */
const UNUSED_NAMES = [6192, 6198, 6199];

/** `noUnusedLocals` cannot see that a tag uses a codec. */
export function countCodecsAsUsed(program: ts.Program): void {
  mapDiagnostics(program, (diagnostic) => {
    const { code, file, start = 0, length = 0 } = diagnostic;
    if (!file || (code !== UNUSED_NAME && !UNUSED_NAMES.includes(code))) return [diagnostic];
    const isMeant = (name: ts.Node | undefined): name is ts.Identifier =>
      name !== undefined && ts.isIdentifier(name) && name.end > start && name.end <= start + length;
    const codecs = [...projectOf(program).analysis.codecs.byModel.values()]
      .flatMap(({ local, namedIn }) => (namedIn === file ? (local.declarations ?? []) : []))
      .map(ts.getNameOfDeclaration)
      .filter(isMeant);
    if (codecs.length === 0) return [diagnostic];

    const others: ts.Identifier[] = [];
    forEachDescendant(file, (node) => {
      const name = isBinding(node) ? node.name : undefined;
      if (code !== UNUSED_NAME && isMeant(name) && !codecs.includes(name)) others.push(name);
    });
    return others.map((name) => ({
      ...diagnostic,
      code: UNUSED_NAME,
      messageText: `'${name.text}' is declared but its value is never read.`,
      start: name.getStart(file),
      length: name.text.length,
    }));
  });
}

function isBinding(node: ts.Node): node is ts.NamedDeclaration {
  if (ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node)) return true;
  return (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) && !ts.findAncestor(node, ts.isFunctionLike);
}
