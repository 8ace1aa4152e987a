import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { instanceToPlain } from "class-transformer";
import * as devalue from "devalue";
import fastJsonStringify from "fast-json-stringify";
import fastSafeStringify from "fast-safe-stringify";
import * as flatted from "flatted";
import safeStableStringify from "safe-stable-stringify";
import superjson from "superjson";
import { DataSource } from "typeorm";
import { jsonSchemaOf, library, staffOf } from "./data.mjs";

export const OURS = "cyclesafe";
export const NATIVE = "JSON.stringify";
export const COMPILED = ["typia", "fast-json-stringify"];

/** The cases that are also run in a bundle and on Bun. */
export const MAIN_CASES = "^(3 rows, Dates|200 rows, Dates|200 rows|20,000 rows, Dates)$";

/** Peers that write the very same text. typia moves optional fields to the front. */
function sameText(ours, peers) {
  for (const [name, peer] of Object.entries(peers)) {
    const [theirs, own] = [peer(), ours()];
    const isReordered =
      name === "typia" && theirs.length === own.length && isDeepStrictEqual(JSON.parse(theirs), JSON.parse(own));
    assert.ok(theirs === own || isReordered, `${name} writes other text`);
  }
  return { [OURS]: ours, ...peers };
}

/** Peers that mark a loop in their own way, and so can only be held to the rest of each row. */
function cutting(graph, loopFree) {
  const peers = {
    "fast-safe-stringify": () => fastSafeStringify(graph),
    "safe-stable-stringify": () => safeStableStringify(graph),
    "class-transformer": () => JSON.stringify(instanceToPlain(graph, { enableCircularCheck: true })),
  };
  for (const peer of Object.values(peers)) assertSameRows(peer(), JSON.stringify(loopFree));
  return peers;
}

function assertSameRows(...texts) {
  assert.deepEqual(...texts.map((text) => JSON.parse(text).staff.map((row) => ({ ...row, department: null }))));
}

/** Each case makes its data when it is run, and gives the contenders. */
export function casesOf({ ours, typias, ...entities }) {
  const keyed = (name, kind, size, { worldNames, withCutting } = {}) => ({
    name,
    prepare() {
      const { graph, loopFree } = staffOf(kind, size, { worldNames });
      const compiled = fastJsonStringify(jsonSchemaOf(loopFree));
      const peers = {
        [NATIVE]: () => JSON.stringify(loopFree),
        typia: () => typias[kind](loopFree),
        "fast-json-stringify": () => compiled(loopFree),
      };
      return { ...sameText(() => ours[kind](graph), peers), ...(withCutting && cutting(graph, loopFree)) };
    },
  });

  const againstNative = (name, kind, write) => ({
    name,
    prepare() {
      const { graph, loopFree } = staffOf(kind, 200);
      return sameText(() => write(graph), { [NATIVE]: () => JSON.stringify(loopFree) });
    },
  });

  const preserved = (name, kind, write) => ({
    name,
    prepare() {
      const { graph, loopFree } = staffOf(kind, 200);
      assertSameRows(write(graph).replace(/"\$id":"\d+",/g, ""), JSON.stringify(loopFree));
      const peers = Object.entries({ flatted, devalue, superjson }).map(([peer, library]) => {
        const { staff } = library.parse(library.stringify(graph));
        assert.equal(staff[199].department.staff[0].email, graph.staff[0].email);
        return [peer, () => library.stringify(graph)];
      });
      return { [OURS]: () => write(graph), ...Object.fromEntries(peers) };
    },
  });

  /** Both sides end with UTF-8, which native code makes in one piece. */
  const streamed = (name, kind, sides) => ({
    name,
    isAsync: true,
    async prepare() {
      const [open, value] = sides(staffOf(kind, 20_000));
      assert.ok((await new Response(open()).text()) === JSON.stringify(value), "the stream has other text");
      return {
        [OURS]: () => open().pipeTo(new WritableStream()),
        [NATIVE]: () => new TextEncoder().encode(JSON.stringify(value)),
      };
    },
  });

  const fromIterator = ({ loopFree }) => {
    for (const row of loopFree.staff) row.department = undefined;
    return [() => ours.rows(loopFree.staff.values()), loopFree.staff];
  };

  const withTypeOrm = (name, contenders) => ({
    name,
    async prepare() {
      const { DepartmentEntity, EmployeeEntity } = entities;
      const { loopFree } = staffOf("dates", 200);
      const source = new DataSource({ type: "sqljs", entities: [DepartmentEntity, EmployeeEntity], synchronize: true });
      const { manager } = await source.initialize();
      await manager.save(DepartmentEntity, structuredClone(loopFree));
      const [entity] = await manager.find(DepartmentEntity, {
        relations: { staff: true },
        order: { staff: { id: "ASC" } },
      });
      for (const employee of entity.staff) employee.department = entity;
      await source.destroy();
      return contenders(entity, loopFree);
    },
  });

  return [
    keyed("3 rows, Dates", "dates", 3),
    keyed("200 rows, Dates", "dates", 200, { withCutting: true }),
    keyed("20,000 rows, Dates", "dates", 20_000),
    keyed("3 rows", "plain", 3),
    keyed("200 rows", "plain", 200, { withCutting: true }),
    keyed("20,000 rows", "plain", 20_000),
    keyed("200 rows, floats", "floats", 200),
    keyed("200 rows, long text with escapes", "prose", 200),
    keyed("200 rows, long text without escapes", "article", 200),
    keyed("200 rows, non-ASCII names", "plain", 200, { worldNames: true }),
    againstNative("200 rows with an untyped column", "untyped", ours.untyped),
    againstNative("200 rows, relations: 2", "plain", ours.shortened),
    {
      name: "many-to-many, 500 books and 100 tags",
      prepare() {
        const books = library(500, 100);
        const loopFree = JSON.parse(ours.books(books));
        return sameText(() => ours.books(books), { [NATIVE]: () => JSON.stringify(loopFree) });
      },
    },
    preserved("preserve, 200 rows", "plain", ours.preserved),
    preserved("preserve, 200 rows, Dates", "dates", ours.preservedDates),
    withTypeOrm("200 TypeORM rows, Dates", (entity, loopFree) =>
      sameText(() => ours.entity(entity), { [NATIVE]: () => JSON.stringify(loopFree) }),
    ),
    // This file is not compiled, so its `JSON.stringify` is the one that `res.json` calls.
    withTypeOrm("res.json(entity), 200 rows, Dates", (entity, loopFree) =>
      sameText(() => JSON.stringify(entity), { [NATIVE]: () => JSON.stringify(loopFree) }),
    ),
    withTypeOrm("toPlain<View>, 200 rows", (entity) => {
      const staff = entity.staff.map((row) => Object.assign(new entities.ExcludingEmployee(), row));
      const theirs = Object.assign(new entities.DepartmentEntity(), entity, { staff });
      assert.equal(JSON.stringify(ours.view(entity)), JSON.stringify(instanceToPlain(theirs)));
      return { [OURS]: () => ours.view(entity), "class-transformer": () => instanceToPlain(theirs) };
    }),
    streamed("stream, 20,000 rows, Dates", "dates", ({ graph, loopFree }) => [() => ours.stream(graph), loopFree]),
    streamed("stream, 20,000 rows", "plain", ({ graph, loopFree }) => [() => ours.stream(graph), loopFree]),
    streamed("stream from an iterator, 20,000 rows, Dates", "dates", fromIterator),
    streamed("stream from an iterator, 20,000 rows", "plain", fromIterator),
  ];
}
