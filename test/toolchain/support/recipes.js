import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "../../support/project.js";

const page = readFileSync(path.join(root, "docs/setup.md"), "utf8");

/** The files that a section of docs/setup.md shows: each code block whose first line is a comment with a file name. */
export function recipe(heading) {
  const section = page.split(/^#{2,3} /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = [...section.matchAll(/^```\w+\n\/\/ ([\w./-]+\.\w+)\n([^]*?)^```/gm)];
  if (blocks.length === 0) throw new Error(`docs/setup.md shows no file under ${heading}.`);
  return Object.fromEntries(blocks.map(([, name, text]) => [name, text]));
}
