import type { Loading } from "../analysis/libraries/support/queries.js";
import { below } from "../model/filters.js";
import type { Call } from "../sinks/syntax.js";
import { normalName } from "./credentials.js";
import { type Member, type Origin, refined, uniform } from "./origin.js";

/** What a query gives: a tree, with the relations and columns that it asks for. */
export function loaded(madeBy: Call, loading: Loading): Origin {
  const base = uniform({ kind: "loaded", madeBy, canLoop: false, form: loading.isCopy ? "copy" : undefined });
  const plainly: Origin = level({ relations: [] });

  function level(query: Loading): Origin {
    const { relations, only, onlyWithin = [], without = [], reveals = [] } = query;
    const mentions = (paths: readonly string[], name: string): boolean =>
      paths.includes(name) || below(paths, name).length > 0;
    const inside = (name: string): Origin => {
      const within = below([...(only ?? []), ...onlyWithin], name);
      const own = within.filter((path) => !path.includes("."));
      const inner = {
        relations: below(relations, name),
        only: own.length > 0 && !own.includes("*") ? own : undefined,
        onlyWithin: within,
        without: below(without, name),
        reveals: below(reveals, name),
      };
      return Object.values(inner).some((list) => list?.length) ? level(inner) : plainly;
    };
    const at = ({ name, isRelation, isHidden, isEager, holds = [] }: Member): Origin[] => {
      if (name === loading.envelope && query === loading) return [origin];
      if (without.includes(name)) return [];
      const asked = [name, ...holds].find((one) => mentions(relations, one));
      if (asked !== undefined) return [inside(asked)];
      if (isRelation) return isEager && loading.loadsEager ? [inside(name)] : [];
      if (only) return mentions(only, name) ? [inside(name)] : [];
      return !isHidden || loading.revealsAll || reveals.includes(name) ? [inside(name)] : [];
    };
    const origin = refined(base, at, { isNarrowed: !!only || without.length > 0 });
    return origin;
  }
  return level(loading);
}

const ENVELOPES = ["rows", "recordset", "results", "data"];

/** Rows of plain SQL have the columns that the statement names, whatever type the caller gives them. */
export function selected(madeBy: Call, sql: string | undefined): Origin {
  const base = uniform({ kind: "loaded", madeBy, canLoop: false, form: "plain" });
  const columns = sql && (/\breturning\b([^]*)/i.exec(sql) ?? /\bselect\b([^]*?)\bfrom\b/i.exec(sql))?.[1];
  if (sql === undefined || /(?<!\()\*/.test(columns ?? "")) return base;
  const names = normalName(columns ?? "").split(/\W+/);
  const origin: Origin = refined(base, ({ name }) =>
    ENVELOPES.includes(name) || /^\d+$/.test(name) ? [origin] : names.includes(normalName(name)) ? [base] : [],
  );
  return origin;
}
