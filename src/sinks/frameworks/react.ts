import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { resolveAlias, symbolAt } from "../../analysis/compiler/symbols.js";
import type { Sent } from "../sent.js";
import { REACT } from "../serializers.js";
import { functionOf, type Implemented, isImplemented, returnedBy, walk } from "../syntax.js";
import { hasDirective, isClientModule, type ReactModules, reactModulesOf } from "./react-modules.js";

const HANDLING = { serializer: REACT, audience: "client" } as const;
const NOT_PROPS = ["key", "ref"];

/** What crosses from React's server to its client: props of client components, and results of server functions. */
export function sentByReact(analysis: Analysis, file: ts.SourceFile): Sent[] {
  const hasJsx = file.languageVariant === ts.LanguageVariant.JSX;
  const hasServerFunctions = file.text.includes("use server");
  const modules = hasJsx || hasServerFunctions ? reactModulesOf(analysis) : undefined;
  if (!modules) return [];
  const { checker } = analysis;
  const rendersOnServer = hasJsx && modules.runsOnServer(file);
  const props: Sent[] = [];
  const functions = new Set(hasDirective(file, "use server") ? calledByClient(checker, modules, file) : []);
  if (rendersOnServer || hasServerFunctions) {
    walk(file, (node) => {
      if (rendersOnServer && ts.isJsxOpeningLikeElement(node)) props.push(...propsOf(checker, node));
      else if (hasServerFunctions && isImplemented(node) && hasOwnDirective(node)) functions.add(node);
    });
  }
  const results = [...functions]
    .flatMap(returnedBy)
    .map((node): Sent => ({ ...HANDLING, node, label: "React", waits: "promise" }));
  return [...props, ...results];
}

function hasOwnDirective({ body }: Implemented): boolean {
  return ts.isBlock(body) && hasDirective(body, "use server");
}

/** Whether the function is a server function or a client component, which React sends as a reference. */
export function isSentAsReference(node: Implemented): boolean {
  const file = node.getSourceFile();
  return hasOwnDirective(node) || hasDirective(file, "use server") || hasDirective(file, "use client");
}

function calledByClient(checker: ts.TypeChecker, modules: ReactModules, file: ts.SourceFile): Implemented[] {
  const module = checker.getSymbolAtLocation(file);
  return (module ? checker.getExportsOfModule(module) : []).flatMap((symbol) => {
    const declaration = resolveAlias(checker, symbol).valueDeclaration;
    const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    const found = isImplemented(declaration) ? declaration : value && functionOf(checker, value);
    return found?.getSourceFile() === file && modules.isCalledByClient(file, symbol.name) ? found : [];
  });
}

function propsOf(checker: ts.TypeChecker, element: ts.JsxOpeningLikeElement): Sent[] {
  const { tagName, attributes, parent } = element;
  const children = ts.isJsxOpeningElement(element) ? (parent as ts.JsxElement).children : [];
  const given = [
    ...attributes.properties.flatMap((attribute) => {
      if (ts.isJsxSpreadAttribute(attribute)) return { node: attribute.expression, spreads: true };
      const { name, initializer } = attribute;
      const node = initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
      return node && !NOT_PROPS.includes(name.getText()) ? { node } : [];
    }),
    // Other children are elements, which the server renders.
    ...children.flatMap((child) =>
      ts.isJsxExpression(child) && isImplemented(child.expression) ? { node: child.expression } : [],
    ),
  ];
  if (given.length === 0 || /^[a-z][^.]*$/.test(tagName.getText())) return [];
  const home = symbolAt(checker, tagName)?.valueDeclaration?.getSourceFile();
  if (!home || !isClientModule(home)) return [];
  return given.map((one) => ({ ...HANDLING, ...one, label: `<${tagName.getText()}>` }));
}
