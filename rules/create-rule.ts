import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";
import { phrases, setupMessages, suggestionMessages } from "../src/diagnostics/lint.js";
import { remember } from "../src/shared/memo.js";
import { type ActiveRule, type Finding, findingsIn, type Options } from "./findings.js";
import type { Check } from "./inspect/fault.js";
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

/** A sent value gets one report, from the first of these rules that is switched on and finds a fault in it. */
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
      const activeRule = { topic, check, options: context.options[0] ?? {} };
      const lint = (typed: TypedFile): void => {
        for (const findings of findingsToReport(typed, activeRule)) {
          const [{ sent, part, value, fault }] = findings;
          const key = value.keys.at(-1);
          const { advice, suggest } = helpFor(typed, activeRule, findings);
          const where = key === undefined || key === "*" ? phrases.thisValue : `\`${key}\``;
          const data = { where, ...fault.data, sink: sent.label, advice };
          context.report({ node: typed.estreeOf(part.node), messageId: fault.messageId, data, suggest });
        }
      };
      return withTypes(context, lint, activeRule);
    },
  });
}

const results = new WeakMap<ActiveRule, Finding[][]>();

/**
 * The rule's findings, without those in values that a rule of higher precedence reports. Losses are compared part by
 * part: `{ user, total: 1n }` gets one report for the secret in `user` and another for the bigint.
 */
function findingsToReport(
  { analysis, file, activeRules }: TypedFile,
  activeRule: ActiveRule,
): [Finding, ...Finding[]][] {
  const findingsOf = (one: ActiveRule): Finding[][] => remember(results, one, () => findingsIn(analysis, file, one));
  if (findingsOf(activeRule).length === 0) return [];
  const placeOf = ({ sent, part }: Finding): object => (activeRule.topic === "losses" ? part.node : sent.node);
  const earlier = activeRules.filter(({ topic }) => PRECEDENCE.indexOf(topic) < PRECEDENCE.indexOf(activeRule.topic));
  const reported = new Set(earlier.flatMap(findingsOf).flat().map(placeOf));
  return findingsOf(activeRule)
    .map((findings) => findings.filter((finding) => !reported.has(placeOf(finding))))
    .filter((findings): findings is [Finding, ...Finding[]] => findings.length > 0);
}
