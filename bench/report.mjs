import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";

export function table(head, rows) {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const times = (ratio) => `${ratio.toFixed(ratio < 3 ? 2 : 1)}×`;

/** One row for each target, with a column for each version of Node. Targets are set for the first. */
export function targetsTable(runs) {
  const rows = runs[0].results.flatMap(({ name, targets }, index) =>
    targets.map(([peers, target]) => {
      const ratios = runs.map(({ results }) => Math.min(...peers.map((peer) => results[index].ratios[peer])));
      const against = peers.length > 1 ? `fastest of ${peers.join(", ")}` : peers[0];
      const cells = ratios.map((ratio, run) => times(ratio) + (run === 0 && ratio < target ? " (missed)" : ""));
      return [`\`${name}\``, against, `${target}×`, ...cells];
    }),
  );
  return table(["Case", "Against", "Target", ...runs.map(({ node }) => `Node ${node}`)], rows);
}

/** The peers that no target names, on the first version of Node. */
export function peersTable({ results }) {
  const rows = results.flatMap(({ name, ratios, targets }) => {
    const others = Object.entries(ratios).filter(([peer]) => !targets.some(([peers]) => peers.includes(peer)));
    return others.length > 0
      ? [[`\`${name}\``, others.map(([peer, ratio]) => `${times(ratio)} ${peer}`).join(", ")]]
      : [];
  });
  return table(["Case", "Against the other peers"], rows);
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page. */
export async function fillIn(file, sections) {
  let text = readFileSync(file, "utf8");
  for (const [name, content] of Object.entries(sections)) {
    text = text.replace(new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- /${name} -->)`), () => `\n\n${content}\n\n`);
  }
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
}
