import type { Analysis } from "../../src/analysis/analysis.js";
import type { secretMessages } from "../../src/diagnostics/lint.js";
import { Components } from "../../src/model/components.js";
import { type Edge, edgesOf, isWithheld, isWritten } from "../../src/model/edges.js";
import type { FieldModel, ObjectModel, TypeId } from "../../src/model/types.js";
import { isCredential, isHash, isKey } from "../../src/origins/credentials.js";
import { isPlain, MAYBE_UNLOADED, type Origin } from "../../src/origins/origin.js";
import { memoize } from "../../src/shared/memo.js";
import { ownInterceptorsOf } from "../../src/sinks/frameworks/nest-interceptors.js";
import { fateOf } from "../../src/sinks/serializers.js";
import type { Value } from "./fault.js";
import { isFromLibrary, liveValueOf } from "./live-values.js";
import { holds, memberOf, searchByOrigin } from "./origin-search.js";
import { isSerialized } from "./plain-types.js";
import type { Lens } from "./serializer-lens.js";
import { spreadsOf } from "./spreads.js";

export interface Secret {
  readonly messageId: keyof typeof secretMessages;
  readonly field: FieldModel;
  /** The origin of the object that holds the field, and the path to that object. */
  readonly origin: Origin;
  readonly path: Edge[];
}

/** The nearest secret that the value holds and that nothing removes at this sink. */
export function findSecret(lens: Lens, root: TypeId, value: Value): Secret | undefined {
  const { analysis } = lens;
  const secrets = secretsIn(lens);
  if (!secrets.of(root).reachesMark) return undefined;
  const search = new Search(lens, value);
  const edges = (id: TypeId, origin: Origin): Edge[] =>
    value.read !== undefined && analysis.get(id).kind === "object"
      ? []
      : search.edges(id, origin).filter(({ to }) => secrets.of(to).reachesMark);
  return searchByOrigin(lens, root, value.origin, edges, (id, pathTo, origin) => {
    const model = analysis.get(id);
    if (model.kind !== "object" || !model.fields.some(maybeSecret)) return undefined;
    for (const field of search.fieldsSent(id, model, origin)) {
      const messageId =
        maybeSecret(field) && holds(analysis, origin, field) && search.reasonOf(id, model, field, origin);
      if (messageId) return { messageId, field, origin, path: pathTo() };
    }
    return undefined;
  });
}

function maybeSecret(field: FieldModel): boolean {
  return isWithheld(field) || field.screened === "dropped" || isCredential(field.name);
}

/** Which types lead to a field that may be secret. Most do not, and need no search. */
const secretsIn = memoize((lens: Lens): Components => {
  const { analysis } = lens;
  const edges = (id: TypeId): Edge[] => {
    if (!lens.spendBudget()) return [];
    const model = analysis.get(id);
    if (model.kind === "converted") return [{ to: model.source }, { to: model.result }];
    if (model.kind === "dynamic") return model.constraint === undefined ? [] : [{ to: model.constraint }];
    return liveValueOf(analysis, id) ? [] : edgesOf(model, (field) => !isFromLibrary(field) || !field.optional);
  };
  const isMarked = (id: TypeId): boolean => {
    const model = analysis.get(id);
    return model.kind === "object" && model.fields.some(maybeSecret);
  };
  return new Components(edges, isMarked);
});

/**
 * Follows a value as its serializer does. A lens stops at generated code; this goes on, since generated code sends an
 * untagged `password` too.
 */
class Search {
  readonly #lens: Lens;
  readonly #value: Value;
  /** The types that generated code writes, so that their tags apply. */
  readonly #inGenerated = new Set<TypeId>();
  /** Included models, whose own `toJSON` their ORM does not call. */
  readonly #included = new Set<TypeId>();

  constructor(lens: Lens, value: Value) {
    this.#lens = lens;
    this.#value = value;
  }

