import { expect, it } from "vitest";
import { describeWithoutQueries, runFixture, written } from "./support.js";

const { as, load } = runFixture("drizzle", {
  books: `Loaded["books"]`,
  joined: `Loaded["joined"]`,
  nested: `Loaded["nested"]`,
  nameless: `Loaded["nameless"]`,
  author: "Author",
  withoutId: `Omit<Author, "id">`,
  names: `Pick<Author, "name">[]`,
});
const queries = [];
const loaded = await load(queries);
const ann = { id: 1, name: "Ann", born: "1970-01-01T00:00:00.000Z", settings: { theme: "dark" } };

describeWithoutQueries("Drizzle", queries, loaded.close, () => {
  it.each(["books", "unknown"])("writes a bigint, a numeric and bytes as %s", async (type) => {
    expect(() => JSON.stringify(loaded.books)).toThrow("BigInt");
    expect(await written(as[type], loaded.books)).toEqual([
      { id: 1, authorId: 1, sales: "18446744073709551616", price: "1.50", cover: "aGk=" },
    ]);
  });

  it("writes joins and nested rows, and obeys a tag on a column", async () => {
    expect(await written(as.joined, loaded.joined)).toEqual([{ authors: ann, books: null }]);
    expect(await written(as.nested, loaded.nested)).toEqual([{ ...ann, books: [{ id: 1, author: ann }] }]);
  });

  it("keeps the tag in every type that is computed from the table", async () => {
    expect(await written(as.author, loaded.nested[0])).toEqual(ann);
    expect(await written(as.withoutId, loaded.nested[0])).toEqual({ ...ann, id: undefined });
    expect(await written(as.nameless, loaded.nameless)).toEqual([{ ...ann, name: undefined }]);
  });

  it("writes views, and obeys relations", async () => {
    expect(await written(as.names, loaded.nested)).toEqual([{ name: "Ann" }]);
    expect(await written(as.nested, loaded.nested, { relations: "none" })).toEqual([ann]);
    expect(await written(as.nested, loaded.nested, { relations: "keys" })).toEqual([{ ...ann, books: [{ id: 1 }] }]);
  });
});
