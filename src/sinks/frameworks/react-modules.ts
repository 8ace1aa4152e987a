import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { symbolAt } from "../../analysis/compiler/symbols.js";
import { memoize, remember } from "../../shared/memo.js";
import { appFiles, canImport } from "../app.js";

/** Without one of these a directive means nothing: UI kits ship "use client" to every kind of app. */
const FRAMEWORKS = ["next", "waku", "rwsdk", "@vitejs/plugin-rsc", "react-server-dom-webpack/client"];
const ROUTE_FILE = /\/app\/(.*\/)?(page|layout|template|default|loading|not-found)\.\w+$/;
const PAGES_ROUTER = /^(?!.*\/app\/.*\/pages\/).*\/pages\//;
const CLIENT_HOOK = /\buse(State|Effect|LayoutEffect|Reducer|Context|Ref)\s*[(<]/;

export function hasDirective(body: ts.SourceFile | ts.Block, directive: "use client" | "use server"): boolean {
  for (const statement of body.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
    if (statement.expression.text === directive) return true;
  }
  return false;
}

export const isClientModule = memoize((file: ts.SourceFile): boolean => {
  if (!file.isDeclarationFile) return hasDirective(file, "use client");
  // A declaration file has no directives, so a package's are read from the JavaScript beside it.
  const code = ts.sys.readFile(file.fileName.replace(/\.d\.([cm]?)ts$/, ".$1js")) ?? "";
  return /^\s*["']use client["']/m.test(code.slice(0, 1_000));
});

/** Undefined in a project that has no server components. */
export const reactModulesOf = memoize((analysis: Analysis): ReactModules | undefined =>
  FRAMEWORKS.some((name) => canImport(analysis, name)) ? new ReactModules(analysis) : undefined,
);

/** Which side of React's boundary a file runs on. A file with no directive runs where its importers do. */
export class ReactModules {
  readonly #importers = new Map<ts.SourceFile, ts.SourceFile[]>();
  readonly #client: ReadonlySet<ts.SourceFile>;
  readonly #server: ReadonlySet<ts.SourceFile>;

  constructor(analysis: Analysis) {
    const files = appFiles(analysis);
    const imports = new Map(files.map((file) => [file, importsOf(analysis.checker, file)]));
    for (const [file, targets] of imports)
      for (const target of targets) remember(this.#importers, target, () => []).push(file);
    const spread = (roots: ts.SourceFile[], stop: "use client" | "use server"): Set<ts.SourceFile> => {
      const reached = new Set(roots);
      for (const file of reached)
        for (const next of imports.get(file) ?? []) if (!hasDirective(next, stop)) reached.add(next);
      return reached;
    };
    const isInPagesRouter = ({ fileName }: ts.SourceFile): boolean =>
      PAGES_ROUTER.test(fileName.slice(analysis.config.directory.length));
    const isClient = (file: ts.SourceFile): boolean =>
      hasDirective(file, "use client") || CLIENT_HOOK.test(file.text) || isInPagesRouter(file);
    // A file that nothing imports and that has a default export is taken for a page of some framework.
    const isEntry = (file: ts.SourceFile): boolean =>
      ROUTE_FILE.test(file.fileName) ||
      (!this.#importers.has(file) && /\bexport (default|async function)\b/.test(file.text));
    this.#client = spread(files.filter(isClient), "use server");
    this.#server = spread(
      files.filter((file) => !isClient(file) && isEntry(file)),
      "use client",
    );
  }

  runsOnServer(file: ts.SourceFile): boolean {
    return this.#server.has(file) && !CLIENT_HOOK.test(file.text);
  }

  /** Only then is the result serialized. A server function that only the server calls is an ordinary function. */
  isCalledByClient(file: ts.SourceFile, name: string): boolean {
    const word = name.replaceAll("$", "\\$");
    const users = (this.#importers.get(file) ?? []).filter(({ text }) => new RegExp(`\\b${word}\\b`).test(text));
    const handedOn = new RegExp(`=\\{\\s*${word}\\s*[}.]`);
    return users.length === 0 || users.some((user) => this.#client.has(user) || handedOn.test(user.text));
  }
}

function importsOf(checker: ts.TypeChecker, file: ts.SourceFile): ts.SourceFile[] {
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    if (!statement.moduleSpecifier || /^(im|ex)port type\b/.test(statement.getText())) return [];
    if (ts.isImportDeclaration(statement) && importsOnlyTypes(checker, statement)) return [];
    return checker.getSymbolAtLocation(statement.moduleSpecifier)?.declarations?.filter(ts.isSourceFile) ?? [];
  });
}

function importsOnlyTypes(checker: ts.TypeChecker, { importClause }: ts.ImportDeclaration): boolean {
  const names = importClause?.name ? undefined : importClause?.namedBindings;
  return (
    !!names &&
    ts.isNamedImports(names) &&
    names.elements.every(({ name }) => !((symbolAt(checker, name)?.flags ?? 0) & ts.SymbolFlags.Value))
  );
}
