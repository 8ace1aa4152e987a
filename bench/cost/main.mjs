import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { generatedIn } from "../../test/support/compile.js";
import { root } from "../../test/support/project.js";
import { relatedEntities } from "../../test/support/related-entities.js";
import { median } from "../measure.mjs";
import { buildSubjects } from "../speed/main.mjs";
import { installUnbuilt } from "../support/install.mjs";
import { packageOf } from "../../test/support/programs.js";

const [TSC, TSPC] = ["typescript/bin/tsc", "ts-patch/bin/tspc.js"].map((file) => path.join(root, "node_modules", file));
const STRIPE_TYPES = "Account Charge Checkout.Session Customer Invoice PaymentIntent Price Product Refund Subscription";

const megabytes = (bytes, digits = 1) => `${(bytes / 1e6).toFixed(digits)} MB`;
const generatedSize = (directory) => megabytes(generatedIn({ directory }).length, 2);
const output = (node, args, cwd) => execFileSync(node, args, { cwd, encoding: "utf8" });

function memoryRows(install, node) {
  if (process.platform !== "linux") return [];
  const subjects = buildSubjects(install, "commonjs");
  return [100_000, 1_000_000].map((count) => {
    const probe = ["--expose-gc", path.join(import.meta.dirname, "memory-probe.mjs"), subjects, String(count)];
    const { output: size, peak, kept, milliseconds } = JSON.parse(output(node, probe));
    return [
      `${count.toLocaleString("en")} rows with Dates`,
      `${milliseconds.toFixed(0)} ms for ${megabytes(size)}; peak ${(peak / size).toFixed(1)}× that; ${megabytes(Math.max(kept, 0))} kept`,
    ];
  });
}

/** The median of each, taken in turns. */
function medians(...measures) {
  const rounds = Array.from({ length: 7 }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => median(rounds.map((round) => round[index])));
}

function entityRows(node) {
  const [plain, ours] = [0, 1].map(() => installUnbuilt(relatedEntities(200)));
  const buildTime = (compiler, cwd) => () => {
    rmSync(path.join(cwd, "dist"), { recursive: true, force: true });
    const start = performance.now();
    output(node, [compiler], cwd);
    return (performance.now() - start) / 1000;
  };
  const load = `const start = performance.now();
    for (let n = 0; n < 200; n++) require(\`./dist/entity\${n}.js\`);
    console.log(performance.now() - start);`;
  const loadTime = (cwd) => () => Number(output(node, ["-e", load], cwd));
  const [tsc, tspc] = medians(buildTime(TSC, plain), buildTime(TSPC, ours));
  const [without, loaded] = medians(loadTime(plain), loadTime(ours));
  return [
    [
      "Build of 200 entities and 200 routes",
      `${(tspc / tsc).toFixed(2)}× plain \`tsc\` (${tspc.toFixed(1)} s and ${tsc.toFixed(1)} s)`,
    ],
    ["Generated code for those", generatedSize(ours)],
    ["Start-up: loading those entities", `${loaded.toFixed(0)} ms, against ${without.toFixed(0)} ms without cyclesafe`],
  ];
}

function stripeRow(node) {
  const calls = STRIPE_TYPES.split(" ").map(
    (name, n) => `export const write${n} = (value: Stripe.${name}) => stringify(value);`,
  );
  const source = ['import { stringify } from "cyclesafe";', 'import type Stripe from "stripe";', ...calls].join("\n");
  const directory = installUnbuilt({ "src/index.ts": source });
  symlinkSync(packageOf("stripe", 23), path.join(directory, "node_modules/stripe"), "junction");
  output(node, [TSPC], directory);
  return ["Generated code for ten types of Stripe 23", generatedSize(directory)];
}

/** The runtime alone: `stringify`, and all that the generated code of a typical entity imports. */
function bundleRow(install) {
  const source = `
    import { stringify } from "cyclesafe";
    interface Person { id: number; name: string; active: boolean; born: Date; parent?: Person; children: Person[] }
    export const write = (person: Person) => stringify(person);`;
  const directory = install({ "src/index.ts": source }, { type: "module" });
  const imports = /^import (\{[^}]*\} from "cyclesafe\/internal";)/m.exec(generatedIn({ directory }))[1];
  const stdin = { contents: `export { stringify } from "cyclesafe"; export ${imports}`, resolveDir: directory };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  const size = gzipSync(outputFiles[0].contents).length;
  return ["Runtime in a bundle that only calls `stringify`", `${(size / 1000).toFixed(1)} kB minified and gzipped`];
}

/** Rows of what is measured and the result, on Node 24. */
export function measureCost({ install, nodes: { 24: node } }) {
  return [...memoryRows(install, node), ...entityRows(node), stripeRow(node), bundleRow(install)];
}
