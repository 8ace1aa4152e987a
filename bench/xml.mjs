// toXml against fast-xml-parser's builder, on loop-free data. Run `npm run build` first.
import assert from "node:assert/strict";
import os from "node:os";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { run } from "../test/support/compile.js";
import { micro, race } from "./measure.mjs";
import { departmentOf } from "./speed/data.mjs";

const TARGET = 2;

const { write } = run(`
  import { toXml } from "cyclesafe/xml";
  interface Person { id: number; name: string; email: string; age: number; active: boolean; department: { id: number } }
  namespace plain { export interface Employee extends Person {} }
  namespace dates { export interface Employee extends Person { hiredAt: Date; updatedAt: Date } }
  namespace floats { export interface Employee extends Person { salary: number; rating: number; latitude: number; longitude: number } }
  namespace prose { export interface Employee extends Person { biography: string } }
  /** @serializable name=Department */
  interface Department<Row> { id: number; name: string; staff: Row[] }
  export const write = {
    plain: (value: Department<plain.Employee>) => toXml(value),
    dates: (value: Department<dates.Employee>) => toXml(value),
    floats: (value: Department<floats.Employee>) => toXml(value),
    prose: (value: Department<prose.Employee>) => toXml(value),
  };
`);

const CASES = [
  ["3 rows", "plain", 3],
  ["200 rows", "plain", 200],
  ["20,000 rows", "plain", 20_000],
  ["200 rows, Dates", "dates", 200],
  ["200 rows, floats", "floats", 200],
  ["200 rows, long text", "prose", 200],
];

const builder = new XMLBuilder({
  tagValueProcessor: (_name, value) => (value instanceof Date ? value.toISOString() : value),
});
const parser = new XMLParser({
  tagValueProcessor: (name, text) => (name.endsWith("At") ? Date.parse(text) : undefined),
});

console.log(`Node ${process.version}, ${os.cpus()[0].model}\n`);
console.log("| case | toXml | fast-xml-parser | ratio |\n| --- | --- | --- | --- |");
for (const [name, kind, size] of CASES) {
  const { loopFree } = departmentOf(kind, size);
  const shaped = { Department: { ...loopFree, staff: { Employee: loopFree.staff } } };
  const contenders = { ours: () => write[kind](loopFree), peer: () => builder.build(shaped) };
  assert.deepEqual(parser.parse(contenders.ours()), parser.parse(contenders.peer()));
  const { ours, peer } = race(contenders);
  const ratio = `${(peer / ours).toFixed(1)}×${peer / ours < TARGET ? ` (under ${TARGET}×)` : ""}`;
  console.log(`| ${name} | ${micro(ours)} | ${micro(peer)} | ${ratio} |`);
}
