import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { median } from "../measure.mjs";
import { staffOf } from "../speed/data.mjs";

// Writes one large department in a process of its own. Arguments: the built subjects, and the number of rows.
const [subjects, rows] = process.argv.slice(2);
const { ours } = createRequire(import.meta.url)(subjects);
const { graph } = staffOf("dates", Number(rows));
const status = (name) =>
  Number(new RegExp(`${name}:\\s*(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))[1]) * 1024;
const write = () => Buffer.byteLength(ours.dates(graph));
const settled = () => {
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  return process.memoryUsage().heapUsed;
};

ours.dates(staffOf("dates", 2000).graph);
const heapBefore = settled();
// Linux starts its record of the peak anew, so that making the data does not count.
writeFileSync("/proc/self/clear_refs", "5");
const before = status("VmRSS");
const output = write();
const peak = status("VmHWM") - before;
const kept = settled() - heapBefore;

const times = Array.from({ length: 5 }, () => {
  globalThis.gc();
  const start = performance.now();
  write();
  return performance.now() - start;
});
console.log(JSON.stringify({ rows: graph.staff.length, output, peak, kept, milliseconds: median(times) }));
