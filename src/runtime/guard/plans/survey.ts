import { ANY, ANY_OBJECT } from "../../builtin-types.js";
import type { Field, ObjectType, Type } from "../../descriptors.js";
import { admits } from "../../fast/guards.js";
import { admit } from "../../fast/structs.js";
import { layoutOf } from "../../layout.js";
import { isBson } from "../../libraries/bson.js";
import { ormOf } from "../../libraries/library.js";
import { prototypeOf } from "../../libraries/prototypes.js";
import { type Context, recordsOf } from "../../withheld/context.js";
import { modelHandlesOf, modelOf, rulesOf } from "../../withheld/rules.js";
import { Withholding } from "../../withheld/withholding.js";
import { actualType, withoutUnion } from "../../write/actual-type.js";
import type { StandIn } from "../../write/stand-in.js";
import { shapeOf, tagOf } from "../../write/values.js";
import { AS_BARE_KEY, AS_KEY, Walk } from "../../write/walk.js";
import type { WritableType } from "../../write/writable-type.js";
import { keyFor } from "../json-text.js";
import { type ListPlan, type Member, type Outline, Place, type Planner, type Steps, type Typing } from "./plan.js";

/* Makes plans, by asking what the interpreter asks. None of the app's getters, masks or transforms runs here. */

/** An object with one of these may be a stream, an emitter or a promise, and only its values can tell. */
const TELLING_KEYS = ["on", "then"];

/** A copy lists `"2"` before `"a"` whatever their order was, and the other three are not data to the language. */
const AWKWARD_KEY = /^(\d+|__proto__|constructor|toJSON)$/;

/** The type that the value is written as and its context, once its class and a noted type have had their say. */
function refined(standIn: StandIn, { declared, context }: Place, value: object): [Type, Context] {
  const type = standIn.refine(declared, value);
  const others = type === declared ? [] : recordsOf(withoutUnion(declared, value));
  return [withoutUnion(type, value), { ...context, types: [...(context?.types ?? []), ...others] }];
}

export function surveyList(walk: Walk, place: Place, typing: Typing, list: object): ListPlan {
  // A generated copier takes no notice of a noted type.
  const isGenerated = place.isCompiled && (typing.declared as WritableType).copy !== undefined;
  const [type, context] = isGenerated ? [typing.declared] : refined(walk.standIn as StandIn, place, list);
  const item = type.kind === "list" ? type.item : type.kind === "any" ? ANY : undefined;
  const isCompiled = place.isCompiled && type === typing.declared;
  return {
    ...typing,
    items: item && isNeverConverted(item) ? new Place(item, context, isCompiled) : undefined,
    tracked: type.kind === "any" || "tracked" in type,
  };
}

/** Whether no codec and no declared `toJSON` can take a value of this type. */
export function isNeverConverted(type: Type): boolean {
  return type.kind === "union" ? type.members.every(isNeverConverted) : type.kind !== "converted";
}

/** Whether the object is no more than its properties: no ORM, stream or `toJSON` has a say in how it is read. */
export function canHavePlan(planner: Planner, value: object): boolean {
  if (shapeOf(value) !== "object" || tagOf(value) !== "Object" || ormOf(value) || isBson(value)) return false;
  return !TELLING_KEYS.some((key) => key in value) && planner.suits(value);
}

/** Whether the fast path takes values of this class. Code from the first release has copiers, but no layouts. */
function isAdmitted(type: ObjectType, value: object): boolean {
  const layout = layoutOf(type);
  return layout ? admit(layout, value) : (type as WritableType).copy !== undefined && admits(type, value);
}

function hasRepeats(keys: readonly string[]): boolean {
  return new Set(keys).size < keys.length;
}

/** False for a type with subtypes, since two objects with the same keys may be different ones. */
function isOneShape(type: Type): type is ObjectType {
  return type.kind === "object" && !type.isError && (type.pick ?? type.subtypes ?? type.discriminator) === undefined;
}

