import { isWritten } from "../../src/model/edges.js";
import type { FieldModel, ListModel, ObjectModel, TypeId } from "../../src/model/types.js";
import { discriminatorOf, takenKeyOf } from "../../src/runtime/discriminators.js";
import { AS_BARE_KEY, AS_KEY, DIRECT, INDIRECT, KEY, OPEN, SHORT } from "../../src/runtime/write/walk.js";
import { block, type Code, identifier, join, js, lines, member } from "./code.js";
import { describedFields } from "./field-descriptors.js";
import type { Plan } from "./plan.js";
import type { Handling } from "./specialize.js";

/** One field, as a dialect needs it. */
export interface FieldSite {
  readonly field: FieldModel;
  /** Its place among the descriptor's fields. Generated code keeps it in `step`, for the path of an error. */
  readonly index: number;
  readonly value: Code;
  readonly via: Code;
  readonly handling: Handling;
  readonly isRelation: boolean;
  /** The function that handles the value, and the descriptor that it needs if it serves many types. */
  readonly callee: () => Code;
  readonly type: Code | undefined;
}

/** What tells a writer from a copier. Guards, cuts and the order of fields are the same in both. */
export interface Dialect {
  readonly kind: "writer" | "copier";
  readonly prefix: "write" | "copy";
  readonly parameters: Code;
  readonly listMaker: "listWriter" | "listCopier";
  open(plan: Plan): Code;
  typeMember(plan: Plan, key: string, discriminator: string | number): Code;
  field(plan: Plan, site: FieldSite): Code;
  /** What has to run before the field at that position, even if the field is skipped. */
  checkpoint?(plan: Plan, position: number): Code | false;
  close(plan: Plan): Code;
}

export const CONSTANTS: Code = lines(
  ...Object.entries({ KEY, SHORT, OPEN, INDIRECT, DIRECT, AS_KEY, AS_BARE_KEY }).map(
    ([name, value]) => js`const ${identifier(name)} = ${value};`,
  ),
);

function handlingOf(plan: Plan, { kind }: Dialect, id: TypeId): Handling {
  return plan.specializer.handling(id, kind === "writer" ? plan.writers : plan.copiers);
}

/** A descriptor's `write` or `copy`: a struct's generated function, or one that the runtime makes for a list. */
export function functionOf(plan: Plan, dialect: Dialect, id: TypeId): Code {
  const { analysis, scope } = plan;
  const model = analysis.get(id) as ObjectModel | ListModel;
  if (model.kind === "object") return scope.function(dialect.kind, id);
  const found = handlingOf(plan, dialect, model.item);
  // The function of an inner list may not have been made yet, so it is looked up through its descriptor.
  const isInnerList = found.by === "function" && analysis.get(found.type).kind === "list";
  const handling: Handling = isInnerList ? { by: "Any", type: found.type } : found;
  const item = typeArgumentOf(plan, handling);
  return js`${scope.runtime(dialect.listMaker)}(${join([scope.type(id), calleeOf(plan, dialect, handling), item], ", ")})`;
}

function calleeOf({ analysis, scope }: Plan, { kind, prefix }: Dialect, handling: Handling): Code {
  if (handling.by === "scalar") return scope.runtime(`${prefix}${handling.scalar}`);
  if (handling.by !== "function") return scope.runtime(`${prefix}${handling.by}`);
  const isList = analysis.get(handling.type).kind === "list";
  return isList ? member(scope.type(handling.type), prefix) : scope.function(kind, handling.type);
}

function typeArgumentOf({ scope }: Plan, handling: Handling): Code | undefined {
  return handling.by === "scalar" || handling.by === "function" || handling.type === undefined
    ? undefined
    : scope.type(handling.type);
}

/** The straight-line function of a struct. */
export function emitFunction(plan: Plan, dialect: Dialect, id: TypeId): Code {
  const { analysis, scope, loops } = plan;
  const model = analysis.get(id) as ObjectModel;
  const discriminator = discriminatorOf(model);
  const present = presentCount(plan, id, model);
  const fields = block(js`try`, ...fieldLines(plan, dialect, id, model));
  return block(
    js`function ${scope.function(dialect.kind, id)}(${dialect.parameters})`,
    js`const { layout } = ${scope.type(id)};`,
    js`const extent = ${scope.runtime("enter")}(walk, layout, value, via, value?.constructor, value?.toJSON, value?.[${scope.runtime("KEPT")}]);`,
    js`if (extent <= KEY) return ${scope.runtime(`${dialect.prefix}Less`)}(${dialect.parameters}, layout, extent);`,
    js`const data = ${present ? js`${scope.runtime("listed")}(layout.type, value, ${present})` : js`value`};`,
    js`via = ${loops.isTracked(id) ? js`extent === OPEN ? DIRECT : INDIRECT` : js`INDIRECT`};`,
    dialect.open(plan),
    discriminator !== undefined && dialect.typeMember(plan, model.discriminatorKey ?? "$type", discriminator),
    block(js`${fields} catch (error)`, js`throw ${scope.runtime("within")}(error, layout.keys[step]?.name);`),
    dialect.close(plan),
  );
}

/** For `listed`. A field that is always loaded is counted without a look: too high a count only costs time. */
function presentCount({ navigation }: Plan, id: TypeId, model: ObjectModel): Code | undefined {
  const data = model.fields.filter((field) => isWritten(field) && field.storage === "property" && !field.included);
  const unsure = data
    .filter((field) => field.optional || navigation(id, model, field).unloadable)
    .map(({ name }) => js`+ (${name} in value)`);
  return data.length > 0 ? join([js`${data.length - unsure.length}`, ...unsure], " ") : undefined;
}

function fieldLines(plan: Plan, dialect: Dialect, id: TypeId, model: ObjectModel): (Code | false | undefined)[] {
  const written = [...describedFields(plan, model).entries()].filter(
    ([, field]) => isWritten(field) && field.wireKey !== takenKeyOf(model),
  );
  return written.flatMap(([index, field], position) => {
    const { relation } = plan.navigation(id, model, field);
    const code = dialect.field(plan, siteOf(plan, dialect, field, index, relation !== undefined));
    const loops = !field.isKey && plan.loops.fieldLoops(id, field);
    const tests = [loops && js`extent > SHORT`, relation && js`walk.follows(${relation === "keyed"})`];
    return [dialect.checkpoint?.(plan, position), loops || relation ? js`if (${join(tests, " && ")}) ${code}` : code];
  });
}

function siteOf(plan: Plan, dialect: Dialect, field: FieldModel, index: number, isRelation: boolean): FieldSite {
  const { scope } = plan;
  const via = field.ref === "bare" ? js`AS_BARE_KEY` : field.ref ? js`AS_KEY` : js`via`;
  const handling: Handling =
    field.ref === "bare" ? { by: "Other", type: field.type } : handlingOf(plan, dialect, field.type);
  const value =
    field.storage === "private"
      ? js`${scope.runtime("readMember")}(value, ${field.name}, layout.type.fields[${index}])`
      : member(js`data`, field.name);
  const callee = (): Code => calleeOf(plan, dialect, handling);
  return { field, index, value, via, handling, isRelation, callee, type: typeArgumentOf(plan, handling) };
}
