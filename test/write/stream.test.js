import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { compile } from "../support/compile.js";
import { textOf } from "../support/graphs.js";

const { load } = compile(`
  import type { Readable } from "node:stream";
  import { stringify, stringifyStream, type StringifyOptions } from "cyclesafe";
  interface Row { id: number; name?: string; /** @serialize ignore */ hash?: string; parent?: Row; children?: Row[] }
  export const rows = (source: AsyncIterable<Row> | Iterable<Row>, options?: StringifyOptions) => stringifyStream(source, options);
  export const untyped = (source: Readable) => stringifyStream(source);
  export const list = (value: Row[], options?: StringifyOptions) => stringifyStream(value, options);
  export const text = (value: Row[], options?: StringifyOptions) => stringify(value, options);
`);
const app = load();

function counted(count, make = (id) => ({ id, name: "é😀<", hash: "secret" })) {
  const state = { made: 0, closed: false };
  state.rows = (async function* () {
    try {
      while (state.made < count) yield await make(state.made++);
    } finally {
      state.closed = true;
    }
  })();
  return state;
}

it.each([{}, { indent: 2 }, { html: true }, { cycles: "preserve" }, { cycles: "preserve", arrays: "wrapped" }])(
  "writes rows as one array under %j, in chunks of whole characters",
  async (options) => {
    for (const count of [0, 1, 9000]) {
      const all = await Readable.from(counted(count).rows).toArray();
      for (const stream of [
        app.rows(counted(count).rows, options),
        app.rows(all.values(), options),
        app.list(all, options),
      ]) {
        const chunks = await Readable.fromWeb(stream).toArray();
        const decoded = chunks.map((chunk) => new TextDecoder("utf-8", { fatal: true }).decode(chunk));
        expect(decoded.join("") === app.text(all, options)).toBe(true);
        expect(chunks.length > 1).toBe(count > 1);
      }
    }
  },
);

it("takes a Node stream of objects", async () => {
  expect(await textOf(app.untyped(Readable.from([{ id: 1 }, { id: 2n }])))).toBe('[{"id":1},{"id":"2"}]');
});

it("writes each row as its own document, except under preserve", async () => {
  const parent = { id: 0, children: [] };
  parent.children.push({ id: 1, parent }, { id: 2, parent });
  const alone = parent.children.map((child) => app.text([child]).slice(1, -1));
  expect(await textOf(app.rows(parent.children.values()))).toBe(`[${alone}]`);
  expect(await textOf(app.rows(parent.children.values(), { cycles: "preserve" }))).toBe(
    app.text(parent.children, { cycles: "preserve" }),
  );
});

it("reads no further than its reader, and closes the source when cancelled", async () => {
  const source = counted(Infinity);
  const reader = app.rows(source.rows).getReader();
  await sleep(5);
  expect(source.made).toBe(0);
  await reader.read();
  const { made } = source;
  await sleep(30);
  expect(source.made).toBe(made);
  expect(made).toBeLessThan(5000);
  await reader.cancel();
  expect(source).toMatchObject({ made, closed: true });
});

it("pauses inside a large element that follows small ones", async () => {
  let read = 0;
  const child = (id) => Object.defineProperty({ id }, "name", { enumerable: true, get: () => (read++, "child") });
  const rows = [{ id: 1 }, { id: 2 }, { id: 3, children: Array.from({ length: 50_000 }, (_, id) => child(id)) }];
  for (const stream of [app.list(rows), app.rows(rows.values())]) {
    read = 0;
    const reader = stream.getReader();
    expect((await reader.read()).value.length).toBeLessThan(70_000);
    expect(read).toBeLessThan(5000);
    await reader.cancel();
  }
});

it("sends the rows that it has while the source waits", async () => {
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const reader = app.rows(counted(2, (id) => (id === 0 ? { id } : gate)).rows).getReader();
  const read = async () => new TextDecoder().decode((await reader.read()).value);
  expect(await read()).toBe('[{"id":0}');
  release({ id: 1 });
  expect(await read()).toBe(',{"id":1}]');
});

it("keeps streams and other calls apart", async () => {
  const make = (name) => Array.from({ length: 9000 }, (_, id) => ({ id, name }));
  const texts = await Promise.all(
    ["a", "é"].map((name) => textOf(app.rows(counted(9000, (id) => (app.text([{ id }]), { id, name })).rows))),
  );
  expect(texts[0] === JSON.stringify(make("a")) && texts[1] === JSON.stringify(make("é"))).toBe(true);
});

it("errors when the source, a row or a limit fails", async () => {
  const cause = new Error("connection lost");
  const failing = counted(9, (id) => (id < 3 ? { id } : Promise.reject(cause)));
  await expect(textOf(app.rows(failing.rows))).rejects.toMatchObject({ code: "read", path: "$[3]", cause });

  const broken = counted(9, (id) => Object.defineProperty({ id }, "name", { get: () => (id === 2 ? null.name : "") }));
  await expect(textOf(app.rows(broken.rows))).rejects.toMatchObject({ code: "read", path: "$[2].name" });
  expect(broken.closed).toBe(true);

  for (const limit of [{ maxItems: 5000 }, { maxLength: 100_000 }]) {
    await expect(textOf(app.rows(counted(Infinity).rows, limit))).rejects.toMatchObject({ code: "limit" });
  }
});

it("pipes into a Node response, which a failure aborts", async () => {
  const server = createServer((request, response) => {
    const source = counted(9000, (id) =>
      request.url === "/fail" && id === 8000 ? Promise.reject(new Error("lost")) : { id },
    );
    pipeline(app.rows(source.rows), response).catch(() => {});
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const get = async (url) => (await fetch(`http://127.0.0.1:${server.address().port}${url}`)).text();
  try {
    expect(JSON.parse(await get("/"))).toHaveLength(9000);
    await expect(get("/fail")).rejects.toThrow();
  } finally {
    server.close();
    server.closeAllConnections();
  }
});
