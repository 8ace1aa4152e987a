import type { Handling, Site } from "./sent.js";
import {
  ANYTHING,
  CLASS_TRANSFORMER,
  CYCLE_SAFE_JSON,
  DEVALUE,
  DEVALUE_WITH_CLASSES,
  FIRESTORE,
  FIRESTORE_CONFIGURED,
  GENERATED,
  JOB,
  JSON_COPY,
  JWT,
  NATIVE,
  NEXT_PROPS,
  type Serializer,
  SESSION,
  SOCKET_IO,
  STRUCTURED_CLONE,
  SUPERJSON,
  TURBO_STREAM,
} from "./serializers.js";

/*
 * Every place that serializes is a row here, except React's props and server functions, which frameworks/react.ts
 * finds.
 */

export interface SinkRow extends Partial<Handling>, Pick<Site, "readsGetters" | "isExpress"> {
  readonly packages: RegExp;
  /** JSON, unless it says otherwise. */
  readonly serializer?: Serializer;
  /**
   * Another serializer, for a project whose source or Vite config matches `by`. If the sink's own file matches `at`,
   * only that file is searched.
   */
  readonly configured?: { readonly by: RegExp; readonly at?: RegExp; readonly serializer: Serializer };
  /** An option, or an earlier call of the chain, that decides what is sent, and so silences the sink. */
  readonly unless?: RegExp;
  /**
   * `"guard": true` steps in here. Set it only if the runtime's guard leaves alone all that the library sends without
   * JSON, such as streams.
   */
  readonly isGuarded?: boolean;
}

/** A function of a library that serializes an argument. */
export interface CallSink extends SinkRow {
  /** Where its signature is declared: `Owner.member`, or `Owner` for a function, a constructor or a call signature. */
  readonly declared: RegExp;
  readonly argument: number;
  /** Every argument from `argument` on is sent. */
  readonly rest?: boolean;
  /** An argument that takes over, and so silences the sink. */
  readonly replacer?: number;
}

const PLATFORM = /^(typescript|web|@typescript\/lib-\w+|undici-types|node|bun-types|@cloudflare\/workers-types)$/;
const REMIX = /^(@remix-run\/.+|react-router(-dom)?)$/;
const SVELTEKIT = /^@sveltejs\/kit$/;
const LAMBDA = /^aws-lambda$/;

const RESPONSE = { audience: "client", isGuarded: true } as const;
const FASTIFY = {
  ...RESPONSE,
  packages: /^fastify$/,
  passes: ["stream", "error", "body"],
  readsGetters: true,
} as const;
const SOCKETS = { packages: /^socket\.io(-client)?$/, serializer: SOCKET_IO, rest: true, isGuarded: true } as const;
const SERVER_SOCKETS = { ...SOCKETS, packages: /^socket\.io$/, audience: "client" } as const;
const CLIENT_SOCKETS = { ...SOCKETS, packages: /^socket\.io-client$/ } as const;
const AXIOS = { packages: /^(axios|@nestjs\/axios)$/, passes: ["stream", "body"], isGuarded: true } as const;
const BULLMQ = { packages: /^bullmq$/, serializer: JOB, isGuarded: true } as const;
const BULL = { packages: /^bull$/, serializer: JOB } as const;
const IN_FIRESTORE = {
  packages: /^(@firebase|@google-cloud)\/firestore$/,
  serializer: FIRESTORE,
  configured: { by: /\b(withConverter|ignoreUndefinedProperties)\b/, serializer: FIRESTORE_CONFIGURED },
  audience: "self",
} as const;
const CLONE = { serializer: STRUCTURED_CLONE, audience: "self" } as const;
const ELECTRON = { ...CLONE, packages: /^electron$/ } as const;
const TOKEN = { serializer: JWT, audience: "anyone", argument: 0 } as const;
const IN_SESSION = { serializer: SESSION, audience: "self" } as const;
const TRANSFORMER = {
  packages: /^(@nestjs\/)?class-transformer$/,
  serializer: CLASS_TRANSFORMER,
  audience: "self",
  unless: /enableCircularCheck|excludeExtraneousValues|excludeAll/,
} as const;

export const JSON_STRINGIFY: CallSink = {
  packages: PLATFORM,
  declared: /^JSON\.stringify$/,
  argument: 0,
  replacer: 1,
  isGuarded: true,
};

