import ts from "typescript";
import { isOwnSource, ownSourcesOf } from "../../src/analysis/compiler/symbols.js";
import { remember } from "../../src/shared/memo.js";
import { formatDiagnostics } from "../diagnostics.js";
import { buildError } from "../supported.js";
import type { Destination } from "./delivery.js";
import type { Dialect } from "./dialects.js";
import { mayBeRewritten } from "./mentions.js";
import { fileStamp } from "./observations.js";
import { Snapshot } from "./snapshot.js";
import { optionsForTools, readTsconfig, type Tsconfig } from "./tsconfig.js";

const hosts = new WeakSet<ts.CompilerHost>();

/** After `ts-patch install`, even our own programs are offered to the plugin. */
export function isSessionHost(host: ts.CompilerHost | undefined): boolean {
  return host !== undefined && hosts.has(host);
}

/** Keeps a program of our own up to date with one tsconfig, for tools that do not give us one. */
export class Session {
  readonly #configPath: string;
  readonly #destination: Destination;
  readonly #dialect: Dialect;
  /** Files that a tool has asked for although the tsconfig leaves them out, such as tests. */
  readonly #extraRoots = new Set<string>();
  readonly #parsed = new Map<string, { readonly stamp: string; readonly file: ts.SourceFile | undefined }>();
  #config: Tsconfig | undefined;
  #snapshot: Snapshot | undefined;
  #isChecked = false;

  constructor(configPath: string, destination: Destination, dialect: Dialect) {
    this.#configPath = configPath;
    this.#destination = destination;
    this.#dialect = dialect;
  }

  /** The files that the last answer was made from, so that a watcher can follow them. */
  get inputs(): readonly string[] {
    return [...(this.#config?.paths ?? [this.#configPath]), ...this.#parsed.keys()];
  }

  /** The names of the project's own files. */
  get files(): string[] {
    return ownSourcesOf(this.#current().program).map(({ fileName }) => fileName);
  }

  get hasExtraRoots(): boolean {
    return this.#extraRoots.size > 0;
  }

  /** Makes the next call check the disk for changes. */
  invalidate(): void {
    this.#isChecked = false;
  }

  owns(fileName: string): boolean {
    const { program } = this.#current();
    const file = program.getSourceFile(fileName);
    return file !== undefined && isOwnSource(program, file);
  }

  /** The current state of the project. If the tsconfig leaves the file out and it may need rewriting, it is added. */
  snapshotWith(fileName: string): Snapshot {
    if (this.#parsed.has(fileName) && this.#hasChanged(fileName)) this.invalidate();
    if (!this.owns(fileName) && mayBeRewritten(ts.sys.readFile(fileName) ?? "", this.#current().program)) {
      this.#extraRoots.add(fileName);
      this.invalidate();
    }
    return this.#current();
  }

  #hasChanged(fileName: string): boolean {
    return this.#parsed.get(fileName)?.stamp !== fileStamp(fileName);
  }

  #current(): Snapshot {
    if (this.#snapshot && this.#isChecked) return this.#snapshot;
    const config = readTsconfig(this.#configPath);
    if (config.errors.length > 0) throw buildError(formatDiagnostics(config.errors));
    const hasNewOptions = JSON.stringify(config.options) !== JSON.stringify(this.#config?.options);
    const changed = [...this.#parsed.keys()].filter((name) => hasNewOptions || this.#hasChanged(name));
    const roots = [...new Set([...config.fileNames, ...[...this.#extraRoots].filter((name) => fileStamp(name))])];
    for (const name of changed) this.#parsed.delete(name);
    this.#config = config;

    const hasNewRoots = roots.join() !== this.#snapshot?.program.getRootFileNames().join();
    // After an error, always rebuild: the cause may be a missing file, which has no stamp to compare.
    if (!this.#snapshot || this.#snapshot.errors || hasNewRoots || changed.length > 0) {
      const options = optionsForTools(config.options, this.#dialect);
      this.#snapshot = new Snapshot(ts.createProgram(roots, options, this.#hostFor(options)), this.#destination);
    }
    this.#isChecked = true;
    return this.#snapshot;
  }

  #hostFor(options: ts.CompilerOptions): ts.CompilerHost {
    const plain = ts.createCompilerHost(options, true);
    const host: ts.CompilerHost = {
      ...plain,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      getSourceFile: (name, ...rest) => {
        const parse = () => ({ stamp: fileStamp(name), file: plain.getSourceFile(name, ...rest) });
        return remember(this.#parsed, name, parse).file;
      },
    };
    hosts.add(host);
    return host;
  }
}
