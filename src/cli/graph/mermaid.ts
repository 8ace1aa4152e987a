import { type Diagram, type Stroke, strokeOf, type TypeNode } from "./diagram.js";

/** Mermaid's default `maxEdges` and `maxTextSize`, past which it shows an error in place of the diagram. */
export const MERMAID_LIMITS = { relations: 500, characters: 50_000 };

const ARROWS: Record<Stroke, string> = { loop: "==>", cut: "-.->", plain: "-->" };

/** Even inside quotes Mermaid reads HTML, Markdown, icons and formulas, so all but plain words become entity codes. */
function escape(text: string): string {
  return text.replace(/\[\]|(?<=[\p{L}\p{N}])[_., ]|(?<=,) |([^\p{L}\p{N}])/gu, (match, unsafe?: string) =>
    unsafe ? `#${unsafe.codePointAt(0) ?? 0};` : match,
  );
}

export function toMermaid({ types, relations }: Diagram): string {
  const idOf = ({ id }: TypeNode): string => `t${id}`;
  const looping = types.filter(({ loop }) => loop !== undefined);
  const loopingRelations = relations.flatMap(({ loops }, index) => (loops ? index : []));
  const lines = [
    "%% Thick red arrows lie on a loop. Dotted arrows are not followed.",
    ...types.map((type) => `${idOf(type)}["${escape(type.name)}${type.annotated ? "<br>@serializable" : ""}"]`),
    ...relations.map((relation) => {
      const { from, to, label, cut } = relation;
      return `${idOf(from)} ${ARROWS[strokeOf(relation)]}|"${escape(label)}${cut ? ` (${cut})` : ""}"| ${idOf(to)}`;
    }),
    ...(looping.length > 0
      ? ["classDef loop stroke:#d1242f,stroke-width:2px", `class ${looping.map(idOf).join(",")} loop`]
      : []),
    ...(loopingRelations.length > 0 ? [`linkStyle ${loopingRelations.join(",")} stroke:#d1242f`] : []),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
