// parse against class-transformer, flatted and superjson, each reading its own text of one graph.
// Run `npm run build` first.
import assert from "node:assert/strict";
import os from "node:os";
import "reflect-metadata";
import { plainToInstance, Type } from "class-transformer";
import * as flatted from "flatted";
import superjson from "superjson";
import { run } from "../test/support/compile.js";
import { micro, race } from "./measure.mjs";
import { departmentOf, library } from "./speed/data.mjs";

const TARGETS = { "class-transformer": 3, flatted: 1, superjson: 1 };
const ROWS = {
  plain: "",
  dates: "hiredAt!: Date; updatedAt!: Date;",
  floats: "salary!: number; rating!: number; latitude!: number; longitude!: number;",
  prose: "biography!: string;",
  union: "",
};

const kindOf = (name, declarations, root) => `export namespace ${name} {
  ${declarations}
  export const write = (value: ${root}, cycles: CyclePolicy) => stringify(value, { cycles });
  export const read = (text: string) => parse<${root}>(text);
}`;
const app = run(`
  import { type CyclePolicy, parse, stringify } from "cyclesafe";
  ${Object.entries(ROWS)
    .map(([name, fields]) =>
      kindOf(
        name,
        `export class Department { id!: number; name!: string; staff!: Employee[] }
        export class Employee {
          id!: number; name!: string; email!: string; age!: number; active!: boolean; ${fields} 
          department!: Department${name === "union" ? " | string" : ""};
        }`,
        "Department",
      ),
    )
    .join("\n")}
  ${kindOf(
    "books",
    `export class Book { id!: number; title!: string; tags!: Tag[] }
    export class Tag { id!: number; label!: string; books!: Book[] }`,
    "Book[]",
  )}
`);

const decorate = (owner, fields) =>
  Object.entries(fields).forEach(([name, type]) => Type(() => type)(owner.prototype, name));
for (const { Department, Employee } of Object.keys(ROWS).map((name) => app[name])) {
  decorate(Department, { staff: Employee });
  decorate(Employee, { department: Department, hiredAt: Date, updatedAt: Date });
}
decorate(app.books.Book, { tags: app.books.Tag });
decorate(app.books.Tag, { books: app.books.Book });

const CASES = [
  ["3 rows", "plain", 3],
  ["200 rows", "plain", 200],
  ["20,000 rows", "plain", 20_000],
  ["200 rows, Dates", "dates", 200],
  ["200 rows, floats", "floats", 200],
  ["200 rows, long text", "prose", 200],
  ["200 rows, a union of an object", "union", 200],
  ["100 books, 50 tags", "books", 100],
];

/** Fails unless the copy has the graph's loop. */
function checkLoop(copy) {
  const [owner, members] = Array.isArray(copy) ? [copy[0], copy[0].tags[0].books] : [copy, [copy.staff[1].department]];
  assert.ok(members.includes(owner));
}

const peers = Object.keys(TARGETS);
console.log(`Node ${process.version}, ${os.cpus()[0].model}\n`);
console.log(`| case | cycles | parse | ${peers.join(" | ")} | JSON.parse alone |\n${"| --- ".repeat(7)}|`);
for (const [name, kind, size] of CASES) {
  const { write, read, Department, Book } = app[kind];
  const graph = kind === "books" ? library(size, 50) : departmentOf(kind === "union" ? "plain" : kind, size).graph;
  const flat = (text) => Buffer.from(text).toString();
  const [key, preserve] = [flat(write(graph, "key")), flat(write(graph, "preserve"))];
  // Without `dedupe`, superjson's text of a many-to-many graph grows exponentially.
  const deduping = new superjson({ dedupe: true });
  const [flattedText, superText] = [flat(flatted.stringify(graph)), flat(deduping.stringify(graph))];
  const contenders = {
    key: () => read(key),
    preserve: () => read(preserve),
    // It has no form for a loop, so it reads the text with keys, and leaves them stubs.
    "class-transformer": () => plainToInstance(Department ?? Book, JSON.parse(key)),
    flatted: () => flatted.parse(flattedText),
    superjson: () => deduping.parse(superText),
    native: () => JSON.parse(key),
  };
  for (const reader of ["key", "preserve", "flatted", "superjson"]) checkLoop(contenders[reader]());
  for (const reader of ["key", "preserve"]) assert.equal(write(contenders[reader](), "preserve"), preserve);
  assert.ok([contenders["class-transformer"]()].flat()[0] instanceof (Department ?? Book));

  const times = race(contenders, { rounds: 9 });
  for (const cycles of ["key", "preserve"]) {
    const ratio = (peer) => {
      const value = times[peer] / times[cycles];
      return `${value.toFixed(value < 1 ? 2 : 1)}×${value < (TARGETS[peer] ?? 0) ? " (missed)" : ""}`;
    };
    console.log(`| ${name} | ${cycles} | ${micro(times[cycles])} | ${[...peers, "native"].map(ratio).join(" | ")} |`);
  }
}