  edges(id: TypeId, origin: Origin): Edge[] {
    const model = this.#lens.analysis.get(id);
    const edges = this.#edgesOf(id, origin);
    const handDown = (marked: Set<TypeId>): void => {
      for (const { to } of edges) marked.add(to);
    };
    if (this.#isGenerated(id, origin)) handDown(this.#inGenerated);
    if (
      model.kind === "object" ? model.orm?.skipsNestedToJSON && !this.#lens.serializer.standsIn : this.#included.has(id)
    )
      handDown(this.#included);
    return edges;
  }

  #edgesOf(id: TypeId, origin: Origin): Edge[] {
    const { analysis, serializer } = this.#lens;
    const model = analysis.get(id);
    if (this.#lens.isAllowed(id)) return [];
    switch (model.kind) {
      case "converted": {
        const isCalled =
          (serializer.callsToJSON || !!serializer.standsIn) && !isPlain(origin) && !this.#included.has(id);
        return model.codec ? [] : [{ to: isCalled && this.#value.read === undefined ? model.result : model.source }];
      }
      case "object": {
        // A relation counts only if it is eager, or if the origin can tell whether it is loaded.
        const isKnown = origin.kind === "loaded" || origin.kind === "built";
        const fields = this.fieldsSent(id, model, origin).filter(
          (field) =>
            isKnown ||
            field.isEager === true ||
            !(
              field.role === "relation" ||
              (model.orm && !model.orm.givesPlainRows && memberOf(analysis, field).isRelation)
            ),
        );
        return edgesOf(model, (field) => fields.includes(field));
      }
      case "dynamic":
        return model.constraint === undefined ? [] : [{ to: model.constraint }];
      default: {
        const isCollection = model.kind === "map" || (model.kind === "list" && model.container === "set");
        return isCollection && fateOf(serializer, "collection") !== "kept" && !this.#isGenerated(id, origin)
          ? []
          : edgesOf(model, () => true);
      }
    }
  }

  fieldsSent(id: TypeId, model: ObjectModel, origin: Origin): FieldModel[] {
    const lens = this.#lens;
    const { read, isFromRoute } = this.#value;
    if (read !== undefined) return model.fields.filter(({ name }) => name === read);
    const isInstance = !isPlain(origin);
    if (origin === MAYBE_UNLOADED || lens.isAllowed(id) || (isInstance && lens.hasUntypedToJSON(id))) return [];
    const { excludes } = lens.serializer;
    const appliesDecorators =
      excludes === "applied" || (excludes === "presumed" && ownInterceptorsOf(lens.analysis).mayExclude);
    const isGenerated = this.#isGenerated(id, origin);
    const knowsTags = lens.knowsTagsOf(id, model) && (isInstance || lens.serializer.standsIn === "types");
    return model.fields.filter((field) => {
      if (isGenerated || knowsTags) {
        if (field.screened ?? field.ref ?? !isWritten(field)) return false;
      } else if (field.storage !== "property") return false;
      if (isInstance && model.class && appliesDecorators && field.screened) return false;
      if (isInstance && field.isHiddenByLibrary && lens.isWrittenByOrm(model)) return false;
      return (
        !maybeSecret(field) ||
        !(
          (isInstance && lens.isMaskedByOrm(model, field)) ||
          this.#isRemovedByModel(field, origin) ||
          (isFromRoute && ownInterceptorsOf(lens.analysis).text.includes(field.name))
        )
      );
    });
  }

  /** Why the field is a secret, if it is one. */
  reasonOf(id: TypeId, model: ObjectModel, field: FieldModel, origin: Origin): Secret["messageId"] | undefined {
    const { analysis } = this.#lens;
    const { audience, read } = this.#value;
    const isNamed =
      isCredential(field.name) &&
      holdsText(analysis, field.type) &&
      !field.included &&
      (!isKey(field.name) || (origin.kind === "loaded" && read === undefined));
    const { isHidden } = memberOf(analysis, field);
    const orm = model.orm ?? spreadsOf(analysis).of(id)[0]?.source.orm;
    // An entity of unknown origin probably comes from a query, which leaves a hidden column out.
    const isLikelyAbsent =
      isHidden === true && !orm?.loadsHidden && (origin.kind === "unknown" ? !isNamed : origin.kind === "fetched");
    if (isLikelyAbsent) return undefined;
    if (read === undefined && !field.included) {
      if (field.excluded === "ignored" || (field.only === "input" && field.hasOptions)) return "ignored";
      if (field.screened === "dropped") return "excluded";
      if (isHidden) return "hidden";
    }
    const isStored = !!orm || field.role !== undefined || !!origin.madeBy;
    if (!isNamed || (!isStored && (model.isLiteral || isFromLibrary(field)))) return undefined;
    // An optional `password` is mostly there to be left out, and a request is meant to carry one.
    const isColumn =
      !!orm || field.role !== undefined || field.isHiddenByLibrary !== undefined || origin.form === "plain";
    if (field.optional && !(origin.madeBy && isColumn)) return undefined;
    return isStored || isHash(field.name) || (audience !== undefined && read === undefined) ? "credential" : undefined;
  }

  #isGenerated(id: TypeId, origin: Origin): boolean {
    const lens = this.#lens;
    const type = lens.analysis.typeOf(id);
    if (this.#inGenerated.has(id) || lens.isAssumedTagged(id) || (type && isSerialized(type))) return true;
    return lens.runsGeneratedCode(id) && (!isPlain(origin) || lens.serializer.standsIn === "types");
  }

  /** Whether a `toJSON`, a transform or a hook in the field's own file deletes it. No type shows this. */
  #isRemovedByModel({ name, place }: FieldModel, origin: Origin): boolean {
    const text = (place && this.#lens.analysis.program.getSourceFile(place.file)?.text) ?? "";
    const word = name.replace(/\W/g, "\\$&");
    if (!new RegExp(`\\bdelete\\b[^;\\n]*\\b${word}\\b|\\.${word} = (undefined|null)\\b`).test(text)) return false;
    return (
      (this.#lens.serializer.callsToJSON && /\btoJSON\b/.test(text) && !isPlain(origin)) ||
      /\btoObject['"]?\s*[:,]|\b[aA]fter(Load|Insert|Create|Find|Save)\b|\.post\(\s*["'/[]\W*(find|save)/.test(text)
    );
  }
}

function holdsText(analysis: Analysis, id: TypeId): boolean {
  const model = analysis.get(id);
  if (model.kind === "union") return model.members.some((one) => holdsText(analysis, one));
  return (
    model.kind === "dynamic" ||
    (model.kind === "primitive" ? model.primitive === "string" : model.kind === "builtin" && model.builtin === "bytes")
  );
}
