import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";

const require = createRequire(import.meta.url);
const { BSON, ObjectId, Decimal128 } = require("bson");
const { isSerializableProps } = require("next/dist/lib/is-serializable-props");

const app = run(`
  import { stringify, toPlain, type PlainOptions, type StringifyOptions } from "cyclesafe";
  import type { Decimal128, ObjectId } from "bson";

  interface Company { id: number; name: string }
  interface Department { id: number; name: string; address: { city: string }; company: Company; staff: Employee[] }
  interface Employee { id: number; name: string; note: string | null; salary: number; department: Department }
  export const department = (value: Department, options?: StringifyOptions) => stringify(value, options);
  export const page = (value: Department, options?: StringifyOptions) => stringify({ items: [value], total: 1 }, options);

  interface EmployeeDto { id: number; name: string; department: DepartmentDto }
  interface DepartmentDto { id: number; staff: EmployeeDto[] }
  export const views = (value: Employee) => [
    stringify<Pick<Employee, "name" | "id">>(value),
    stringify<Omit<Employee, "salary" | "department"> & { department: Pick<Department, "name"> }>(value),
    stringify<EmployeeDto>(value),
    JSON.stringify(toPlain<EmployeeDto>(value)),
    stringify<Pick<Employee, "name" | "department">>(value, { relations: "keys" }),
  ];

  interface Notes { a: string | null; list: (string | null)[]; byKey: Record<string, null>; meta: any }
  export const notes = (value: Notes, options: StringifyOptions) => stringify(value, options);

  export class Doc {
    _id!: ObjectId; price!: Decimal128; at!: Date; count!: bigint; data!: Uint8Array; note?: string;
    tags!: Set<string>; self!: Doc;
  }
  export const plain = (value: Doc, options?: PlainOptions) => toPlain(value, options);
`);

const department = { id: 1, name: "R&D", address: { city: "Oslo" }, company: { id: 9, name: "Acme" }, staff: [] };
const employee = { id: 2, name: "Ada", note: null, salary: 5, department };
department.staff.push(employee);

it("writes only a view's fields, at every level", () => {
  const dto = '{"id":2,"name":"Ada","department":{"id":1,"staff":[{"id":2}]}}';
  expect(app.views(employee)).toEqual([
    '{"id":2,"name":"Ada"}',
    '{"id":2,"name":"Ada","note":null,"department":{"name":"R&D"}}',
    dto,
    dto,
    '{"name":"Ada","department":{"id":1}}',
  ]);
});

describe("relations", () => {
  const own = '"id":1,"name":"R&D","address":{"city":"Oslo"}';

  it.each([
    ["none", `{${own}}`],
    [0, `{${own}}`],
    ["keys", `{${own},"company":{"id":9},"staff":[{"id":2}]}`],
    [1, `{${own},"company":{"id":9,"name":"Acme"},"staff":[{"id":2,"name":"Ada","note":null,"salary":5}]}`],
    [2, app.department(department)],
  ])("%j", (relations, expected) => {
    expect(app.department(department, { relations })).toBe(expected);
  });

  it("does not count an envelope", () => {
    expect(app.page(department, { relations: "none" })).toBe(`{"items":[{${own}}],"total":1}`);
  });
});

it("omits null fields, but not elements or entries", () => {
  const value = { a: null, list: [null], byKey: { a: null }, meta: { b: null } };
  expect(app.notes(value, { nulls: "omit" })).toBe('{"list":[null],"byKey":{"a":null},"meta":{}}');
});

it.each([0, 1, 4, 20, -1, 2.7, NaN, "", "\t", "→ a long indent"])("indents by %j as JSON.stringify does", (indent) => {
  const value = { a: "é", list: [], byKey: {}, meta: [{ b: [1, {}] }, "x".repeat(20_000), [[]]] };
  expect(app.notes(value, { indent })).toBe(JSON.stringify(value, null, indent));
});

it("escapes what is unsafe in a script element", () => {
  const value = { a: "</script><!-- & \u2028\u2029", meta: { "<b>": 1 } };
  const json = app.notes(value, { html: true });
  expect(json).not.toMatch(/[<>&\u2028\u2029]/);
  expect(JSON.parse(json)).toEqual(value);
});

it("gives wrapped arrays an identity", () => {
  const list = ["a"];
  expect(app.notes({ list, meta: list }, { cycles: "preserve", arrays: "wrapped" })).toBe(
    '{"$id":"1","list":{"$id":"2","$values":["a"]},"meta":{"$ref":"2"}}',
  );
});

it.each([{ cycles: "ignore" }, { maxDepth: -1 }, { relations: 1.5 }, { cycle: "key" }])("refuses %j", (options) => {
  expect(thrownBy(() => app.notes({}, options))).toMatchObject({
    code: "invalid",
    message: expect.stringContaining(Object.keys(options)[0]),
  });
});

describe("toPlain", () => {
  const doc = Object.assign(new app.Doc(), {
    _id: new ObjectId("0123456789abcdef01234567"),
    price: Decimal128.fromString("1.50"),
    at: new Date(5),
    count: 2n ** 60n,
    data: Buffer.from("hi"),
    tags: new Set(["a"]),
  });
  doc.self = doc;

  it("keeps native values for BSON", () => {
    const stored = BSON.serialize(app.plain(doc, { dates: "native" }));
    const { _id, price, at, count, data } = doc;
    expect(BSON.deserialize(stored, { useBigInt64: true, promoteBuffers: true })).toEqual({
      _id,
      price,
      at,
      count,
      data,
      tags: ["a"],
      self: { _id },
    });
  });

  it("passes Next.js's check of props", () => {
    expect(() => isSerializableProps("/", "getServerSideProps", { doc })).toThrow();
    expect(isSerializableProps("/", "getServerSideProps", { doc: app.plain(doc) })).toBe(true);
    expect(app.plain(doc).self).toEqual({ _id: "0123456789abcdef01234567" });
  });
});
