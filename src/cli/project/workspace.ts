import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import path from "node:path";

const BOM = "\uFEFF";

export interface Change {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  readonly after: string;
  /** What is on disk, and what replaces it, in the file's own encoding. */
  readonly original: Buffer | undefined;
  readonly bytes: Buffer;
}

interface Stored {
  readonly bytes: Buffer;
  readonly text: string;
  readonly encode: (text: string) => Buffer;
}

export function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The folder and those above it, nearest first. */
export function* upwards(directory: string): Generator<string> {
  yield directory;
  if (path.dirname(directory) !== directory) yield* upwards(path.dirname(directory));
}

/** A legacy code page is read as Latin-1, which preserves every byte. Our edits are ASCII, so that is safe. */
function load(file: string): Stored {
  const bytes = readFileSync(file);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const whole = bytes.toString(encoding);
  const mark = whole.startsWith(BOM) ? BOM : "";
  return { bytes, text: whole.slice(mark.length), encode: (text) => Buffer.from(mark + text, encoding) };
}

/** A package's files as they would be after the edits made so far. Nothing here writes to disk. */
export class Workspace {
  readonly root: string;
  readonly #stored = new Map<string, Stored | undefined>();
  readonly #edited = new Map<string, string>();

  constructor(root: string) {
    this.root = root;
  }

  /** Paths start from the root. */
  read(name: string): string | undefined {
    const file = this.resolve(name);
    if (!this.#stored.has(file)) this.#stored.set(file, isFile(file) ? load(file) : undefined);
    return this.#edited.get(file) ?? this.#stored.get(file)?.text;
  }

  edit(name: string, text: string): void {
    if (this.read(name) !== text) this.#edited.set(this.resolve(name), text);
  }

  changes(): Change[] {
    return [...this.#edited].map(([file, after]) => {
      const stored = this.#stored.get(file);
      const bytes = stored?.encode(after) ?? Buffer.from(after);
      return { file, before: stored?.text, after, original: stored?.bytes, bytes };
    });
  }

  resolve(name: string): string {
    return path.resolve(this.root, name);
  }

  /** The path as messages show it. */
  nameOf(file: string): string {
    return path.relative(this.root, this.resolve(file)).replaceAll(path.sep, "/");
  }

  /** Whether the file is the package's own: neither installed nor shared with other packages. */
  owns(file: string): boolean {
    const name = this.nameOf(file);
    return !path.isAbsolute(name) && !/^\.\.\/|(^|\/)node_modules\//.test(name);
  }
}
