import { type entityMessages, phrases, remedies } from "../../src/diagnostics/lint.js";
import type { Edge } from "../../src/model/edges.js";
import type { ObjectModel, OrmModel, TypeId } from "../../src/model/types.js";
import { isPlain, type Origin } from "../../src/origins/origin.js";
import { fateOf } from "../../src/sinks/serializers.js";
import { whenItLoops } from "./cycles.js";
import { hiddenColumnIn, lazyRelationIn, loopIn, skippedToJSONIn } from "./entity-hazards.js";
import type { Check, Fault } from "./fault.js";
import { searchByOrigin } from "./origin-search.js";
import { isLookalike, isPlainCopy } from "./plain-types.js";
import type { Lens } from "./serializer-lens.js";
import { hasField, showPath } from "./show.js";
import { spreadsOf } from "./spreads.js";

type MessageId = keyof typeof entityMessages;
type Hazard = Pick<Fault<MessageId>, "messageId" | "data" | "culprit">;

/** An entity, a copy of one, or a view that kept some of its columns. */
interface Entity {
  readonly id: TypeId;
  readonly subject: string;
  readonly orm: OrmModel | undefined;
  readonly isCopy: boolean;
  /**
   * Tags, `@Exclude` or a spread choose its fields. It is reported for a concrete hazard, but not just for being an
   * entity.
   */
  readonly isShaped: boolean;
}

export const checkEntities: Check<MessageId> = (lens, root, { strict }, { origin, isWhole }) => {
  // An entity that has passed was searched for hazards with all that it holds, so the search stops there.
  const shaped = new Set<TypeId>();
  return searchByOrigin(
    lens,
    root,
    origin,
    (id) => (shaped.has(id) ? [] : lens.edges(id)),
    (id, pathTo, ownOrigin): Fault<MessageId> | undefined => {
      const model = lens.analysis.get(id);
      if (model.kind !== "object" || ownOrigin.form === "copy" || lens.isExempt(id)) return undefined;
      const entity = entityOf(lens, id, model, () => nameAt(lens, root, id, pathTo()));
      if (!entity) return undefined;
      if (entity.orm?.givesPlainRows) {
        if (!strict || entity.isShaped || ownOrigin.isNarrowed || lens.serializer.onlyCopies) return undefined;
        return { messageId: "wholeRow", data: { subject: entity.subject }, path: pathTo(), remedy: remedies.pick };
      }
      const mustBePlain =
        fateOf(lens.serializer, "instance") === "throws" ||
        (isWhole && !hasField(pathTo()) && !!lens.serializer.needsPlainRoot);
      const hazard: Hazard | undefined =
        mustBePlain && !entity.isCopy && !isPlain(ownOrigin)
          ? { messageId: "notPlain", data: {} }
          : hazardOf(lens, entity, model, ownOrigin);
      if (!hazard && !entity.isCopy) shaped.add(id);
      const data = { ...hazard?.data, subject: entity.subject };
      return hazard && { ...hazard, data, path: pathTo(), remedy: remedies.pick, fix: "generated" };
    },
  );
};

function nameAt({ analysis }: Lens, root: TypeId, id: TypeId, path: readonly Edge[]): string {
  const name = analysis.get(id).name;
  return hasField(path) ? `${showPath(analysis, root, path)} (${name})` : name;
}

function entityOf(lens: Lens, id: TypeId, model: ObjectModel, name: () => string): Entity | undefined {
  const { orm } = model;
  if (orm) {
    const whole = isLookalike(lens.analysis, id) ? phrases.lookalike : phrases.entity;
    const phrase = orm.givesPlainRows ? phrases.row : whole;
    const subject = phrase(name(), orm.name);
    return { id, subject, orm, isCopy: false, isShaped: isShapedIn(lens, id, model) };
  }
  for (const { source, narrowed } of spreadsOf(lens.analysis).of(id)) {
    if (!source.orm) continue;
    return {
      id,
      subject: phrases.copy(source.name, source.orm.name),
      orm: source.orm,
      isCopy: true,
      isShaped: narrowed || (lens.knowsTagsOf(id, model) && (!!source.annotation || isShapedIn(lens, id, model))),
    };
  }
  // A lean row comes from a query, which leaves hidden paths out.
  const type = lens.analysis.typeOf(id);
  if (type && isPlainCopy(type)) return undefined;
  const keepsHidden = lens.edges(id).some(({ field }) => field?.excluded === "hidden" && field.role);
  return keepsHidden ? { id, subject: phrases.view(name()), orm: undefined, isCopy: true, isShaped: true } : undefined;
}

function isShapedIn(lens: Lens, id: TypeId, model: ObjectModel): boolean {
  const hasTags = lens.knowsTagsOf(id, model) && model.fields.some(({ hasOptions }) => hasOptions);
  return (
    hasTags ||
    model.fields.some((field) => (field.screened ?? field.storage === "property") && lens.withholds(id, model, field))
  );
}

function hazardOf(
  lens: Lens,
  { id, orm, isCopy, isShaped }: Entity,
  model: ObjectModel,
  origin: Origin,
): Hazard | undefined {
  const { serializer } = lens;
  const internals = isCopy || !(serializer.callsToJSON || serializer.standsIn) ? orm?.internals : undefined;
  if (internals) return { messageId: "internals", data: { internals } };

  const loop =
    (origin.canLoop || orm?.linksBothSides) && fateOf(serializer, "loop") === "throws" ? loopIn(lens, id) : undefined;
  const hidden = serializer.onlyCopies ? undefined : hiddenColumnIn(lens, id, origin);
  const lazy = (serializer.standsIn ?? serializer.onlyCopies) ? undefined : lazyRelationIn(lens, id);
  const alsoLazy = lazy?.isOwn ? phrases.alsoLazy(lazy.path, lazy.key) : "";
  if (loop) {
    const more = (hidden ? phrases.alsoHidden(hidden.path) : "") + alsoLazy;
    return { messageId: "loop", data: { ...loop, more, when: whenItLoops(origin) }, culprit: loop.field };
  }
  if (hidden) return { messageId: "hiddenColumn", data: { ...hidden, more: alsoLazy }, culprit: hidden.field };
  if (lazy) return { messageId: "lazyRelation", data: { path: lazy.path, key: lazy.key }, culprit: lazy.field };
  if (serializer.onlyCopies) return undefined;
  const skipped = model.orm?.skipsNestedToJSON && !serializer.standsIn ? skippedToJSONIn(lens, id, origin) : undefined;
  if (skipped) return { messageId: "skippedToJSON", data: { ...skipped }, culprit: skipped.field };
  const exposed = isShaped || origin.isNarrowed ? undefined : orm?.exposes;
  return exposed ? { messageId: "wholeEntity", data: { exposed } } : undefined;
}
