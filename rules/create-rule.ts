import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";
import { phrases, setupMessages, suggestionMessages } from "../src/diagnostics/lint.js";
import { type Finding, findingsIn, type Inquiry, type Options } from "./findings.js";
import type { Check } from "./inspect/fault.js";
import { remember } from "../src/shared/memo.js";
import { specifiersSchema } from "./specifiers.js";
import { helpFor } from "./suggestions/index.js";
import { type TypedFile, withTypes } from "./typed-file.js";
import type { Topic } from "./values.js";

export interface Docs {
  readonly recommended: true;
  readonly requiresTypeChecking: true;
}

type Rule<Id extends string, Given extends readonly unknown[]> = TSESLint.RuleModule<Id, Given, Docs>;

/** Stands in for typescript-eslint's `RuleCreator`, which clones the default options for every file. */
export function createRule<Id extends string, Given extends readonly unknown[]>(
  rule: Rule<Id, Given> & { readonly name: string; readonly meta: { readonly docs: object } },
): Rule<Id, Given> {
  // The pages are part of the package, so the link is to those of the installed version.
  const url = new URL(`../docs/rules/${rule.name}.md`, import.meta.url).href;
  return { ...rule, meta: { ...rule.meta, docs: { ...rule.meta.docs, url } } };
}

interface SinkRule<Id extends string> {
  readonly name: string;
  readonly description: string;
  readonly topic: Topic;
  readonly check: Check<Id>;
  readonly messages: Record<Id, string>;
  /** Its options besides `sinks` and `allow`, with their descriptions. All are off by default. */
  readonly flags: Readonly<Record<string, string>>;
}

/** A place gets one report, from the first of these that is switched on and has one. */
const PRECEDENCE: readonly Topic[] = ["secrets", "entities", "cycles", "losses"];

/** A rule that asks one question about every value that reaches a serializer. */
export function createSinkRule<Id extends string>(rule: SinkRule<Id>): Rule<string, [Options?]> {
  const { name, description, topic, check, messages } = rule;
  const flags = Object.entries(rule.flags);
  const properties: Record<string, JSONSchema.JSONSchema4> = {
    sinks: specifiersSchema("More functions and methods that serialize their arguments."),
    allow: specifiersSchema("Types that are never reported, nor is anything inside them."),
    ...Object.fromEntries(flags.map(([flag, text]) => [flag, { type: "boolean", description: text }])),
  };
  return createRule<string, [Options?]>({
    name,
    meta: {
      type: "problem",
      docs: { description, recommended: true, requiresTypeChecking: true },
      hasSuggestions: true,
      messages: { ...messages, ...suggestionMessages, ...setupMessages },
      schema: [{ type: "object", additionalProperties: false, properties }],
      defaultOptions: [{ sinks: [], allow: [], ...Object.fromEntries(flags.map(([flag]) => [flag, false])) }],
    },
    create(context) {
      const inquiry = { topic, check, options: context.options[0] ?? {} };
      const lint = (typed: TypedFile): void => {
        for (const findings of unclaimed(typed, inquiry)) {
          const [{ sent, part, value, fault }] = findings;
          const key = value.keys.at(-1);
          const { advice, suggest } = helpFor(typed, inquiry, findings);
          const where = key === undefined || key === "*" ? phrases.thisValue : `\`${key}\``;
          const data = { where, ...fault.data, sink: sent.label, advice };
          context.report({ node: typed.estreeOf(part.node), messageId: fault.messageId, data, suggest });
        }
      };
      return withTypes(context, lint, inquiry);
    },
  });
}

const results = new WeakMap<Inquiry, Finding[][]>();

/** The inquiry's findings at places that no rule before it reports. A loss in another part is a fault of its own. */
function unclaimed({ analysis, file, inquiries }: TypedFile, inquiry: Inquiry): [Finding, ...Finding[]][] {
  const ask = (one: Inquiry): Finding[][] => remember(results, one, () => findingsIn(analysis, file, one));
  if (ask(inquiry).length === 0) return [];
  const placeOf = ({ sent, part }: Finding): object => (inquiry.topic === "losses" ? part.node : sent.node);
  const earlier = inquiries.filter(({ topic }) => PRECEDENCE.indexOf(topic) < PRECEDENCE.indexOf(inquiry.topic));
  const claimed = new Set(earlier.flatMap(ask).flat().map(placeOf));
  return ask(inquiry)
    .map((findings) => findings.filter((finding) => !claimed.has(placeOf(finding))))
    .filter((findings): findings is [Finding, ...Finding[]] => findings.length > 0);
}
