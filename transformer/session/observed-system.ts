import path from "node:path";
import ts from "typescript";
import { matchFiles } from "../internals.js";
import { withSlashes } from "./file-names.js";
import { entriesOf, type Observations, type Question } from "./observations.js";

let current: Observations | undefined;
let observed: Partial<ts.System> | undefined;

/** Runs `work`, and notes each question that it asks of the disk. The compiler and the analysis both use `ts.sys`. */
export function observing<Result>(observations: Observations, work: () => Result): Result {
  const plain = { ...ts.sys };
  Object.assign(ts.sys, (observed ??= observedSystem(plain)));
  current = observations;
  try {
    return work();
  } finally {
    current = undefined;
    Object.assign(ts.sys, plain);
  }
}

function observedSystem(plain: ts.System): Partial<ts.System> {
  const noted = (question: Question, name: string): string => {
    current?.note(question, withSlashes(path.resolve(name)));
    return name;
  };
  const realpath = (name: string): string => plain.realpath?.(noted("target", name)) ?? name;
  return {
    readFile: (name, encoding) => plain.readFile(noted("content", name), encoding),
    fileExists: (name) => plain.fileExists(noted("kind", name)),
    directoryExists: (name) => plain.directoryExists(noted("kind", name)),
    getDirectories: (name) => plain.getDirectories(noted("listing", name)),
    readDirectory: (...query) => matchFiles(query, (name) => entriesOf(noted("listing", name)), realpath),
    realpath,
  };
}
