// What the rules add to typed linting: npm run build && node bench/lint.mjs [pairs]
import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import os from "node:os";
import { promisify } from "node:util";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { generateProject } from "./lint-project.mjs";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share) => `${(share * 100).toFixed(1)}%`;
const isOurs = (ruleId) => ruleId.startsWith("cyclesafe/");

/** Lints the project once in this process. */
async function lint(directory, withPlugin) {
  const start = performance.now();
  const ours = withPlugin ? [(await import("cyclesafe/eslint")).default.configs.recommended] : [];
  const loading = performance.now() - start;
  const parserOptions = { projectService: true, tsconfigRootDir: directory };
  const overrideConfig = [...tseslint.configs.recommendedTypeChecked, { languageOptions: { parserOptions } }, ...ours];
  const eslint = new ESLint({ cwd: directory, overrideConfigFile: true, overrideConfig, stats: true });
  const results = await eslint.lintFiles(["src"]);

  const messages = results.flatMap((result) => result.messages);
  const failure = messages.find(({ fatal, messageId }) => fatal || messageId === "needsTypes");
  if (failure) throw new Error(failure.message);
  const times = results.flatMap(({ stats }) => Object.entries(stats.times.passes[0].rules));
  const inOurs = loading + sum(times.filter(([ruleId]) => isOurs(ruleId)).map(([, { total }]) => total));
  const { user, system } = process.cpuUsage();
  return {
    seconds: (user + system) / 1e6,
    added: inOurs / (performance.now() - inOurs),
    files: results.length,
    reports: messages.filter(({ ruleId }) => isOurs(ruleId)).length,
  };
}

async function lintInChild(directory, mode) {
  const { stdout } = await promisify(execFile)(process.execPath, [import.meta.filename, mode, directory]);
  const run = JSON.parse(stdout);
  console.log(`${mode.padEnd(8)}${run.seconds.toFixed(2)} s of CPU, ${run.files} files, ${run.reports} reports`);
  return run;
}

async function compare(pairs) {
  const directory = generateProject();
  const runs = { without: [], with: [] };
  try {
    // The two of a pair run side by side, so that whatever else the machine does slows both alike.
    for (let pair = 0; pair < pairs; pair++)
      await Promise.all(Object.keys(runs).map(async (mode) => runs[mode].push(await lintInChild(directory, mode))));
  } finally {
    rmSync(directory, { recursive: true });
  }
  const byPairs = runs.with.map(({ seconds }, pair) => seconds / runs.without[pair].seconds - 1);
  console.log(
    `Added CPU time, by pairs of processes: ${percent(median(byPairs))} (${byPairs.map(percent).join(", ")})`,
  );
  console.log(`Added time, by ESLint's rule timers: ${percent(median(runs.with.map(({ added }) => added)))}`);
  console.log(`Node ${process.version}, ${os.cpus()[0].model}`);
}

const [first = "5", directory] = process.argv.slice(2);
if (directory) console.log(JSON.stringify(await lint(directory, first === "with")));
else await compare(Number(first));
