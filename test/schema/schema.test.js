import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { declare, drawGraph, schemas } from "../support/random-types.js";
import { compileTypes } from "../read/support.js";

const RANDOM = fc.sample(schemas(), { seed: 11, numRuns: 14 });

const { as, Circle, Ring } = compileTypes(
  `interface Department { id: number; name: string; staff: Employee[] }
  interface Employee {
    id: number;
    /** @serialize name=hired_at */ hiredAt: Date;
    role: "clerk" | "manager";
    salary: bigint | null;
    photo?: Uint8Array;
    /** @serialize ignore */ secret: string;
    /** @serialize input-only */ password: string;
    department: Department;
    /** @serialize ref=bare */ mentor?: Employee;
  }
  /** @serializable subtypes=Circle */
  abstract class Shape { color = "red" }
  export class Circle extends Shape { radius = 1 }
  /** @serializable */
  export class Ring extends Circle { hole = 0.5 }
  const seconds = { encode: (date: Date) => date.getTime() / 1000, decode: (count: number) => new Date(count * 1000) };
  type Nest = (number | Nest)[];
  interface User { id: number; friends: User[] }
  interface Admin extends User { reports: Admin[]; boss: User }
  ${RANDOM.map((schema, at) => declare(schema, `R${at}_`)).join("\n")}`,
  {
    Department: "Department",
    Shapes: "Shape[]",
    Nest: "Nest",
    Admin: "Admin",
    Flat: "{ a: [string, number?, ...boolean[]]; url: URL; /** @serialize with=seconds */ at: Date | null; inner: { b: 1 } }",
    Indexed: "{ title: string; [key: `x-${string}`]: string }",
    Either: "{ a: string } | { b: string }",
    ...Object.fromEntries(RANDOM.map((_, at) => [`R${at}`, `R${at}_0`])),
  },
);

/** Compiling also checks the schema against the meta-schema, and refuses unknown keywords. */
function validatorOf(schema, options) {
  const ajv = new Ajv({ strictTuples: false, ownProperties: true, code: { optimize: false }, ...options });
  return addFormats(ajv).compile(schema);
}

function expectValid(validate, json) {
  if (!validate(JSON.parse(json))) expect.fail(`${json}\n${JSON.stringify([validate.errors, validate.schema])}`);
}

const OPTIONS = {
  key: {},
  preserve: { cycles: "preserve" },
  wrapped: { cycles: "preserve", arrays: "wrapped" },
  omit: { cycles: "omit", nulls: "omit" },
  null: { cycles: "null" },
  keys: { relations: "keys" },
  none: { cycles: "error", relations: "none" },
  depth: { cycles: "null", relations: 2, nulls: "omit" },
};

describe("the schema of a department", () => {
  const department = { id: 1, name: "Sales", staff: [] };
  department.staff.push({ id: 2, hiredAt: new Date(0), role: "clerk", salary: null, secret: "x", department });
  department.staff[0].mentor = department.staff[0];

  it.each(Object.keys(OPTIONS))("under %s is as pinned, and takes that output", async (name) => {
    const schema = as.Department.schema(OPTIONS[name]);
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(`golden/schema-${name}.json`);
    expectValid(validatorOf(schema), as.Department.write(department, OPTIONS[name]));
    for (const component of Object.keys(schema.$defs ?? {})) expect(component).toMatch(/^[a-zA-Z0-9._-]+$/);
  });

  it.each([
    ["key", "preserve"],
    ["key", "null"],
    ["preserve", "key"],
    ["preserve", "wrapped"],
    ["wrapped", "preserve"],
    ["null", "key"],
    ["omit", "null"],
    ["keys", "key"],
    ["none", "keys"],
  ])("under %s refuses the output of %s", (own, other) => {
    const validate = validatorOf(as.Department.schema(OPTIONS[own]));
    expect(validate(JSON.parse(as.Department.write(department, OPTIONS[other])))).toBe(false);
  });

  it("refuses what is never written, unless unknown keys are kept", () => {
    const written = JSON.parse(as.Department.write(department));
    const withMember = (member) => ({ ...written, staff: [{ ...written.staff[0], ...member }] });
    const validate = validatorOf(as.Department.schema());
    for (const member of [{ secret: "x" }, { password: "x" }, { role: "boss" }, { salary: 1 }, { hired_at: "soon" }]) {
      expect(validate(withMember(member))).toBe(false);
    }
    expect(validatorOf(as.Department.schema({ unknownKeys: "keep" }))(withMember({ extra: 1 }))).toBe(true);
  });
});

