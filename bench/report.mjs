import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { COMPILED, NATIVE } from "./speed/cases.mjs";

export function table(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const times = (ratio) => `${ratio.toFixed(ratio < 3 ? 2 : 1)}×`;

const count = (number) => number.toLocaleString("en");
const distinct = (values) => [...new Set(values)];
const least = (items, figureOf) => items.toSorted((a, b) => figureOf(a) - figureOf(b))[0];

/** The result of a case in the slower module format: the one with the lower ratio against `peer`. */
export function slowerFormat(runs, runtime, name, peer) {
  const results = runs
    .filter((run) => run.runtime === runtime && run.format !== "bundled")
    .flatMap((run) => run.results.filter((result) => result.name === name && peer in result.ratios));
  return least(results, ({ ratios }) => ratios[peer]);
}

function cellsOf(runs, runtimes, name, peer) {
  const results = runtimes.map((runtime) => slowerFormat(runs, runtime, name, peer));
  return results.map((result) => (result ? times(result.ratios[peer]) : ""));
}

/** The tables of speed: against native code, the compiled peers, the other peers, and between the formats. */
export function speedTables(runs) {
  const runtimes = distinct(runs.map(({ runtime }) => runtime));
  const nodes = runtimes.filter((runtime) => runtime.startsWith("Node"));
  const pairs = runs[0].results.flatMap(({ name, ratios }) => Object.keys(ratios).map((peer) => ({ name, peer })));
  const namesWith = (wanted) => pairs.filter(({ peer }) => peer === wanted).map(({ name }) => name);
  const others = pairs.filter(({ peer }) => peer !== NATIVE && !COMPILED.includes(peer));
  const ratioIn = (runtime, format, name) =>
    runs.find((run) => run.runtime === runtime && run.format === format).results.find((one) => one.name === name)
      ?.ratios[NATIVE];
  const formats = nodes.flatMap((node) => ["ESM", "bundled"].map((format) => ({ node, format })));

  return {
    native: table(
      ["Case", ...runtimes],
      namesWith(NATIVE).map((name) => [name, ...cellsOf(runs, runtimes, name, NATIVE)]),
    ),
    compiled: table(
      ["Case", ...COMPILED.flatMap((peer) => nodes.map((node) => `${peer}, ${node}`))],
      namesWith(COMPILED[0]).map((name) => [name, ...COMPILED.flatMap((peer) => cellsOf(runs, nodes, name, peer))]),
    ),
    peers: table(
      ["Case", "Against", ...nodes],
      others.map(({ name, peer }) => [name, peer, ...cellsOf(runs, nodes, name, peer)]),
    ),
    formats: table(
      ["Case", ...formats.map(({ node, format }) => `${format}, ${node}`)],
      namesWith(NATIVE)
        .filter((name) => ratioIn(nodes[0], "bundled", name))
        .map((name) => [
          name,
          ...formats.map(({ node, format }) => times(ratioIn(node, format, name) / ratioIn(node, "CommonJS", name))),
        ]),
    ),
  };
}

export function ormTable(rows) {
  const nodes = distinct(rows.map(({ node }) => node));
  const cell = (orm, node, figure) =>
    times(Math.min(...rows.filter((row) => row.orm === orm && row.node === node).map((row) => row[figure])));
  return table(
    ["ORM", ...["`stringify`", "`toPlain`"].flatMap((call) => nodes.map((node) => `${call}, Node ${node}`))],
    distinct(rows.map(({ orm }) => orm)).map((orm) => [
      orm,
      ...["ratio", "copyRatio"].flatMap((figure) => nodes.map((node) => cell(orm, node, figure))),
    ]),
  );
}

export function httpTable(rows) {
  const nodes = distinct(rows.map(({ node }) => node));
  const cell = ({ route, entities }, node) => {
    const formats = rows.filter((row) => row.route === route && row.entities === entities && row.node === node);
    const { ours, peer, limit } = least(formats, (row) => row.ours / row.peer);
    return `**${times(ours / peer)}**: ${count(ours)} / ${count(peer)} / ${count(limit)}`;
  };
  const cases = rows.filter(({ node, format }) => node === rows[0].node && format === rows[0].format);
  return table(
    ["Route", "Entities", ...nodes.map((node) => `Node ${node}`)],
    cases.map((row) => [row.route, row.entities, ...nodes.map((node) => cell(row, node))]),
  );
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page. */
export async function fillIn(file, sections) {
  let text = readFileSync(file, "utf8");
  for (const [name, content] of Object.entries(sections)) {
    text = text.replace(new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- /${name} -->)`), () => `\n\n${content}\n\n`);
  }
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
}
