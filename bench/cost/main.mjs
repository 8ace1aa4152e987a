import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { compile } from "../../test/support/compile.js";
import { createProject, root } from "../../test/support/project.js";
import { relatedEntities } from "../../test/support/related-entities.js";
import { median } from "../measure.mjs";

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

function memoryRows(subjects) {
  if (process.platform !== "linux") return [];
  return [100_000, 1_000_000].map((count) => {
    const probe = ["--expose-gc", path.join(import.meta.dirname, "memory-probe.mjs"), subjects, String(count)];
    const { output, peak, kept, milliseconds } = JSON.parse(
      execFileSync(process.execPath, probe, { encoding: "utf8" }),
    );
    return [
      `${count.toLocaleString("en")} rows with Dates`,
      `${milliseconds.toFixed(0)} ms for ${megabytes(output)}; peak ${(peak / output).toFixed(1)}× that; ${megabytes(Math.max(kept, 0))} kept`,
      "linear; peak at most 3×",
    ];
  });
}

function buildRows() {
  const [small, large] = [20, 200].map((count) => createProject(relatedEntities(count)));
  const timeOf = (compiler, cwd) => {
    rmSync(path.join(cwd, "dist"), { recursive: true, force: true });
    const start = performance.now();
    execFileSync(process.execPath, [path.join(root, "node_modules", compiler)], { cwd, stdio: "inherit" });
    return performance.now() - start;
  };
  const generated = (directory) => {
    const name = readdirSync(path.join(directory, "dist")).find((one) => one.startsWith("cyclesafe.generated"));
    return statSync(path.join(directory, "dist", name)).size;
  };
  timeOf("ts-patch/bin/tspc.js", small);
  const rounds = Array.from({ length: 7 }, () => [
    timeOf("typescript/bin/tsc", large),
    timeOf("ts-patch/bin/tspc.js", large),
  ]);
  const [plain, ours] = [0, 1].map((index) => median(rounds.map((round) => round[index])) / 1000);
  return [
    [
      "Build of 200 entities and 200 routes",
      `${(ours / plain).toFixed(2)}× plain \`tsc\` (${ours.toFixed(1)} s and ${plain.toFixed(1)} s)`,
      "at most 1.5×",
    ],
    [
      "Generated code for those",
      `${(generated(large) / generated(small)).toFixed(1)}× that for 20 (${megabytes(generated(large))})`,
      "at most 12×",
    ],
  ];
}

/** The runtime alone: `stringify`, and all that the generated code of a typical entity imports. */
async function bundleRows() {
  const source = `
    import { stringify } from "cyclesafe";
    interface Person { id: number; name: string; active: boolean; born: Date; parent?: Person; children: Person[] }
    export const write = (person: Person) => stringify(person);`;
  const dist = path.join(compile(source, { type: "module" }).directory, "dist");
  const generated = readFileSync(
    path.join(
      dist,
      readdirSync(dist).find((name) => name.startsWith("cyclesafe")),
    ),
    "utf8",
  );
  const imports = /^import (\{[^}]*\} from "cyclesafe\/internal";)/m.exec(generated)[1];
  const stdin = { contents: `export { stringify } from "cyclesafe"; export ${imports}`, resolveDir: dist };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  const size = gzipSync(outputFiles[0].contents).length;
  return [
    [
      "Runtime in a bundle that only calls `stringify`",
      `${(size / 1000).toFixed(1)} kB minified and gzipped`,
      "at most 6 kB",
    ],
  ];
}

/** Rows of what is measured, the result and the target. */
export async function measureCost(subjects) {
  return [...memoryRows(subjects), ...buildRows(), ...(await bundleRows())];
}
