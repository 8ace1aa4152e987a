import type { LiteralModel, ObjectModel, TypeGraph, TypeId, UnionModel } from "../../src/model/types.js";
import { type Code, isEmpty, join, js, type Properties } from "./code.js";
import type { Plan } from "./plan.js";
import { isNothing, leafKind } from "./specialize.js";

export function unionDescriptor(plan: Plan, { name, members: all }: UnionModel, shared: Properties): Code {
  const { analysis, scope } = plan;
  // The compiler keeps `boolean` as `false | true`.
  const booleans = all.filter((id) => leafKind(analysis.get(id)) === "boolean");
  const boolean = booleans.length === 2 ? [analysis.idOf(analysis.checker.getBooleanType())] : booleans;
  const nothings = all.filter((id) => isNothing(analysis.get(id)));
  const members = [...all.filter((id) => !booleans.includes(id) && !nothings.includes(id)), ...boolean];

  const listed = [...members, ...nothings].map((id) => scope.shortType(id));
  const rest = { pick: pickerOf(plan, members), ...shared };
  return js`${scope.runtime("unionOf")}(${name}, ${listed}${isEmpty(rest) ? js`` : js`, ${rest}`})`;
}

function pickerOf({ analysis, scope }: Plan, members: readonly TypeId[]): Code | undefined {
  const holders = members.filter((id) => leafKind(analysis.get(id)) === undefined);
  if (members.length < 2 || holders.length === 0) return undefined;
  const shapes = ["list", "object"].map((kind) => holders.find((id) => analysis.get(id).kind === kind));
  if (holders.every((id) => shapes.includes(id))) {
    const types = shapes.map((id) => (id === undefined ? js`undefined` : scope.type(id)));
    return js`${scope.runtime("pickByShape")}(${join(types, ", ")})`;
  }
  const found = discriminantOf(analysis, members);
  const cases = found?.cases.map(([value, id]) => [js`${value}`, scope.type(id)]);
  return found && cases ? js`${scope.runtime("pickBy")}(${found.name}, ${cases})` : scope.runtime("pick");
}

interface Discriminant {
  readonly name: string;
  readonly cases: readonly (readonly [LiteralModel["value"], TypeId])[];
}

/** A property whose literal value tells every member from the others. */
function discriminantOf(graph: TypeGraph, members: readonly TypeId[]): Discriminant | undefined {
  const objects = members.map((id) => graph.get(id));
  if (!objects.every((model): model is ObjectModel => model.kind === "object" && !model.orm)) return undefined;
  for (const { name } of objects[0]?.fields ?? []) {
    const cases = objects.flatMap(({ fields }, index) => {
      const field = fields.find((one) => one.name === name && one.storage === "property");
      const type = field && graph.get(field.type);
      return type?.kind === "literal" ? [[type.value, members[index] as TypeId] as const] : [];
    });
    if (new Set(cases.map(([value]) => value)).size === members.length) return { name, cases };
  }
  return undefined;
}