export const CALL_SINKS: readonly CallSink[] = [
  JSON_STRINGIFY,
  { packages: /^cyclesafe$/, declared: /^(stringify|stringifyStream|toXml)$/, argument: 0, serializer: GENERATED },

  { ...RESPONSE, packages: PLATFORM, declared: /^Response\.json$/, argument: 0 },
  { ...RESPONSE, packages: /^express-serve-static-core$/, declared: /^Send$/, argument: 0, isExpress: true },
  { ...RESPONSE, packages: /^next$/, declared: /^Send$/, argument: 0, passes: ["stream"] },
  { ...RESPONSE, packages: /^next$/, declared: /^NextResponse\.json$/, argument: 0 },
  { ...FASTIFY, declared: /^FastifyReply\.send$/, argument: 0 },
  { ...RESPONSE, packages: /^hono$/, declared: /^JSONRespond$/, argument: 0 },
  { ...RESPONSE, packages: REMIX, declared: /^JsonFunction$/, argument: 0 },
  { ...RESPONSE, packages: SVELTEKIT, declared: /^json$/, argument: 0 },
  { packages: LAMBDA, declared: /^Callback$|^Context\.done$/, argument: 1, audience: "client" },
  { packages: LAMBDA, declared: /^Context\.succeed$/, argument: 0, audience: "client" },
  {
    packages: /^@nestjs\/(common|websockets|microservices)$/,
    declared: /^\w+Exception$/,
    argument: 0,
    audience: "client",
  },

  { ...SERVER_SOCKETS, declared: /\.(emit|serverSideEmit)(WithAck)?$/, argument: 1 },
  { ...SERVER_SOCKETS, declared: /^(Socket|Server|Namespace)\.(send|write)$/, argument: 0 },
  { ...CLIENT_SOCKETS, declared: /\.emit(WithAck)?$/, argument: 1 },
  { ...CLIENT_SOCKETS, declared: /^Socket\.send$/, argument: 0 },

  { ...AXIOS, declared: /^(Axios\w*|HttpService)\.(post|put|patch|query)$/, argument: 1 },
  { ...AXIOS, declared: /^(Axios\w*|HttpService)\.delete$|^AxiosInstance$/, argument: 1, path: ["data"] },
  { ...AXIOS, declared: /^(Axios\w*|HttpService)\.request$|^AxiosInstance$/, argument: 0, path: ["data"] },
  { packages: /^@angular\/common$/, declared: /^HttpClient\.(post|put|patch)$/, argument: 1, passes: ["body"] },

  { ...BULLMQ, declared: /^Queue\.add$/, argument: 1 },
  { ...BULLMQ, declared: /^Queue\.addBulk$/, argument: 0, path: ["*", "data"] },
  { ...BULLMQ, declared: /^Queue\.upsertJobScheduler$/, argument: 2, path: ["data"] },
  { ...BULLMQ, declared: /^FlowProducer\.add$/, argument: 0, path: ["data"] },
  { ...BULLMQ, declared: /^Job\.update(Data|Progress)$/, argument: 0 },
  { ...BULL, declared: /^Queue\.add$/, argument: 0 },
  { ...BULL, declared: /^Queue\.add$/, argument: 1 },
  { packages: /^redis-smq$/, declared: /^ProducibleMessage\.setBody$/, argument: 0 },
  { packages: /^chrome$/, declared: /^sendMessage$|^Port\.postMessage$/, argument: 0, rest: true, audience: "self" },
  { ...IN_SESSION, packages: /^(lscache|lockr|store2?)$/, declared: /(^|\.)set$/, argument: 1 },
  { ...IN_FIRESTORE, declared: /^(add|set|update)Doc$|^(WriteBatch|Transaction)\.(set|update|create)$/, argument: 1 },
  { ...IN_FIRESTORE, declared: /^(Document|Collection)Reference\.(set|add|update|create)$/, argument: 0 },
  {
    packages: /^(json-stringify-safe|fast-safe-stringify|flatted)$/,
    declared: /^(stringify|stableStringify)$/,
    argument: 0,
    replacer: 1,
    serializer: CYCLE_SAFE_JSON,
  },
  {
    packages: /^@tanstack\/\w+-(core|query)$/,
    declared: /^use(Suspense|Infinite)?Query$|^QueryClient\.((pre)?fetchQuery|ensureQueryData)$/,
    argument: 0,
    path: ["queryKey"],
    audience: "self",
    serializer: JSON_COPY,
    configured: { by: /\bqueryKeyHashFn\b/, serializer: ANYTHING },
  },
  {
    packages: /^node$/,
    declared: /^(Process|ChildProcess|Worker)\.send$/,
    argument: 0,
    audience: "self",
    configured: { by: /\bserialization\s*:\s*["']advanced/, serializer: STRUCTURED_CLONE },
  },
  { packages: /^devalue$/, declared: /^(stringify|uneval)$/, argument: 0, replacer: 1, serializer: DEVALUE },
  { packages: /^@nestjs\/microservices$/, declared: /^Client(Proxy|Kafka\w*)\.(send|emit)$/, argument: 1 },

  { ...TOKEN, packages: /^jsonwebtoken$/, declared: /^sign$/ },
  { ...TOKEN, packages: /^@nestjs\/jwt$/, declared: /^JwtService\.sign(Async)?$/ },
  {
    ...TOKEN,
    packages: /^(hono|worktop|@fastify\/jwt)$/,
    declared: /^((Factory|JWT)\.)?sign$|^FastifyReply\.jwtSign$/,
    serializer: NATIVE,
  },
  { ...TOKEN, packages: /^jose$/, declared: /^SignJWT$/, serializer: NATIVE },
  {
    ...IN_SESSION,
    packages: /^(@fastify\/(secure-)?session|@remix-run\/.+|react-router)$/,
    declared: /Session(Object)?\.(set|flash)$/,
    argument: 1,
  },

  { ...TRANSFORMER, declared: /^(instanceTo(Plain|Instance)|classTo(Plain|Class)|serialize)$/, argument: 0 },
  { ...TRANSFORMER, declared: /^plainTo(Instance|Class)$/, argument: 1 },

  { ...CLONE, packages: PLATFORM, declared: /(^|\.)(structuredClone|postMessage)$/, argument: 0 },
  { ...CLONE, packages: /^(piscina|tinypool)$/, declared: /^(Piscina|Tinypool)$/, argument: 0, path: ["workerData"] },
  { ...CLONE, packages: /^(piscina|tinypool)$/, declared: /^(Piscina|Tinypool)\.run$/, argument: 0 },
  {
    ...CLONE,
    packages: /^(pouchdb-core|dexie)$/,
    declared: /^(Database|Table)\.(put|post|add|bulk(Docs|Add|Put))$/,
    argument: 0,
  },
  { ...CLONE, packages: PLATFORM, declared: /^Worker$/, argument: 1, path: ["workerData"] },
  { ...CLONE, packages: PLATFORM, declared: /^(History\.(push|replace)State|IDBObjectStore\.(add|put))$/, argument: 0 },
  {
    ...ELECTRON,
    declared: /^(IpcRenderer|WebContents|WebFrameMain)\.(send(Sync|ToHost)?|invoke)$/,
    argument: 1,
    rest: true,
  },
  { ...ELECTRON, declared: /^IpcMain\w*Event\.reply$/, argument: 1, rest: true },
  { ...ELECTRON, declared: /^(MessagePortMain|UtilityProcess|ParentPort)\.postMessage$/, argument: 0 },
];

/** A function of a library that takes a handler, and serializes what the handler returns. */
export interface HandlerSink extends SinkRow {
  readonly declared: RegExp;
  readonly label: string;
}

export const FASTIFY_ROUTE: HandlerSink = {
  ...FASTIFY,
  declared: /^RouteShorthandMethod$|^FastifyInstance\.route$/,
  label: "Fastify",
};

export const HANDLER_SINKS: readonly HandlerSink[] = [
  FASTIFY_ROUTE,
  { ...BULLMQ, declared: /^Worker$/, label: "BullMQ" },
  { ...BULL, declared: /^Queue\.process$/, label: "Bull" },
  { packages: /^firebase-functions$/, declared: /(^|\.)onCall$/, label: "Firebase", audience: "client" },
  { packages: /^zustand$/, declared: /^Persist$/, label: "persist()", audience: "self", unless: /partialize|replacer/ },
  { ...ELECTRON, declared: /^IpcMain\w*\.handle(Once)?$/, label: "Electron" },
  {
    packages: /^(h3|nitro(pack)?)$/,
    declared: /^define(Cached)?(Event)?Handler$/,
    label: "Nitro",
    audience: "client",
    passes: ["stream", "error", "body"],
  },
  {
    packages: /^nuxt$/,
    declared: /^([uU]se(Lazy)?AsyncData|useState)$/,
    label: "Nuxt",
    audience: "client",
    serializer: DEVALUE,
    configured: { by: /\bdefinePayloadReducer\(/, serializer: DEVALUE_WITH_CLASSES },
  },
  {
    packages: /^@trpc\/server$/,
    declared: /^ProcedureBuilder\.(query|mutation)$/,
    label: "tRPC",
    audience: "client",
    unless: /\boutput\b/,
    configured: { at: /\binitTRPC\b/, by: /\binitTRPC\b[^]*\btransformer\b/, serializer: SUPERJSON },
  },
];

/** A function that a framework finds by its name or takes by its type, and whose result it serializes. */
export interface ExportSink extends SinkRow {
  readonly label: string;
  /** Its name as an export of a file that imports one of the packages, or whose path is one of `files`. */
  readonly names: readonly string[];
  readonly files?: RegExp;
  /** Only `files` count, since other files export the same names to another end. */
  readonly onlyInFiles?: boolean;
  /** The package that has to be installed for `files` to mean anything. */
  readonly framework?: string;
  /** The function types that make it a sink under any name. */
  readonly declared?: RegExp;
}

const ROUTE_MODULE = { names: ["loader", "action"], audience: "client", passes: ["body"] } as const;

export const EXPORT_SINKS: readonly ExportSink[] = [
  {
    packages: /^next$/,
    label: "Next.js",
    names: ["getServerSideProps", "getStaticProps"],
    files: /\/pages\//,
    framework: "next",
    declared: /^Get(ServerSide|Static)Props$/,
    serializer: NEXT_PROPS,
    audience: "client",
    path: ["props"],
  },
  {
    packages: SVELTEKIT,
    label: "SvelteKit",
    names: ["load", "actions"],
    files: /\/\+(page|layout)\.server\.\w+$/,
    onlyInFiles: true,
    declared: /^(ServerLoad|Action)$/,
    serializer: DEVALUE,
    configured: { by: /\bexport const transport\b/, serializer: DEVALUE_WITH_CLASSES },
    audience: "client",
    passes: ["body"],
  },
  {
    ...ROUTE_MODULE,
    packages: /^@remix-run\/(node|cloudflare|deno|react|server-runtime)$/,
    label: "Remix",
    files: /\/app\/(routes\/|root\.)/,
    framework: "@remix-run/react",
    configured: { by: /_singleFetch\s*:\s*true/, serializer: TURBO_STREAM },
  },
  {
    ...ROUTE_MODULE,
    packages: /^react-router$/,
    label: "React Router",
    files: /\/app\/(routes\/|root\.)/,
    framework: "@react-router/dev/routes",
    serializer: TURBO_STREAM,
  },
  { packages: LAMBDA, label: "Lambda", names: ["handler", "lambdaHandler"], declared: /^Handler$/, audience: "client" },
];

/** A property that serializes what is assigned to it. */
export interface PropertySink extends SinkRow {
  readonly label: string;
  /**
   * The property's name, as `body` in `ctx.body = …`. A pattern matches the object's name instead, as in
   * `req.session.user = …`.
   */
  readonly name: string | RegExp;
}

export const PROPERTY_SINKS: readonly PropertySink[] = [
  { ...RESPONSE, packages: /^koa$/, name: "body", label: "Koa", passes: ["stream", "body"] },
  { ...ELECTRON, name: "returnValue", label: "Electron" },
  {
    ...IN_SESSION,
    packages: /^(express-session|cookie-session|iron-session|koa-session|@fastify\/session)$/,
    name: /session$/i,
    label: "the session store",
  },
];

/** Decorators of methods whose result is serialized. */
export const NEST_ROUTES = {
  packages: /^@nestjs\/(common|websockets|microservices)$/,
  names: ["Get", "Post", "Put", "Patch", "Delete", "All", "Options", "Search", "Sse"],
  /** Those outside HTTP, which a global interceptor may not reach. */
  messages: ["SubscribeMessage", "MessagePattern"],
} as const;
