import type { Build, Setup } from "../../init/setup.js";
import type { Workspace } from "../../project/workspace.js";
import { fail, type Finding, listed, ok, warn } from "../finding.js";
import * as bundlers from "./bundlers.js";
import { nestProbe, tspcProbe } from "./compilers.js";
import { EXPECTED, filesOf, type Probe, RESULT } from "./files.js";
import { jestProbe } from "./jest.js";
import { nextProbe } from "./next.js";
import { runnerProbe } from "./runners.js";
import { atSite, ProbeFailure } from "./site.js";

/** A failed probe is an error for these scripts. For others, such as a seed, it is only a warning. */
const MAIN_SCRIPT = /^((start|dev|serve|watch|test)\b|$)/;

function probeOf(workspace: Workspace, build: Build): Probe {
  switch (build.tool) {
    case "tspc":
      return tspcProbe(build);
    case "Nest CLI":
      return nestProbe();
    case "Nest CLI with webpack":
      return nestProbe("webpack");
    case "Nest CLI with Rspack":
      return nestProbe("rspack");
    case "Jest":
      return jestProbe(build);
    case "tsx":
    case "ts-node":
    case "Node":
    case "Bun":
      return runnerProbe(workspace, build);
    case "Bun's bundler":
      return bundlers.bunBuildProbe(build);
    case "Next.js":
      return nextProbe(build);
    case "Vite":
      return bundlers.viteProbe(build);
    case "Vitest":
      return bundlers.vitestProbe(build);
    case "Rollup":
      return bundlers.rollupProbe(build);
    case "Rolldown":
      return bundlers.rolldownProbe(build);
    case "tsdown":
      return bundlers.tsdownProbe(build);
    case "tsup":
      return bundlers.tsupProbe(build);
    case "webpack":
    case "Rspack":
      return bundlers.webpackProbe(workspace, build);
    case "esbuild":
      return bundlers.esbuildProbe(build);
  }
}

/** Builds and runs a small file in each way that the project has. `remedy` is what would mend a runner, if known. */
export function* runProbes(setup: Setup, remedy: readonly string[]): Generator<Finding> {
  const groups = new Map<string, { probe: Probe; builds: [Build, ...Build[]] }>();
  for (const build of setup.builds) {
    const probe = probeOf(setup.workspace, build);
    const key = JSON.stringify([build.tool, probe.key]);
    groups.set(key, { probe, builds: [...(groups.get(key)?.builds ?? []), build] as [Build, ...Build[]] });
  }

  for (const { probe, builds } of groups.values()) {
    const [build] = builds;
    const isOneOfSeveral = [...groups.values()].filter((other) => other.builds[0].tool === build.tool).length > 1;
    const place =
      build.needsHook === undefined ? (isOneOfSeveral ? ` (${build.config})` : "") : ` (${scriptsOf(builds)})`;
    const problem = problemOf(setup, build, probe);
    if (problem === undefined) {
      yield ok(`A probe built with ${build.tool} cut its loop and left out its ignored field${place}`);
      continue;
    }
    const matters = builds.some(({ needsHook, command }) => !needsHook || MAIN_SCRIPT.test(command?.script ?? ""));
    const advice = build.needsHook ? remedy : [];
    yield (matters ? fail : warn)(`The probe failed with ${build.tool}${place}:`, ...listed(problem), ...advice);
  }
}

/** Names the scripts of these builds. A Bun command that is in no script is named by its text. */
function scriptsOf(builds: readonly Build[]): string {
  const names = builds
    .flatMap(({ command }) => command ?? [])
    .map(({ script, program, args }) => (script ? `"${script}"` : [program, ...args].join(" ")));
  return [...new Set(names)].join(", ");
}

function problemOf(setup: Setup, build: Build, probe: Probe): string[] | undefined {
  let printed: string;
  try {
    printed = atSite(setup.workspace, (site) => {
      site.write(filesOf(setup, build, probe));
      return probe.run(site);
    });
  } catch (error) {
    if (!(error instanceof ProbeFailure)) throw error;
    printed = error.message;
    if (!RESULT.test(printed)) return printed.split("\n").filter((line) => line.trim() && !/^\s+at /.test(line));
  }
  const result = RESULT.exec(printed)?.[1] ?? "nothing";
  if (result === "uncompiled") return ["It ran without generated code, so ignored fields would be sent."];
  return result === EXPECTED ? undefined : [`It wrote ${result}, not ${EXPECTED}.`];
}
