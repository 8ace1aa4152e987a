import type { SaxesTagNS } from "saxes";
import { Failure } from "../../runtime/failure.js";
import type { Settings } from "../../shared/options.js";
import { pastLimit } from "../../runtime/read/document/limits.js";
import { lineAndColumn } from "../../runtime/read/document/position.js";
import { DEFAULTS } from "../../runtime/settings.js";
import { type Name, SERIALIZATION, XMLNS, XSI } from "../names.js";
import { Element, type Marks, NO_CHILDREN, type Shaper } from "./element.js";
import { Parser } from "./parser.js";

const NO_MARKS: Marks = {};

/** The most attributes that one element may have. */
const MAX_ATTRIBUTES = 10_000;

/** Parses a document into elements. It knows no types. */
export class Tree {
  readonly targets = new Map<string, Element>();
  /** Outermost first. After an error, these lead to it. */
  readonly open: Element[] = [];
  private readonly parser = new Parser();
  private readonly names = new Map<string, Name>();
  private readonly shaper: Shaper;
  private readonly text: string;
  private readonly settings: Settings;
  /** Blank lines before the declaration are an error to XML, but a pasted document often has them. */
  private readonly start: number;
  private root: Element | undefined = undefined;

  constructor(shaper: Shaper, text: string, settings: Settings) {
    this.shaper = shaper;
    this.text = text;
    this.settings = settings;
    this.start = Math.max(text.search(/[^ \t\r\n]/), 0);
  }

  parse(): Element {
    const { parser, open, settings, text } = this;
    // `bind` enforces `maxItems` exactly. This looser limit only bounds memory until then.
    const most = Math.max(settings.maxItems, DEFAULTS.maxItems);
    let [elements, attributes, earlierAttributes] = [0, 0, 0];
    parser.on("error", ({ message }) => {
      throw this.invalid(`The XML is not well-formed: ${message.slice(0, 200)}`, this.offset());
    });
    parser.on("doctype", () => {
      throw this.invalid("A DTD is not allowed. Remove the DOCTYPE", text.indexOf("<!DOCTYPE"));
    });
    parser.on("opentagstart", ({ ns }) => {
      parser.declared = ns;
      earlierAttributes = attributes;
      if (++elements > most) throw pastLimit(settings, "maxItems");
      // A level of a dictionary takes two elements, and a leaf one more.
      if (open.length > 2 * settings.maxDepth) throw pastLimit(settings, "maxDepth");
    });
    parser.on("attribute", () => {
      if (++attributes > 2 * most) throw pastLimit(settings, "maxItems");
      if (attributes - earlierAttributes > MAX_ATTRIBUTES)
        throw new Failure("limit", `An element has more than ${MAX_ATTRIBUTES} attributes.`);
    });
    parser.on("opentag", (tag) => {
      parser.enterScope(tag);
      this.add(tag);
    });
    parser.on("closetag", (tag) => {
      parser.leaveScope(tag);
      open.pop();
    });
    for (const event of ["text", "cdata"] as const) parser.on(event, this.addText.bind(this));
    parser.write(text.slice(this.start)).close();
    return this.root as Element;
  }

  private add(tag: SaxesTagNS): void {
    const at = this.text.lastIndexOf("<", this.offset());
    const element = new Element(this.shaper, this.nameOf(tag), this.marksOf(tag, at));
    element.at = at;
    const parent = this.open.at(-1);
    if (!parent) this.root = element;
    else if (parent.children === NO_CHILDREN) parent.children = [element];
    else (parent.children as Element[]).push(element);
    this.open.push(element);

    for (const key in tag.attributes) {
      const { uri, local, value } = tag.attributes[key] as SaxesTagNS["attributes"][string];
      if (uri !== SERIALIZATION || local !== "Id") continue;
      if (this.targets.has(value)) throw this.invalid(`The z:Id "${value.slice(0, 40)}" is used twice`, at);
      this.targets.set((element.id = value), element);
    }
  }

  private addText(text: string): void {
    const parent = this.open.at(-1);
    const last = parent?.children.at(-1);
    if (last) last.tail += text;
    else if (parent) parent.text += text;
  }

  private nameOf({ local, uri }: SaxesTagNS): Name {
    let name = this.names.get(local);
    if (name?.namespace !== uri) this.names.set(local, (name = { name: local, namespace: uri }));
    return name;
  }

  private marksOf({ attributes }: SaxesTagNS, at: number): Marks {
    let marks: Marks | undefined;
    for (const key in attributes) {
      const { uri, local, value } = attributes[key] as SaxesTagNS["attributes"][string];
      if (uri === XMLNS || (uri === SERIALIZATION && local === "Id")) continue;
      marks ??= {};
      if (uri === XSI && local === "nil") marks.isNil = this.nilOf(value.trim(), at);
      else if (uri === XSI && local === "type") marks.type = this.typeOf(value.trim(), at);
      else if (uri === SERIALIZATION && local === "Ref") marks.ref = value;
      else if (uri === SERIALIZATION && local === "Size") marks.isSized = true;
      else if (this.settings.unknownKeys === "keep") (marks.others ??= []).push({ name: local, namespace: uri, value });
    }
    return marks ?? NO_MARKS;
  }

  private nilOf(value: string, at: number): boolean {
    if (!/^(true|false|1|0)$/.test(value)) throw this.invalid('i:nil takes "true" or "false"', at);
    return value === "true" || value === "1";
  }

  private typeOf(value: string, at: number): Name {
    const [, prefix = "", name] = /^(?:([^:]+):)?([^\s:<>&"']+)$/.exec(value) ?? [];
    const namespace = this.parser.resolve(prefix) ?? (prefix ? undefined : "");
    if (name !== undefined && namespace !== undefined) return { name, namespace };
    throw this.invalid(`The i:type "${value.slice(0, 80)}" is not a name, or its prefix is not declared`, at);
  }

  /** The offset of the last character that was read. */
  private offset(): number {
    return Math.min(Math.max(this.start + this.parser.position - 1, 0), this.text.length);
  }

  private invalid(reason: string, at: number): Failure {
    return new Failure("invalid", `${reason.replace(/\.$/, "")}. (${lineAndColumn(this.text, at)})`);
  }
}
