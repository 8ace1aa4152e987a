import type { Workspace } from "../project/workspace.js";
import { exportedObjects } from "./exported.js";
import { jsonSyntax, readJson } from "./json.js";
import { insert, marginAt, render, type Style, styleOf, type Value } from "./layout.js";
import { Script } from "./script.js";
import { CannotEdit, type Container, lineAt, type Syntax } from "./syntax.js";

/** Keys and indexes. The first step says which of the file's roots is meant; JSON has only root 0. */
export type Path = readonly [root: number, ...steps: (string | number)[]];

/** Edits a JSON or JavaScript config, or a source file, in place. The workspace sees the edits only once they are saved. */
export class ConfigFile {
  text: string;
  readonly file: string;
  readonly style: Style;
  readonly #workspace: Workspace;
  readonly #rootsOf: (script: Script) => Syntax[];

  constructor(workspace: Workspace, file: string, rootsOf: (script: Script) => Syntax[] = exportedObjects) {
    this.file = file;
    this.text = workspace.read(file) ?? "";
    this.style = styleOf(this.text, !/\.[cm]?[jt]sx?$/.test(file));
    this.#workspace = workspace;
    this.#rootsOf = rootsOf;
    if (!this.style.isJson) return;
    readJson(workspace, file);
    if (!jsonSyntax(this.text))
      this.text += `${/[^\n]$/.test(this.text) ? this.style.newline : ""}{}${this.style.newline}`;
  }

  roots(): Syntax[] {
    return this.style.isJson ? [jsonSyntax(this.text) ?? []].flat() : this.#rootsOf(new Script(this.text));
  }

  at([root, ...steps]: Path): Syntax | undefined {
    return steps.reduce<Syntax | undefined>((parent, step) => parent && childOf(parent, step), this.roots()[root]);
  }

  /** The string or boolean that is written there, if one is. */
  literal(path: Path): unknown {
    const syntax = this.at(path);
    return syntax?.kind === "literal" ? syntax.value : undefined;
  }

  /** Adds the member, with any objects that are missing on the way, or replaces its literal value. */
  set(path: Path, value: Value): void {
    const old = this.at(path);
    if (old) {
      if (old.kind !== "literal") throw this.#unexpected(path, old, "a plain value");
      const text = render(undefined, value, this.style, marginAt(this.text, old.start));
      if (old.value !== value) this.text = this.text.slice(0, old.start) + text + this.text.slice(old.end);
      return;
    }
    const [root, ...steps] = path;
    const key = steps.pop();
    if (key === undefined) throw new CannotEdit("it exports no config");
    if (typeof key === "number") {
      this.add([root, ...steps], value);
    } else if (!this.at([root, ...steps])) {
      this.set([root, ...steps], { [key]: value });
    } else {
      const object = this.#container([root, ...steps], "object");
      const spread = object.items.find((item) => item.key === undefined);
      if (spread) throw new CannotEdit(`\`${key}\` may come from line ${lineAt(this.text, spread.start)}`);
      this.text = insert(this.text, object, { key, value }, this.style);
    }
  }

  /** Adds to the list, or starts it. */
  add(path: Path, value: Value, where: "first" | "last" = "last"): void {
    if (!this.at(path)) this.set(path, [value]);
    else this.text = insert(this.text, this.#container(path, "list"), { value, first: where === "first" }, this.style);
  }

  /** Puts a member before all others, spreads included, in an object whose order matters. */
  prepend(path: Path, key: string, value: Value): void {
    if (!this.at(path)) this.set(path, { [key]: value });
    else this.text = insert(this.text, this.#container(path, "object"), { key, value, first: true }, this.style);
  }

  save(): void {
    // Parse once more, so that a faulty edit throws before it reaches the user's file.
    this.roots();
    this.#workspace.edit(this.file, this.text);
  }

  #container(path: Path, kind: Container["kind"]): Container {
    const syntax = this.at(path);
    if (syntax?.kind !== kind) throw this.#unexpected(path, syntax, kind === "list" ? "a list" : "an object");
    return syntax;
  }

  #unexpected(path: Path, found: Syntax | undefined, expected: string): CannotEdit {
    const key = path.findLast((step) => typeof step === "string");
    const line = lineAt(this.text, found?.start ?? 0);
    return new CannotEdit(`${key ? `\`${key}\`` : "the config"} on line ${line} is not written out as ${expected}`);
  }
}

export function childOf(parent: Syntax, step: string | number): Syntax | undefined {
  if (parent.kind === "list" && typeof step === "number") return parent.items[step]?.value;
  if (parent.kind !== "object") return undefined;
  return parent.items.findLast(({ key }) => key === step)?.value;
}
