import type { Node } from "@babel/types";
import { ConfigFile } from "../../config/config-file.js";
import { importsOf } from "../../config/imports.js";
import {
  addNamedImport,
  namedImport,
  nameForImport,
  referencesTo,
  removeNamedImport,
} from "../../config/named-imports.js";
import { nameOf, Script, spanOf } from "../../config/script.js";
import { CannotEdit, lineAt } from "../../config/syntax.js";
import type { Workspace } from "../../project/workspace.js";
import { NEST } from "../names.js";
import { advised, edited, type Outcome } from "./outcome.js";

export const THEIRS = "ClassSerializerInterceptor";
export const OURS = "CyclesafeInterceptor";

const SWAP = `Put ${OURS} from "${NEST}" in its place. It takes the same arguments.`;
const REBASE = `Extend ${OURS} from "${NEST}" instead, and let your overrides call super, not class-transformer.`;

/** Puts our interceptor wherever the file uses Nest's. There is no outcome for a file that does not use it. */
export function swapInterceptor(workspace: Workspace, file: string): Outcome[] {
  const text = `${file} uses ${THEIRS}, under which tags do nothing and a loop still fails.`;
  try {
    const source = new ConfigFile(workspace, file, () => []);
    const script = new Script(source.text);
    const from = importsOf(script).find((one) => /^@nestjs\/common\b/.test(one) && namedImport(script, one, THEIRS));
    const local = from && namedImport(script, from, THEIRS)?.specifier.local.name;
    if (!from || !local) {
      const [mention] = script.identifiers(THEIRS);
      if (!mention || !/["']@nestjs\/common\b/.test(source.text) || isTypeImport(script, mention)) return [];
      throw new CannotEdit(`line ${lineOf(script, mention)} does not get it from a named import`);
    }

    const references = referencesTo(script, local);
    const bases = references.filter((node) => isExtended(script, node));
    const uses = references.filter((node) => !bases.includes(node));
    const odd = uses.find((node) => !isHandedOver(script, node));
    if (odd) throw new CannotEdit(`line ${lineOf(script, odd)} does more with it than hand it to Nest`);
    const subclasses = bases.map((node) =>
      advised(
        `${file} extends ${THEIRS} on line ${lineOf(script, node)}. Under it, tags do nothing and a loop still fails.`,
        REBASE,
      ),
    );
    if (uses.length === 0) return subclasses;

    const keepsAlias = local !== THEIRS && bases.length === 0;
    const name = keepsAlias ? local : nameForImport(script, NEST, OURS);
    for (const { start, end } of uses.map(spanOf).sort((a, b) => b.start - a.start)) {
      source.text = source.text.slice(0, start) + name + source.text.slice(end);
    }
    // Add our import before removing Nest's, to copy its style. Until then an alias is still taken, so use a temporary
    // one.
    const interim = keepsAlias ? nameForImport(script, "", `${local}_`) : name;
    addNamedImport(source, NEST, OURS, interim);
    if (bases.length === 0) removeNamedImport(source, from, THEIRS);
    source.text = source.text.replace(`${OURS} as ${interim}`, () => `${OURS} as ${name}`);
    source.save();
    return [edited(text), ...subclasses];
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    return [advised(text, SWAP, `init cannot, since ${error.message}.`)];
  }
}

function lineOf({ text }: Script, node: Node): number {
  return lineAt(text, spanOf(node).start);
}

function isTypeImport(script: Script, node: Node): boolean {
  return script.parentOf(node)?.type === "ImportSpecifier";
}

function isExtended(script: Script, node: Node): boolean {
  const parent = script.parentOf(node);
  return parent !== undefined && "superClass" in parent && parent.superClass === node;
}

/** Whether the class is only constructed, or given to Nest as an argument, in a list or as a provider. */
function isHandedOver(script: Script, node: Node): boolean {
  const parent = script.parentOf(node);
  if (parent?.type === "NewExpression") return script.parentOf(parent)?.type !== "MemberExpression";
  if (parent?.type === "ObjectProperty") return /^(useClass|useExisting|provide)$/.test(nameOf(parent.key) ?? "");
  return parent?.type === "CallExpression" || parent?.type === "ArrayExpression";
}
