import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { type Arguments, didYouMean } from "../arguments.js";
import { CliError, EXIT, type ExitCode } from "../exit.js";
import { requireCompiler } from "../project/compiler.js";
import { locate } from "../project/locate.js";
import { count, print, printError } from "../terminal.js";
import { diagramOf, type Sketch } from "./diagram.js";
import { toHtml } from "./html/page.js";
import { MERMAID_LIMITS, toMermaid } from "./mermaid.js";
import { overviewOf } from "./overview.js";

export async function graph({ operands: [name], switches, values }: Arguments): Promise<ExitCode> {
  const out = values.get("out");
  const format = values.get("format") ?? (/\.html?$/i.test(out ?? "") ? "html" : "mermaid");
  if (format !== "mermaid" && format !== "html") throw new CliError(`--format takes mermaid or html, not ${format}.`);
  const depth = depthOf(values.get("depth"), name);
  const { workspace, tsconfig } = locate(values.get("project"));

  requireCompiler(path.dirname(tsconfig));
  const all = (await import("./survey.js")).survey(tsconfig, workspace.root);
  const { diagram, leftOut } =
    name === undefined
      ? overviewOf(all, switches.has("all"))
      : { diagram: diagramOf(all, typesNamed(name, [...all.values()], workspace.nameOf(tsconfig)), depth), leftOut: 0 };
  const { types, relations } = diagram;
  if (types.length === 0) {
    throw new CliError(
      `There is nothing to draw: no type in ${workspace.nameOf(tsconfig)} is @serializable, is an entity or holds another type.`,
    );
  }
  const text = format === "html" ? toHtml(diagram, name ?? path.basename(workspace.root)) : toMermaid(diagram);

  if (out === undefined) {
    process.stdout.write(text);
  } else {
    mkdirSync(path.dirname(out), { recursive: true });
    // A Markdown file shows the diagram only inside a fence.
    writeFileSync(out, format === "mermaid" && /\.md$/i.test(out) ? `\`\`\`mermaid\n${text}\`\`\`\n` : text);
    const looping = types.filter(({ loop }) => loop !== undefined).length;
    print(
      `Wrote ${out}: ${count(types.length, "type")}, ${looping} on a loop, ${count(relations.length, "relation")}.`,
    );
  }
  if (leftOut > 0) printError(`This shows the entities and loops. --all adds ${count(leftOut, "other type")}.`);
  if (
    format === "mermaid" &&
    (relations.length > MERMAID_LIMITS.relations || text.length > MERMAID_LIMITS.characters)
  ) {
    printError(
      `With ${count(relations.length, "relation")} this is more than Mermaid draws by default. Use --out graph.html, or name a type and a --depth.`,
    );
  }
  return EXIT.ok;
}

function depthOf(text: string | undefined, name: string | undefined): number {
  if (text === undefined) return Infinity;
  if (!/^\d+$/.test(text)) throw new CliError(`--depth takes a whole number, not ${text}.`);
  if (name === undefined) throw new CliError("--depth counts from a type. Name one: cyclesafe graph User --depth 2.");
  return Number(text);
}

function typesNamed(name: string, sketches: readonly Sketch[], tsconfig: string): Sketch[] {
  const bareName = (sketch: Sketch): string => sketch.name.replace(/<.*/s, "");
  const found = sketches.filter((one) => [one.name, bareName(one)].includes(name));
  if (found.length > 0) return found;
  throw new CliError(
    `${tsconfig} has no class, interface or object type named ${name}.${didYouMean(name, sketches.map(bareName))}`,
  );
}
