import type ts from "typescript";
import { isFromPackage, lineageOf, symbolOf } from "./symbols.js";

interface LibraryType {
  readonly packages: RegExp;
  readonly names: readonly string[];
  /** The way round at run time, which the declarations do not show. */
  readonly loop: string;
}

/** Library types whose values loop. A type that extends one loops too. */
const LIBRARY_TYPES: readonly LibraryType[] = [
  { packages: /^node$/, names: ["IncomingMessage"], loop: "socket → parser → socket" },
  { packages: /^node$/, names: ["OutgoingMessage"], loop: "socket → _httpMessage" },
  { packages: /^node$/, names: ["Timeout"], loop: "_idlePrev → _idleNext" },
];

export function knownLoopOf(program: ts.Program, type: ts.Type): string | undefined {
  for (const ancestor of lineageOf(program.getTypeChecker(), type)) {
    const symbol = symbolOf(ancestor);
    const row =
      symbol &&
      LIBRARY_TYPES.find(({ packages, names }) => names.includes(symbol.name) && isFromPackage(symbol, packages));
    if (row) return row.loop;
  }
  return undefined;
}
