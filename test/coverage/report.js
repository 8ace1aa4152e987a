import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import coverage from "istanbul-lib-coverage";
import { createContext } from "istanbul-lib-report";
import reports from "istanbul-reports";
import { root } from "../support/project.js";
import { instrument, isSource } from "./instrument.js";
import { folder } from "./save.cjs";

const filesIn = (directory) => readdirSync(directory, { recursive: true }).map((name) => path.join(directory, name));

// Every source file starts at zero, so that one that no test loads is in the report too.
const coverageMap = coverage.createCoverageMap();
for (const file of ["src", "rules", "transformer"].flatMap((name) => filesIn(path.join(root, name))).filter(isSource)) {
  coverageMap.addFileCoverage(instrument(readFileSync(file, "utf8"), file).record);
}

// A worker saves its running totals after each test file, so they cannot be added up. What counts is zero or not.
for (const saved of filesIn(folder)) {
  for (const { path: file, s, f, b } of JSON.parse(readFileSync(saved, "utf8"))) {
    const total = coverageMap.fileCoverageFor(file);
    for (const id in s) total.s[id] ||= Math.sign(s[id]);
    for (const id in f) total.f[id] ||= Math.sign(f[id]);
    for (const id in b) total.b[id] = total.b[id].map((taken, arm) => taken || Math.sign(b[id][arm]));
  }
}

const context = createContext({ coverageMap, dir: path.join(root, ".reports/coverage") });
for (const name of ["text", "html", "json"]) reports.create(name, { skipFull: true, maxCols: 120 }).execute(context);