/** Undefined if such objects have to be handed over. */
export function surveyObject(walk: Walk, planner: Planner, place: Place, value: object): Steps | undefined {
  const standIn = walk.standIn as StandIn;
  const { serializer } = planner;
  if (!canHavePlan(planner, value)) return undefined;
  const [given, context] = refined(standIn, place, value);
  if (given.kind !== "object" && given.kind !== "any") return undefined;
  // The running walk might answer with the type that it has met this very object as, so a new one is asked.
  const actual = actualType(new Walk(walk.settings, standIn), given, value, "object", undefined, true);
  const type = serializer && actual.kind === "converted" && !actual.codec ? actual.source : actual;
  if (!isOneShape(type) || !isOneShape(given.kind === "any" ? type : given)) return undefined;
  // `copyAny` is quick at a typed dictionary, and only it knows which of those to check for loops.
  if (place.isCompiled && type.fields.length === 0 && type !== ANY_OBJECT) return undefined;

  const outline = serializer?.outlineOf({ value, orm: undefined, source: type, context, args: [] });
  if (serializer && (!outline || hasRepeats(outline.keys))) return undefined;
  const holder = outline ? Object.fromEntries(outline.keys.map((key) => [key, null])) : value;
  const own: Context = outline
    ? { ...context, types: [...(context.types ?? []), ...recordsOf(type)], match: "exact" }
    : context;
  const full = outline ? { ...own, origin: value, mirror: outline.mirror } : own;
  const { fields, unlisted, rest } = standIn.membersOf(type, holder, full);
  const sent = type.fields.filter(({ only, name }) => only !== "input" && !unlisted.includes(name));
  const keys = [...sent.map(({ key }) => key), ...rest];
  if (fields || hasRepeats(keys)) return undefined;
  if ([...keys, ...Object.keys(holder)].some((key) => AWKWARD_KEY.test(key))) return undefined;

  const isGenerated =
    place.isCompiled &&
    given === withoutUnion(place.declared, value) &&
    isAdmitted(type, value) &&
    standIn.isAsDeclared(type, value);
  const isCompiled = isGenerated || (place.isCompiled && type === ANY_OBJECT && !prototypeOf(value));
  const survey = new MemberSurvey(type, holder, undefined, full);
  if (survey.dependsOnData) return undefined;
  const members = [
    ...sent.flatMap((field) => survey.member(field.name, field, isCompiled, serializer?.usualTarget) ?? []),
    ...rest.flatMap((key) => survey.member(key, undefined, isCompiled, serializer?.usualTarget) ?? []),
  ];
  const isReadDirectly =
    !outline || (outline.keys.every((key) => outline.picks(key)) && !members.some(({ isScreened }) => isScreened));
  return {
    type,
    context: own,
    // A generated copier looks for loops only where the type has one.
    tracked: !isGenerated || type.tracked === true,
    members,
    stub: stubOf(type, members, outline),
    outline: isReadDirectly ? undefined : outline,
    hasSameRules: watchRules(type, value, context, outline),
    checkedIn: 0,
  };
}

/** An ORM's rules can change without notice, as they do when Sequelize is given another default scope. */
function watchRules(type: ObjectType, value: object, context: Context, outline: Outline | undefined): () => boolean {
  const handles = [type.class, ...modelHandlesOf(type)];
  const known = [prototypeOf(value)?.constructor, ...handles.map(modelOf), ...(context.models ?? [])];
  const models = [...new Set(known)].filter((model) => model !== undefined);
  const names = [...new Set([...Object.keys(value), ...(outline?.mirror.names?.values() ?? [])])];
  const withheld = (): string => {
    let found = "";
    for (const model of models) {
      for (const rules of rulesOf(model)) {
        if (rules.ofSerializer) continue;
        for (const name of names) {
          const rule = rules.of(name);
          if (rule?.hidden ?? rule?.mask) found += name;
        }
      }
    }
    return found;
  };
  const first = withheld();
  return () => withheld() === first;
}

/** The members of the object's key, if each is a property that is sent as it is. */
function stubOf(type: ObjectType, members: readonly Member[], outline: Outline | undefined): Member[] | undefined {
  const names = type.fields.length > 0 ? type.fields.filter(({ isKey }) => isKey).map(({ name }) => name) : ["id"];
  const stub = members.filter(
    ({ name, field, isSentAsIs, isScreened }) =>
      names.includes(name) && isSentAsIs && !isScreened && !field?.relation && (!outline || outline.picks(name)),
  );
  return stub.length > 0 && stub.length === names.length ? stub : undefined;
}

/** Finds out all that `Screen.read` would, short of reading the member. */
class MemberSurvey extends Withholding {
  /** Undefined if it is withheld. */
  member(property: string, field: Field | undefined, isCompiled: boolean, target: unknown): Member | undefined {
    const { type, value, context } = this;
    const name = context.origin ? this.nameOf(property) : property;
    const rules = this.rulesFor(name, field);
    if (field?.given === undefined && this.withholds(name, field, rules)) return undefined;

    const declared = field?.type ?? type?.index ?? ANY;
    const isMasked = field?.masked === true || rules.some(({ mask }) => mask) || !!this.codecOf(name, declared);
    const isStoredApart = (field?.given ?? field?.privateTo ?? field?.loadedIn) !== undefined;
    // A field that a serializer's copy lacks may be found under its key, or in the original.
    const isLookedUp =
      field !== undefined &&
      (field.included === true || !Object.hasOwn(value, property) || (field.key !== property && field.key in value));
    const isRedone = context.origin !== undefined && (isLookedUp || declared.kind === "converted");
    const types = this.contextOf(name, declared, [], property)?.types;
    return {
      name: property,
      key: keyFor(field?.key ?? property),
      field,
      isField: field !== undefined || type === ANY_OBJECT,
      via: field?.ref === undefined ? undefined : field.ref === "bare" ? AS_BARE_KEY : AS_KEY,
      isSentAsIs: field?.ref === undefined && isNeverConverted(declared),
      isScreened: isMasked || isStoredApart || isRedone,
      inner: isCompiled ? [] : rules.flatMap(({ inner }) => inner ?? []),
      place: new Place(declared, isCompiled ? undefined : { types, models: [], target }, isCompiled),
    };
  }
}
