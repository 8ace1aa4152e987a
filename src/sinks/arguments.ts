import ts from "typescript";
import type { Sent, Site } from "./sent.js";
import { type Call, labelOf } from "./syntax.js";
import type { Flow } from "./wrappers/flows.js";

/** The arguments of a call that a flow takes to a serializer. */
export function argumentsOf(
  call: Call,
  { argument, rest, isShaped, ...handling }: Omit<Flow, "isGuarded">,
  site?: Pick<Site, "kind" | "readsGetters" | "isExpress">,
): Sent[] {
  const label = labelOf(call);
  const all = call.arguments ?? [];
  const firstSpread = all.findIndex(ts.isSpreadElement);
  return all.flatMap((given, at): Sent[] => {
    const isSpread = ts.isSpreadElement(given);
    // After a spread, nobody knows which parameter an argument is for.
    const isAfterSpread = firstSpread >= 0 && at > firstSpread;
    const isSent = rest
      ? at >= argument || isSpread || isAfterSpread
      : !isAfterSpread && (isSpread ? at <= argument : at === argument);
    if (!isSent) return [];
    const node = isSpread ? given.expression : given;
    const path = isSpread ? [rest ? "*" : String(argument - at), ...(handling.path ?? [])] : handling.path;
    const here = site && { node: given, values: [node], ...site, ...handling, path };
    return [{ node, label, isShaped, site: here, ...handling, path }];
  });
}
