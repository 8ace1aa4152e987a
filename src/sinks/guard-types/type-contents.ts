import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { classesIn } from "../../analysis/compiler/class-ids.js";
import { declaredType } from "../../analysis/compiler/declarations.js";
import { isOwnSource, lineageOf, ownSourcesOf, symbolOf } from "../../analysis/compiler/symbols.js";
import { sourcesOf } from "../../analysis/describe/views.js";
import { tagsOf } from "../../analysis/tags/file-tags.js";
import { Components } from "../../model/components.js";
import { type Edge, edgesOf, isWithheld, isWritten } from "../../model/edges.js";
import type { TypeId } from "../../model/types.js";
import { memoize, remember } from "../../shared/memo.js";
import { isToPlainResult } from "./to-plain-results.js";

export const typeContentsOf = memoize((analysis: Analysis) => new TypeContents(analysis));

/** What a type is or holds at any depth, as far as it matters for guarding. */
class TypeContents {
  readonly #analysis: Analysis;
  readonly #tags: Components;
  readonly #secrets: Components;
  readonly #unknowns: Components;
  readonly #getters: Components;
  #bases: ReadonlySet<ts.Symbol | undefined> | undefined;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    const known = new Map<TypeId, readonly Edge[]>();
    const declared = (id: TypeId): readonly Edge[] => remember(known, id, () => this.#edgesOf(id));
    const search = (edges: typeof declared, test: (id: TypeId) => boolean): Components =>
      new Components(edges, (id) => !isToPlainResult(analysis.typeOf(id)) && test(id));
    this.#tags = search(declared, (id) => this.#isTagged(id));
    this.#secrets = search(declared, (id) => this.#mayWithhold(id));
    this.#getters = search(declared, (id) => {
      const model = analysis.get(id);
      return model.kind === "object" && model.fields.some(({ storage }) => storage !== "property");
    });
    this.#unknowns = search(
      (id) => {
        const model = analysis.get(id);
        return model.kind === "converted" ? [{ to: model.result }] : declared(id);
      },
      (id) => analysis.get(id).kind === "dynamic",
    );
  }

  /** `@serializable` or `@serialize`, in a comment or in the config. */
  hasTag(id: TypeId): boolean {
    return this.#tags.of(id).reachesMark;
  }

  /** Whether a guard needs the type: it has a tag, or a field that a library may withhold. */
  mattersToGuard(id: TypeId): boolean {
    return this.hasTag(id) || this.#secrets.of(id).reachesMark;
  }

  /** `any`, `unknown` or a type parameter. */
  hasUnknown(id: TypeId): boolean {
    return this.#unknowns.of(id).reachesMark;
  }

  hasGetter(id: TypeId): boolean {
    return this.#getters.of(id).reachesMark;
  }

  #edgesOf(id: TypeId): Edge[] {
    const model = this.#analysis.get(id);
    if (isToPlainResult(this.#analysis.typeOf(id))) return [];
    if (model.kind === "converted") return [{ to: model.source }, { to: model.result }];
    if (model.kind === "dynamic") return model.constraint === undefined ? [] : [{ to: model.constraint }];
    return edgesOf(model, (field) => field.storage === "property" || isWritten(field));
  }

  #isTagged(id: TypeId): boolean {
    const { checker, annotations } = this.#analysis;
    const model = this.#analysis.get(id);
    if (model.annotation) return true;
    if (model.kind !== "object") return false;
    if (model.class?.generatedToJSON || model.fields.some(({ hasOptions }) => hasOptions)) return true;
    const type = this.#analysis.membersFrom(id);
    if (!type) return false;
    return (
      (this.#bases ??= this.#basesOfTagged()).has(symbolOf(type)) ||
      (annotations.all.length > 0 && [...sourcesOf(checker, type)].some((source) => annotations.of(source)))
    );
  }

  #mayWithhold(id: TypeId): boolean {
    const model = this.#analysis.get(id);
    if (model.kind !== "object") return false;
    return !!model.orm || model.fields.some((field) => isWithheld(field) || !!field.screened || !!field.role);
  }

  /** The project's types that a tagged class extends or implements, since their values can be its instances. */
  #basesOfTagged(): Set<ts.Symbol> {
    const { program, checker, annotations } = this.#analysis;
    const files = ownSourcesOf(program);
    const withFieldTags = files.filter((file) => tagsOf(file).fields.size > 0);
    const classes = [
      ...annotations.all.map(({ declaration }) => declaration).filter(ts.isClassLike),
      ...classesIn(withFieldTags, "class").filter((declaration) =>
        [...tagsOf(declaration.getSourceFile()).fields.keys()].some(
          (member) => ts.findAncestor(member, ts.isClassLike) === declaration,
        ),
      ),
    ];
    const bases = classes
      .flatMap((declaration) => [
        declaredType(checker, declaration),
        ...(declaration.heritageClauses ?? []).flatMap(({ types }) =>
          types.map((one) => checker.getTypeAtLocation(one)),
        ),
      ])
      .flatMap((type) => lineageOf(checker, type))
      .flatMap((type) => symbolOf(type) ?? []);
    return new Set(
      bases.filter(({ declarations = [] }) => declarations.some((one) => isOwnSource(program, one.getSourceFile()))),
    );
  }
}
