import type { Analysis } from "../../src/analysis/analysis.js";
import { packageOf } from "../../src/analysis/compiler/packages.js";
import { isOwnSource, lineageOf, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { hasToJSONProperty } from "../../src/analysis/describe/describe.js";
import { libraryOf } from "../../src/analysis/libraries/index.js";
import { writtenResultOf } from "../../src/analysis/written-result.js";
import { type Edge, edgesOf, isWithheld } from "../../src/model/edges.js";
import type { ConvertedModel, FieldModel, ObjectModel, TypeId, TypeModel } from "../../src/model/types.js";
import { cacheByOwner, remember } from "../../src/shared/memo.js";
import { fateOf, type Serializer } from "../../src/sinks/serializers.js";
import { matchesSome, type Specifier } from "../specifiers.js";
import { liveValueOf } from "./live-values.js";
import { isLookalike, isSerialized } from "./plain-types.js";
import { spreadsOf } from "./spreads.js";

/** How many types one sent value may add. No type can then hang a rule, however it expands. */
const MAX_NEW_TYPES = 5_000;
const lenses = cacheByOwner<Lens>();

export function lensOf(analysis: Analysis, serializer: Serializer, allow: readonly Specifier[]): Lens {
  return lenses(analysis, serializer.name + JSON.stringify(allow), () => new Lens(analysis, serializer, allow));
}

/** The types as one serializer sees them, where the model describes them for generated code. */
export class Lens {
  readonly analysis: Analysis;
  readonly serializer: Serializer;
  readonly #allow: readonly Specifier[];
  readonly #assumedTagged: TypeId | undefined;
  readonly #edges = new Map<TypeId, readonly Edge[]>();
  readonly #exempt = new Map<TypeId, boolean>();
  #budget = MAX_NEW_TYPES;

  constructor(analysis: Analysis, serializer: Serializer, allow: readonly Specifier[], assumedTagged?: TypeId) {
    this.analysis = analysis;
    this.serializer = serializer;
    this.#allow = allow;
    this.#assumedTagged = assumedTagged;
  }

  /** Called for each sent value. */
  resetBudget(): void {
    this.#budget = MAX_NEW_TYPES;
  }

  /** Whether the search may look into one more type. */
  spendBudget(): boolean {
    return this.#budget-- > 0;
  }

  /**
   * The lens as it would be with `@serializable` on the type, to test whether suggesting that tag would end the report.
   */
  withTagOn(id: TypeId, isGuarded: boolean): Lens {
    return new Lens(
      this.analysis,
      isGuarded ? { ...this.serializer, standsIn: "types" } : this.serializer,
      this.#allow,
      id,
    );
  }

  /** Whether the type is the one that `withTagOn` was given. */
  isAssumedTagged(id: TypeId): boolean {
    return id === this.#assumedTagged;
  }

  /** Whether there is nothing to report in a value of the type, or anywhere inside it. */
  isExempt(id: TypeId): boolean {
    return remember(
      this.#exempt,
      id,
      () => this.isTrusted(id) || this.runsGeneratedCode(id) || this.hasUntypedToJSON(id),
    );
  }

  /** Whether the type is allowed by the options, or is the result of a serializer. */
  isTrusted(id: TypeId): boolean {
    const type = this.analysis.typeOf(id);
    if (!type || id === this.#assumedTagged) return type !== undefined;
    return isSerialized(type) || this.isAllowed(id);
  }

  isAllowed(id: TypeId): boolean {
    const type = this.analysis.typeOf(id);
    return (
      type !== undefined &&
      this.#allow.length > 0 &&
      lineageOf(this.analysis.checker, type)
        .flatMap((one) => [one.aliasSymbol, symbolOf(one)])
        .some((symbol) => matchesSome(this.analysis, symbol, this.#allow))
    );
  }

  runsGeneratedCode(id: TypeId): boolean {
    const outer = this.analysis.get(id);
    // A model without a compiler type is the object behind a hand-written `toJSON`, which is never replaced.
    const type = this.analysis.typeOf(id);
    if (this.serializer.standsIn && this.#appliesTag(id, outer)) return true;
    if (!this.serializer.callsToJSON || !type) return false;
    const isCodec = outer.kind === "converted" && outer.codec !== undefined && !type.getProperty("toJSON");
    const model = isCodec ? this.analysis.get(outer.source) : outer;
    if (model.kind !== "object" || !model.class?.generatedToJSON) return false;
    return !isLookalike(this.analysis, id) && this.#isTransformed(model);
  }

  /** Whether the ORM's own `toJSON` writes the entity, which cuts loops and converts its values. */
  isWrittenByOrm(model: TypeModel): boolean {
    return this.serializer.callsToJSON && model.kind === "object" && model.orm?.writesItself === true;
  }

  /** Whether the field's value is kept from this serializer. Only an instance has its class's decorators. */
  withholds(id: TypeId, owner: ObjectModel, field: FieldModel): boolean {
    if (this.knowsTagsOf(id, owner) && (isWithheld(field) || field.excluded === "not-included")) return true;
    return this.serializer.excludes !== undefined && owner.class !== undefined && field.screened !== undefined;
  }

  /**
   * Whether a guard or our interceptor writes the object and knows its tags, from the static type or from the object's
   * class.
   */
  knowsTagsOf(id: TypeId, model: ObjectModel): boolean {
    const { standsIn } = this.serializer;
    if (standsIn !== "instances") return standsIn === "types";
    return model.class !== undefined && this.#isTransformed(model) && !isLookalike(this.analysis, id);
  }

  /** Whether the type is `@serializable`, and the stand-in writes it accordingly. */
  #appliesTag(id: TypeId, model: TypeModel): boolean {
    if (model.kind !== "object") return this.serializer.standsIn === "types" && model.annotation !== undefined;
    // A spread of a Mongoose document holds the ORM's internals in place of the data, and no tag mends that.
    const isCopy = spreadsOf(this.analysis)
      .of(id)
      .some(({ source }) => source.orm?.internals);
    if (isCopy) return false;
    return (model.annotation !== undefined || model.class?.generatedToJSON === true) && this.knowsTagsOf(id, model);
  }

  /** What the serializer goes on to from a value of the type. */
  readonly edges = (id: TypeId): readonly Edge[] =>
    remember(this.#edges, id, () =>
      !this.spendBudget() || this.isExempt(id) || liveValueOf(this.analysis, id)
        ? []
        : this.#edgesOf(id, this.analysis.get(id)),
    );

  #edgesOf(id: TypeId, model: TypeModel): Edge[] {
    switch (model.kind) {
      case "converted": {
        if (!this.serializer.callsToJSON) return [{ to: model.source }];
        if (!model.codec)
          return [{ to: this.#screensResult(id, model) ? writtenResultOf(this.analysis, model) : model.result }];
        return this.analysis.typeOf(id)?.getProperty("toJSON") ? [] : [{ to: model.source }];
      }
      case "object":
        return edgesOf(model, (field) => field.storage === "property" && !this.withholds(id, model, field));
      case "dynamic":
        return model.constraint === undefined ? [] : [{ to: model.constraint }];
      case "list":
      case "map": {
        const isRead = model.kind === "list" && (model.container === "array" || model.container === "collection");
        return isRead || fateOf(this.serializer, "collection") === "kept" ? edgesOf(model, () => true) : [];
      }
      default:
        return edgesOf(model, () => true);
    }
  }

  /** Whether the type's own `toJSON` is called through a generated one, which takes out what is withheld. */
  #screensResult(id: TypeId, model: ConvertedModel): boolean {
    const [type, source] = [this.analysis.typeOf(id), this.analysis.get(model.source)];
    if (source.kind === "object" && this.knowsTagsOf(id, source)) return true;
    if (!type || source.kind !== "object" || !source.class?.generatedToJSON) return false;
    return !hasToJSONProperty(type) && this.#isTransformed(source);
  }

  hasUntypedToJSON(id: TypeId): boolean {
    const model = this.analysis.get(id);
    return (
      (this.serializer.callsToJSON || this.serializer.standsIn !== undefined) &&
      model.kind === "object" &&
      (libraryOf(model.orm)?.hasUntypedToJSON?.(this.analysis.program, model) ?? false)
    );
  }

  isMaskedByOrm({ orm }: ObjectModel, field: FieldModel): boolean {
    const { callsToJSON, standsIn } = this.serializer;
    return (callsToJSON || standsIn !== undefined) && (libraryOf(orm)?.masks?.(this.analysis.program, field) ?? false);
  }

  /**
   * Whether the class is built with the transformer. One from another package is taken to be, whatever this tsconfig
   * says.
   */
  #isTransformed({ place }: ObjectModel): boolean {
    const { config, program } = this.analysis;
    const file = config.present || !place ? undefined : program.getSourceFile(place.file);
    if (!file) return config.present;
    return (
      !isOwnSource(program, file) ||
      packageOf(file.fileName).name !== packageOf(`${config.directory}/tsconfig.json`).name
    );
  }
}
