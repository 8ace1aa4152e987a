import path from "node:path";
import ts from "typescript";
import { relieveServices } from "../tools/service.js";
import type { Dialect } from "./dialects.js";
import type { Format } from "./formats.js";
import type { Observations } from "./observations.js";
import { observing } from "./observed-system.js";
import { onSameLines } from "./same-lines.js";
import type { Output } from "./snapshot.js";
import { SessionPool } from "./session-pool.js";

export interface Settings {
  readonly dialect: Dialect;
  readonly tsconfig?: string | undefined;
  /** For Turbopack: the file to import in place of the generated module. See placeholder.ts. */
  readonly placeholder?: string | undefined;
}

/** By file name. Null stands for a file that stays as it is. */
export type Outputs = Record<string, Output | null>;

/** Compiles a whole project for a `Store`. It is a separate file because it loads the compiler. */
export class Batch {
  readonly #pool: SessionPool;
  readonly #dialect: Dialect;

  constructor({ dialect, tsconfig, placeholder }: Settings) {
    this.#pool = new SessionPool(placeholder === undefined ? "cache" : { placeholder }, tsconfig, dialect);
    this.#dialect = dialect;
    relieveServices();
  }

  /** Whether a file was asked for that the tsconfig leaves out. */
  get hasExtraRoots(): boolean {
    return this.#pool.hasExtraRoots;
  }

  /** Adds that file and the rest of its project to `outputs`, or gives the errors. */
  compile(fileName: string, format: Format, outputs: Outputs, observations: Observations): string {
    return observing(observations, () => {
      observations.note("content", fileName);
      this.#pool.invalidate();
      const snapshot = this.#pool.snapshotWith(fileName);
      if (snapshot?.errors) return snapshot.errors;
      for (const name of [fileName, ...this.#pool.filesBeside(fileName)].filter((one) => !(one in outputs))) {
        // The analysis reads package names from package.json without `ts.sys`. Read it here so that it is observed.
        ts.findConfigFile(path.posix.dirname(name), (one) => ts.sys.readFile(one) !== undefined, "package.json");
        const output = snapshot?.emit(name, format);
        outputs[name] = output ? (this.#dialect === "bun" ? onSameLines(output, name) : output) : null;
      }
      for (const module of snapshot?.delivery.delivered ?? []) observations.note("content", module);
      return "";
    });
  }
}

export function createBatch(settings: Settings): Batch {
  return new Batch(settings);
}
