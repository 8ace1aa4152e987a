/** The kinds of value that serializers treat differently. */
export type Kind =
  | "loop"
  | "undefined"
  | "bigint"
  | "symbol"
  | "function"
  | "date"
  | "bytes"
  | "collection"
  | "error"
  | "promise"
  /** An instance of any other class. */
  | "instance"
  /** An object of the platform that keeps its data out of sight, such as `Headers` or `RegExp`. */
  | "platform"
  /** A socket, a request, a DOM node, an observable. */
  | "live"
  /** Vue's reactive objects. */
  | "proxy";

/** How a place turns a value into what it sends. It keeps every kind that it does not list. */
export interface Serializer {
  readonly name: string;
  readonly callsToJSON: boolean;
  readonly throwsOn: readonly Kind[];
  /** These arrive as something else than their type says: `{}`, `undefined`, an object without its methods. */
  readonly loses: readonly Kind[];
  /** The platform's classes that it keeps, whatever it does to the others. */
  readonly keeps?: RegExp;
  /**
   * The property from which the value is read back, as `job.data`. A Date or an instance counts as lost only if code
   * calls one of its methods there.
   */
  readonly readAs?: string;
  /** It sends a server function or a client component as a reference. */
  readonly keepsReferences?: boolean;
  /** It throws on an instance or an array as the whole value, but not further in. */
  readonly needsPlainRoot?: boolean;
  /** The value stays inside the app, so an entity is reported only if it makes the serializer fail. */
  readonly onlyCopies?: boolean;
  /**
   * Whether class-transformer's `@Exclude` is `applied`, or only `presumed` to be by an interceptor that lint cannot
   * see.
   */
  readonly excludes?: "applied" | "presumed";
  /**
   * A guard or our interceptor does the work, and so cuts loops and converts values. It knows the tags of class
   * `instances` only, or through static `types` those of plain objects too.
   */
  readonly standsIn?: "instances" | "types";
  /** It is generated code. The compiler reports its faults, except for secrets. */
  readonly isGenerated?: boolean;
}

export type Fate = "throws" | "lost" | "kept";

const MENDED_BY_STAND_IN: readonly Kind[] = ["loop", "bigint", "collection", "error"];

export function fateOf({ throwsOn, loses, standsIn }: Serializer, kind: Kind): Fate {
  if (standsIn && MENDED_BY_STAND_IN.includes(kind)) return "kept";
  return throwsOn.includes(kind) ? "throws" : loses.includes(kind) ? "lost" : "kept";
}

export const NATIVE: Serializer = {
  name: "native",
  callsToJSON: true,
  throwsOn: ["loop", "live", "bigint"],
  loses: ["collection", "error", "promise", "platform"],
};

export const GENERATED: Serializer = { ...NATIVE, name: "generated", standsIn: "types", isGenerated: true };

/** `JSON.parse(JSON.stringify(value))`. */
export const JSON_COPY: Serializer = { ...NATIVE, name: "copy", onlyCopies: true };

/** socket.io takes binary data out before it writes JSON. */
export const SOCKET_IO: Serializer = { ...NATIVE, name: "socket.io", keeps: /^(Blob|File)$/ };

export const JWT: Serializer = { ...NATIVE, name: "jwt", needsPlainRoot: true };

/** JSON that the next request reads back under the type that was written. */
export const SESSION: Serializer = {
  ...NATIVE,
  name: "session",
  loses: [...NATIVE.loses, "date", "instance", "function"],
  onlyCopies: true,
};

/** A queue. Most jobs carry a Date that no worker uses as one, hence `readAs`. */
export const JOB: Serializer = {
  ...NATIVE,
  name: "job",
  loses: [...SESSION.loses, "bytes"],
  readAs: "data",
};

/** The project has put in a serializer of its own. */
export const ANYTHING: Serializer = { name: "anything", callsToJSON: true, throwsOn: [], loses: [], onlyCopies: true };