it("writes a type that needs no definitions in place", () => {
  const { $schema, properties, $defs } = as.Flat.schema();
  expect({ $schema, $defs }).toEqual({ $schema: "https://json-schema.org/draft/2020-12/schema" });
  expect(properties).toMatchObject({
    a: { type: "array", minItems: 1, items: { type: "boolean" } },
    url: { type: "string" },
    at: { anyOf: [{ type: "number" }, { type: "null" }] },
    inner: { properties: { b: { const: 1 } } },
  });
});

it("allows the keys that an index signature covers", () => {
  for (const cycles of ["key", "preserve"]) {
    const validate = validatorOf(as.Indexed.schema({ cycles }));
    const written = JSON.parse(as.Indexed.write({ title: "a", "x-b": "c" }, { cycles }));
    expect([validate(written), validate({ ...written, other: "d" })]).toEqual([true, false]);
  }
});

it("gives a new object each time", () => {
  as.Flat.schema().properties.url.type = "changed";
  expect(as.Flat.schema().properties.url.type).toBe("string");
});

it.each(["key", "omit", "null", "wrapped"])(
  "takes subtypes, views, merged unions and nested lists under %s",
  (name) => {
    const nest = [1];
    nest.push([nest]);
    const admin = { id: 1, friends: [], reports: [] };
    admin.boss = admin;
    const values = { Shapes: [new Circle(), new Ring()], Nest: nest, Admin: admin, Either: { a: "a", b: "b" } };
    for (const [type, value] of Object.entries(values)) {
      expectValid(validatorOf(as[type].schema(OPTIONS[name])), as[type].write(value, OPTIONS[name]));
    }
    expect(validatorOf(as.Shapes.schema())([{ $type: "Square", color: "red", radius: 1 }])).toBe(false);
  },
);

/** NaN, Infinity and invalid Dates are written as null, which the schema leaves out. */
function withoutNonValues(graph) {
  const objects = new Set([graph]);
  const mend = (value) => {
    if (value instanceof Date && Number.isNaN(value.getTime())) value.setTime(0);
    else if (typeof value === "object" && value) objects.add(value);
    return typeof value === "number" && !Number.isFinite(value) ? 0 : value;
  };
  for (const object of objects) {
    if (object instanceof Set)
      [...object].filter((item) => object.delete(item)).forEach((item) => object.add(mend(item)));
    else if (object instanceof Map) for (const [key, item] of object) object.set(key, mend(item));
    else for (const key of Object.keys(object)) object[key] = mend(object[key]);
  }
  return graph;
}

function canWrite(write) {
  try {
    return Boolean(write());
  } catch (error) {
    if (error.code !== "cycle") throw error;
    return false;
  }
}

describe.each(RANDOM.map((schema, at) => [at, schema]))("random types %i", (at, schema) => {
  const type = as[`R${at}`];
  const graphs = fc.gen().map((gen) => withoutNonValues(drawGraph(gen, schema, { loops: true })));

  it("write only what their schema takes", () => {
    for (const options of Object.values(OPTIONS)) {
      // RFC 3339 ends at the year 9999.
      const validate = validatorOf(type.schema(options), { validateFormats: false, validateSchema: false });
      const cases = options.cycles === "error" ? { ...options, cycles: "omit" } : options;
      fc.assert(
        fc.property(graphs, (graph) => {
          // A list that holds itself cannot be written with plain arrays.
          fc.pre(options !== OPTIONS.preserve || canWrite(() => type.write(graph, cases)));
          expectValid(validate, type.write(graph, cases));
        }),
        { seed: at, numRuns: 15, endOnFailure: true },
      );
    }
  });
});
