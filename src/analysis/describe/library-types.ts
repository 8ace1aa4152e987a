import type ts from "typescript";
import { LIBRARIES } from "../libraries/index.js";
import { isFromPackage, lineageOf, symbolOf } from "../compiler/symbols.js";

interface LibraryType {
  readonly packages: RegExp;
  readonly names: readonly string[];
  /** The path by which a value leads back to itself, for messages. The declarations do not show it. */
  readonly loop: string;
}

/** A DOM object has no enumerable data, and loops through what a framework attaches to it. */
export const DOM_LOOP = "__reactFiber → stateNode";

const DOM = /^(typescript|web|@typescript\/lib-dom)$/;
const HTTP_LOOP = "socket → parser → socket";

/** Library types whose values loop. A type that extends one loops too. Queries that can be awaited count as promises. */
const LIBRARY_TYPES: readonly LibraryType[] = [
  { packages: /^node$/, names: ["IncomingMessage", "ServerResponse"], loop: HTTP_LOOP },
  { packages: /^node$/, names: ["ClientRequest"], loop: "res → req" },
  { packages: /^node$/, names: ["Socket"], loop: "parser → socket" },
  { packages: /^node$/, names: ["Timeout", "Timer", "Immediate"], loop: "_idlePrev → _idleNext" },
  { packages: /^axios$/, names: ["AxiosResponse"], loop: "request → res → req" },
  { packages: /^fastify$/, names: ["FastifyRequest", "FastifyReply"], loop: `raw → ${HTTP_LOOP}` },
  { packages: /^socket\.io$/, names: ["Socket"], loop: "nsp → server → sockets" },
  { packages: /^socket\.io$/, names: ["Server", "Namespace"], loop: "sockets → server" },
  { packages: /^socket\.io-client$/, names: ["Socket"], loop: "io → nsps" },
  { packages: DOM, names: ["Node", "Event", "Window"], loop: DOM_LOOP },
  { packages: /^react$/, names: ["ReactElement"], loop: "_owner → stateNode" },
  { packages: /^react$/, names: ["BaseSyntheticEvent"], loop: `target → ${DOM_LOOP}` },
  ...LIBRARIES.flatMap(({ packages, liveTypes }) => (liveTypes ? { packages, ...liveTypes } : [])),
];

const NAMES = new Set(LIBRARY_TYPES.flatMap(({ names }) => names));

export function knownLoopOf(program: ts.Program, type: ts.Type): string | undefined {
  for (const ancestor of lineageOf(program.getTypeChecker(), type)) {
    const symbol = symbolOf(ancestor);
    if (!symbol || !NAMES.has(symbol.name)) continue;
    const row = LIBRARY_TYPES.find(
      ({ packages, names }) => names.includes(symbol.name) && isFromPackage(symbol, packages),
    );
    if (row) return row.loop;
  }
  return undefined;
}