export const CYCLE_SAFE_JSON: Serializer = {
  ...NATIVE,
  name: "cycle-safe JSON",
  throwsOn: ["bigint"],
  onlyCopies: true,
};

export const FIRESTORE: Serializer = {
  name: "firestore",
  callsToJSON: false,
  throwsOn: [
    "loop",
    "live",
    "undefined",
    "symbol",
    "function",
    "collection",
    "error",
    "promise",
    "instance",
    "platform",
  ],
  loses: [],
  keeps: /^(Timestamp|GeoPoint|DocumentReference|FieldValue|Bytes|VectorValue)$/,
  onlyCopies: true,
};

/** A converter or `ignoreUndefinedProperties` is set somewhere, and lint cannot tell for which collection. */
export const FIRESTORE_CONFIGURED: Serializer = {
  ...FIRESTORE,
  name: "firestore, configured",
  throwsOn: ["loop", "live"],
};

/** The interceptor may be registered where lint cannot see it. */
export const NEST: Serializer = { ...NATIVE, name: "nest", excludes: "presumed" };

/** class-transformer, and then JSON. */
export const CLASS_SERIALIZER: Serializer = {
  name: "class-serializer",
  callsToJSON: false,
  throwsOn: NATIVE.throwsOn,
  loses: ["error", "promise", "platform"],
  excludes: "applied",
};

export const CYCLESAFE_INTERCEPTOR: Serializer = { ...CLASS_SERIALIZER, name: "interceptor", standsIn: "instances" };

export const CLASS_TRANSFORMER: Serializer = {
  name: "class-transformer",
  callsToJSON: false,
  throwsOn: ["loop", "live"],
  loses: [],
  excludes: "applied",
  onlyCopies: true,
};

export const NEXT_PROPS: Serializer = {
  name: "next-props",
  callsToJSON: false,
  throwsOn: [
    ...NATIVE.throwsOn,
    ...NATIVE.loses,
    ...(["undefined", "symbol", "function", "date", "bytes", "instance"] as const),
  ],
  loses: [],
};

/** From a server component or a server function to the client. */
export const REACT: Serializer = {
  name: "react",
  callsToJSON: true,
  throwsOn: ["live", "symbol", "function", "instance", "platform"],
  loses: [],
  keeps: /^(FormData|Blob|File|Headers|URLSearchParams|ReadableStream|ReactElement)$/,
  keepsReferences: true,
};

export const DEVALUE: Serializer = {
  name: "devalue",
  callsToJSON: false,
  throwsOn: ["live", "symbol", "function", "error", "instance", "platform"],
  loses: [],
  keeps: /^(RegExp|URL|URLSearchParams)$/,
};

/** The project has taught devalue some of its classes, and lint cannot tell which. */
export const DEVALUE_WITH_CLASSES: Serializer = {
  ...DEVALUE,
  name: "devalue with classes",
  throwsOn: ["live", "symbol", "function"],
};

/** React Router, and Remix with single fetch. */
export const TURBO_STREAM: Serializer = {
  name: "turbo-stream",
  callsToJSON: false,
  throwsOn: [],
  loses: ["function", "instance", "platform"],
  keeps: /^(RegExp|URL)$/,
};

export const SUPERJSON: Serializer = {
  name: "superjson",
  callsToJSON: true,
  throwsOn: ["live"],
  loses: ["promise", "platform"],
  keeps: /^(RegExp|URL)$/,
};

export const STRUCTURED_CLONE: Serializer = {
  name: "structured clone",
  callsToJSON: false,
  throwsOn: ["live", "symbol", "function", "promise", "platform", "proxy"],
  loses: ["instance"],
  // Streams and ports can be transferred.
  keeps: /^(RegExp|Blob|File|ReadableStream|WritableStream|MessagePort|OffscreenCanvas)$/,
  onlyCopies: true,
};
