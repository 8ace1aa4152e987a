import ts from "typescript";
import { ancestorFrom } from "../analysis/compiler/symbols.js";
import { LIBRARIES } from "../analysis/libraries/index.js";
import type { Library, Maker } from "../analysis/libraries/library.js";
import { memoize } from "../shared/memo.js";
import { type Part, typesOf } from "../sinks/parts.js";
import { isDeclaredAs } from "../sinks/syntax.js";

/** A library's call whose result has a known origin. Those of ORMs are in their own files. */
export interface MakerRow extends Omit<Maker, "gives"> {
  readonly packages: RegExp;
  readonly library?: Library;
  readonly gives:
    | Maker["gives"]
    /** JSON from outside. */
    | "parsed"
    /** Its first argument as it is (`Object.freeze`), or awaited (`Promise.all`). */
    | "argument"
    | "settled"
    /** One element of the list that it is called on. */
    | "element"
    /** What its callback returns: for each element (`map`), or once (`transaction`). */
    | "mapped"
    | "called"
    /** A copy of its argument by `toPlain`, `instanceToPlain` or `plainToInstance`, in that order. */
    | "generated"
    | "exposed"
    | "retyped"
    | "proxy";
}

const LANGUAGE = /^typescript$/;
const SQL =
  /^(pg|pg-promise|mysql2?|mariadb|mssql|sqlite|better-sqlite3|@electric-sql\/pglite|@neondatabase\/serverless)$/;
const TRANSFORMER = /^(@nestjs\/)?class-transformer$/;

const MAKERS: readonly MakerRow[] = [
  { packages: LANGUAGE, declared: /^JSON\.parse$/, gives: "parsed" },
  { packages: /^(typescript|undici-types)$/, declared: /^Body(Mixin)?\.json$/, gives: "parsed" },
  { packages: /^@angular\/common$/, declared: /^HttpClient\./, gives: "parsed" },
  { packages: /^hono$/, declared: /^HonoRequest\.(json|valid)$/, gives: "parsed" },
  { packages: /^(h3|ofetch)$/, declared: /^(readBody|\$Fetch)$/, gives: "parsed" },
  {
    packages: SQL,
    declared: /\.(query|execute|one|oneOrNone|many|manyOrNone|any)$|^(Statement|Database)\.(get|all)$/,
    gives: "selected",
  },
  {
    packages: LANGUAGE,
    declared: /^(Readonly)?Array\.(filter|slice|sort|toSorted|reverse|toReversed)$|^Promise\.finally$/,
    gives: "same",
  },
  { packages: LANGUAGE, declared: /^(Readonly)?Array\.(find|findLast|at|pop|shift)$/, gives: "element" },
  { packages: LANGUAGE, declared: /^(Readonly)?Array\.map$/, gives: "mapped" },
  { packages: LANGUAGE, declared: /^Promise(Like)?\.(then|catch)$/, gives: "then" },

  { packages: LANGUAGE, declared: /^PromiseConstructor\.(resolve|all)$/, gives: "settled" },
  { packages: /^rxjs$/, declared: /^(first|last)ValueFrom$|^from$/, gives: "settled" },
  { packages: LANGUAGE, declared: /^ObjectConstructor\.freeze$/, gives: "argument" },
  { packages: LANGUAGE, declared: /^ObjectConstructor\.assign$/, gives: "saved" },
  {
    packages: /^(@remix-run\/.+|react-router|@sveltejs\/kit)$/,
    declared: /^(data|defer|DeferFunction)$/,
    gives: "argument",
  },
  { packages: /./, declared: /\.(\$?transaction|transactional)$/, gives: "called" },
  { packages: /^cyclesafe$/, declared: /^toPlain$/, gives: "generated" },
  { packages: TRANSFORMER, declared: /^(instance|class)ToPlain$/, gives: "exposed" },
  { packages: TRANSFORMER, declared: /^plainTo(Instance|Class)$/, gives: "retyped" },
  { packages: /^@vue\/reactivity$/, declared: /^(reactive|ref|readonly)$/, gives: "proxy" },
  ...LIBRARIES.flatMap((library) =>
    (library.makers ?? []).map((row) => ({ packages: library.packages, ...row, library })),
  ),
];

export const makersOf = memoize((signature: ts.Node): readonly MakerRow[] =>
  MAKERS.filter((row) => isDeclaredAs(signature, row)),
);

/** Properties that hold parsed JSON, whatever type the caller has given them. */
const PARSED_PROPERTIES = [
  { packages: /^axios$/, name: "data", owner: "AxiosResponse" },
  { packages: /^express-serve-static-core$/, name: "body", owner: "Request" },
  { packages: /^fastify$/, name: "body", owner: "FastifyRequest" },
  { packages: /^next$/, name: "body", owner: "NextApiRequest" },
  { packages: /^bullmq$/, name: "data", owner: "Job" },
];

/** Whether the path leads through one of those properties, as `req.body.user` does. */
export function parsedPropertyIn(
  checker: ts.TypeChecker,
  { node, path, waits }: Pick<Part, "node" | "path" | "waits">,
): boolean {
  return path.some((step, at) =>
    PARSED_PROPERTIES.some(
      ({ packages, name, owner }) =>
        name === step &&
        typesOf(checker, { node, waits, path: path.slice(0, at) }).some((holder) =>
          ancestorFrom(checker, holder.getNonNullableType(), packages, [owner]),
        ),
    ),
  );
}
