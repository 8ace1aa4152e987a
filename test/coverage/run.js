// `npm run coverage` measures the quick suites. Arguments go to Vitest: `npm run coverage -- test/read`.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { root } from "../support/project.js";
import { folder } from "./save.cjs";

const QUICK_SUITES = ["unit", "unit-isolated", "cli"].map((name) => `--project=${name}`);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : QUICK_SUITES;

function run(command, ...args) {
  const env = { ...process.env, CYCLESAFE_BUILT: "1" };
  const { status } = spawnSync(command, args, { cwd: root, env, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

rmSync(folder, { recursive: true, force: true });
if (run("tsdown") && run("tsdown", "--config", "test/coverage/tsdown.config.js")) {
  run("vitest", "run", "--config", "test/coverage/vitest.config.js", ...chosen);
  run(process.execPath, "test/coverage/report.js");
}
// Leaves no counters in dist, where a benchmark would find them.
run("tsdown");
