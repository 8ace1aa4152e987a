/** JavaScript source. Whatever is not `Code` already is escaped on its way in, so users' text stays text. */
export class Code {
  readonly text: string;

  private constructor(text: string) {
    this.text = text;
  }

  /** Only for text that no user has a hand in. */
  static trusted(text: string): Code {
    return new Code(text);
  }
}

export type Value = Code | string | number | boolean | null | readonly Value[] | Properties;

/** Properties that are undefined or false are left out. */
export interface Properties {
  readonly [name: string]: Value | undefined;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const WIDTH = 140;

/** Code with values in it. A value of several lines is indented as the line that it starts on. */
export function js(parts: TemplateStringsArray, ...values: readonly Value[]): Code {
  let text = parts[0] ?? "";
  for (const [index, value] of values.entries()) {
    const printed = print(value);
    const margin = printed.includes("\n") ? /^ */.exec(text.slice(text.lastIndexOf("\n") + 1))?.[0] : "";
    text += (margin ? printed.replace(/\n(?=.)/g, `\n${margin}`) : printed) + (parts[index + 1] ?? "");
  }
  return Code.trusted(text);
}

export function join(
  parts: readonly (Code | undefined | false)[],
  separator: "\n" | "\n\n" | ", " | " " | " && ",
): Code {
  return Code.trusted(parts.flatMap((part) => (part ? part.text : [])).join(separator));
}

export function lines(...parts: readonly (Code | undefined | false)[]): Code {
  return join(parts, "\n");
}

export function block(head: Code, ...body: readonly (Code | undefined | false)[]): Code {
  return js`${head} {\n  ${lines(...body)}\n}`;
}

export function identifier(name: string): Code {
  if (!IDENTIFIER.test(name)) throw new Error(`${JSON.stringify(name)} is not an identifier.`);
  return Code.trusted(name);
}

export function member(owner: Code, name: string): Code {
  return IDENTIFIER.test(name) ? js`${owner}.${identifier(name)}` : js`${owner}[${name}]`;
}

export function comment(text: string): Code {
  return Code.trusted(`// ${text.replace(/[^ -~]/g, "?")}`);
}

/** Whether printing leaves out every property. */
export function isEmpty(properties: Properties): boolean {
  return Object.values(properties).every((one) => one === undefined || one === false);
}

function print(value: Value): string {
  if (value instanceof Code) return value.text;
  if (typeof value === "string") {
    return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return enclose("[", value.map(print), "]");
  const properties = Object.entries(value as Properties).flatMap(([name, one]) =>
    one === undefined || one === false ? [] : `${identifier(name).text}: ${print(one)}`,
  );
  return properties.length === 0 ? "{}" : enclose("{ ", properties, " }");
}

function enclose(start: string, items: readonly string[], end: string): string {
  const line = start + items.join(", ") + end;
  if (line.length <= WIDTH && !line.includes("\n")) return line;
  return `${start.trim()}\n${items.map((item) => `${item.replace(/^(?=.)/gm, "  ")},\n`).join("")}${end.trim()}`;
}
