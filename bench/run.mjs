import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { root } from "../test/support/project.js";
import { chartOf } from "./chart.mjs";
import { measureCost } from "./cost/main.mjs";
import { measureOrms } from "./orms/main.mjs";
import { fillIn, httpTable, ormTable, speedTables, table } from "./report.mjs";
import { measureSpeed } from "./speed/main.mjs";
import { install } from "./support/install.mjs";
import { installNodes } from "./support/nodes.mjs";

// npm run bench -- [speed] [orms] [http] [cost] [--only PATTERN] [--write]; see docs/performance.md.
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, write: { type: "boolean" } },
});
const { only, write } = values;

/** Each gives tables, by the name of their place in the page. */
const PARTS = {
  speed(setup) {
    const runs = measureSpeed({ ...setup, only });
    if (write) writeFileSync(path.join(root, "docs/performance.svg"), chartOf(runs));
    return speedTables(runs);
  },
  orms: async (setup) => ({ orms: ormTable(await measureOrms(setup)) }),
  http: async (setup) => ({ http: httpTable(await (await import("./http/index.mjs")).measureHttp(setup)) }),
  cost: (setup) => ({ cost: table(["What", "Measured"], measureCost(setup)) }),
};

const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(", ")}.`);
if (write && only) throw new Error("--write needs every case, so it cannot go with --only.");

if (!process.env.CYCLESAFE_BUILT) execFileSync("npm", ["run", "--silent", "build"], { cwd: root, stdio: "inherit" });
const setup = { install, nodes: installNodes() };
for (const name of positionals.length > 0 ? positionals : only ? ["speed"] : Object.keys(PARTS)) {
  const tables = await PARTS[name](setup);
  console.log(`\n${Object.values(tables).join("\n\n")}`);
  if (write) await fillIn(path.join(root, "docs/performance.md"), tables);
}
