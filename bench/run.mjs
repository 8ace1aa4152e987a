import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { root } from "../test/support/project.js";
import { chartOf } from "./chart.mjs";
import { measureCost } from "./cost/main.mjs";
import { fillIn, peersTable, table, targetsTable } from "./report.mjs";
import { buildSubjects } from "./speed/build.mjs";

// npm run bench -- [--only PATTERN] [--newest] [--write]; see docs/performance.md.
const flag = { type: "boolean", default: false };
const { only, newest, write } = parseArgs({ options: { only: { type: "string" }, newest: flag, write: flag } }).values;
if (write && only) throw new Error("--write needs every case, so it cannot go with --only.");

function speedIn(node, subjects) {
  const args = ["--max-old-space-size=4096", path.join(import.meta.dirname, "speed/main.mjs"), subjects, only ?? ""];
  return JSON.parse(execFileSync(node, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }));
}

function speedInNewestNode(subjects) {
  const directory = mkdtempSync(path.join(tmpdir(), "cyclesafe-node-"));
  try {
    execFileSync("npm", ["install", "--silent", "--prefix", directory, "node@latest"], { stdio: "inherit" });
    return speedIn(path.join(directory, "node_modules/node/bin/node"), subjects);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

execFileSync("npm", ["run", "--silent", "build"], { cwd: root, stdio: "inherit" });
const subjects = buildSubjects();
const runs = [speedIn(process.execPath, subjects), ...(newest || write ? [speedInNewestNode(subjects)] : [])];
const sections = { targets: targetsTable(runs), peers: peersTable(runs[0]) };
if (!only) sections.cost = table(["What", "Measured", "Target"], await measureCost(subjects));
console.log(`\n${Object.values(sections).join("\n\n")}`);

if (write) {
  writeFileSync(path.join(root, "docs/performance.svg"), chartOf(runs[0]));
  await fillIn(path.join(root, "docs/performance.md"), sections);
}
