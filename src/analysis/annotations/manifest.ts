import ts from "typescript";
import { remember } from "../../shared/memo.js";
import type { MemberFacts } from "../libraries/library.js";

/*
 * A declaration file loses decorators and, with `removeComments`, tags. So the build ends each one with a manifest: a
 * line `//# cyclesafe={…}` that records them. Published packages hold this format, so change it only by adding.
 */

export const MANIFEST_VERSION = 1;
export const MANIFEST_PREFIX = "//# cyclesafe=";

/** The options of a tag; a flag has an empty value. */
export type CarriedOptions = Readonly<Record<string, string>>;

export interface CarriedDeclaration {
  /** Of `@serializable` on a type, or of `@serialize` on a field. */
  readonly options?: CarriedOptions;
  /** The ORM that manages the class, or that states the `facts` of the field. */
  readonly orm?: string;
  readonly facts?: MemberFacts;
  /** The subtype's name under `discriminator=`. Declarations lose an initializer such as `kind = "circle"`. */
  readonly discriminator?: string;
  /** A private field whose type the declarations cannot name. */
  readonly untyped?: true;
}

/** An entry of the config's `"types"` for a type of another package. Without `package`, it is a built-in type. */
export interface CarriedType {
  readonly name: string;
  readonly package?: string;
  readonly options: CarriedOptions;
  readonly fields: Readonly<Record<string, CarriedOptions>>;
}

export interface Manifest {
  readonly version: number;
  /** By the paths that `declarationsByPath` gives. */
  readonly declarations?: Readonly<Record<string, CarriedDeclaration>>;
  /** The codecs that tags name, keyed by the placeholder constant that the declaration file has for each. */
  readonly codecs?: Readonly<Record<string, { readonly id: string; readonly name: string }>>;
  readonly types?: readonly CarriedType[];
  /**
   * Never read. It changes when a referenced project does, which makes `tsc -b` rebuild those that depend on this one.
   */
  readonly upstream?: string;
}

export interface FileManifest extends Manifest {
  readonly byNode: ReadonlyMap<ts.Node, CarriedDeclaration>;
}

const byFile = new WeakMap<ts.SourceFile, FileManifest | "unreadable" | undefined>();

export function manifestOf(file: ts.SourceFile): FileManifest | undefined {
  const manifest = read(file);
  return manifest === "unreadable" ? undefined : manifest;
}

export function hasUnreadableManifest(file: ts.SourceFile): boolean {
  return read(file) === "unreadable";
}

/** What the manifest says of a declaration, if it is in a declaration file. */
export function carriedBy(declaration: ts.Node): CarriedDeclaration | undefined {
  return manifestOf(declaration.getSourceFile())?.byNode.get(declaration);
}

function read(file: ts.SourceFile): FileManifest | "unreadable" | undefined {
  if (!file.isDeclarationFile) return undefined;
  return remember(byFile, file, () => {
    const trailer = file.text.slice(file.endOfFileToken.pos);
    const line = trailer.split("\n").find((one) => one.startsWith(MANIFEST_PREFIX));
    return line === undefined ? undefined : parse(file, line.slice(MANIFEST_PREFIX.length));
  });
}

function parse(file: ts.SourceFile, json: string): FileManifest | "unreadable" {
  try {
    const manifest = JSON.parse(json) as Manifest;
    if (manifest.version !== MANIFEST_VERSION) return "unreadable";
    const nodes = declarationsByPath(file);
    const byNode = new Map<ts.Node, CarriedDeclaration>();
    for (const [path, carried] of Object.entries(manifest.declarations ?? {})) {
      const node = nodes.get(path);
      // A later tool may have stripped the declaration, and then nothing can serialize it.
      if (node) byNode.set(node, carried);
    }
    return { ...manifest, byNode };
  } catch {
    return "unreadable";
  }
}

/** The named declarations of a file, as `User.address.zip`. A repeated path gets a number, as `Shape.id#2`. */
export function declarationsByPath(file: ts.SourceFile): Map<string, ts.Node> {
  const nodes = new Map<string, ts.Node>();
  const visit = (node: ts.Node, outer: string): void => {
    const name = declaredName(node);
    const path = name === undefined ? outer : outer + (outer && ".") + name;
    if (name !== undefined) {
      let unique = path;
      for (let count = 2; nodes.has(unique); count++) unique = `${path}#${count}`;
      nodes.set(unique, node);
    }
    ts.forEachChild(node, (child) => {
      visit(child, path);
    });
  };
  visit(file, "");
  return nodes;
}

export function declaredName(node: ts.Node): string | undefined {
  const isNamed =
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isClassDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isModuleDeclaration(node);
  if (!isNamed) return undefined;
  if (!node.name) return ts.isStatement(node) ? "default" : undefined;
  const name = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name;
  const last = ts.isPropertyAccessExpression(name) ? name.name : name;
  return ts.isMemberName(last) || ts.isLiteralExpression(last) ? last.text : undefined;
}
