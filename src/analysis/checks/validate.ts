import { compileErrors } from "../../diagnostics/compile.js";
import { Components } from "../../model/components.js";
import { type Edge, edgesOf, isRead, isWritten } from "../../model/edges.js";
import type { Message, Place, Problem } from "../../model/problem.js";
import { keyOf, objectsIn } from "../../model/relations.js";
import { formatPath, MAX_TYPES, pathTo, reach, type Reached } from "../../model/search.js";
import type { FieldModel, ObjectModel, TypeId, TypeModel } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { isOwnSource } from "../compiler/symbols.js";
import { Unreadable } from "./unreadable.js";

/** Finds what keeps types from being written, or from being read. */
export class Validator {
  readonly #analysis: Analysis;
  readonly #follows: (field: FieldModel) => boolean;
  readonly #faulty: Components;
  readonly #unreadable: Unreadable | undefined;

  constructor(analysis: Analysis, direction: "write" | "read") {
    this.#analysis = analysis;
    this.#follows = (field) =>
      !field.isLenient && (direction === "write" ? isWritten(field) && !field.ref : isRead(field));
    this.#unreadable = direction === "read" ? new Unreadable(analysis) : undefined;
    this.#faulty = new Components(this.#edges, (id) => {
      const model = analysis.get(id);
      return isUnwritable(model) || (model.kind === "object" && this.#fieldProblems(model).length > 0);
    });
  }

  /** A problem is shown at the nearest field that the user can edit, and else at `place`. */
  problemsOf(root: TypeId, place: Place): Problem[] {
    // Most roots share one large graph with no faults, and `#faulty` searches it only once for all of them.
    if (!this.#faulty.of(root).reachesMark) {
      const unreadable = this.#unreadable?.in(root);
      return unreadable ? [{ ...unreadable, place }] : [];
    }
    const { name } = this.#analysis.get(root);
    const reached = reach([root], (id) => this.#edges(id).filter(({ to }) => this.#faulty.of(to).reachesMark));
    if (reached.size > MAX_TYPES) return [{ ...compileErrors.tooManyTypes(name, MAX_TYPES), place }];

    const problems = [...reached.keys()].flatMap((id) => {
      const model = this.#analysis.get(id);
      if (model.kind !== "object") return [];
      return this.#fieldProblems(model).map((one) => (this.#isEditable(one.place) ? one : { ...one, place }));
    });
    for (const id of reached.keys()) {
      const model = this.#analysis.get(id);
      for (const field of model.kind === "object" ? model.fields.filter(this.#follows) : []) {
        const message =
          this.#isEditable(field.place) && this.#unwritableIn(field.type, `${model.name}.${field.name}`, true);
        if (!message) continue;
        const way = pathTo(reached, id);
        const text = way.some((edge) => edge.field)
          ? `${message.text} ${reachedBy(formatPath(name, [...way, { to: field.type, field }]))}`
          : message.text;
        problems.push({ ...message, text, place: field.place });
      }
    }
    const message = this.#unwritableIn(root, name, false);
    return message ? [...problems, { ...message, place }] : problems;
  }

  /** The name of an unresolved type parameter in the root, such as the `T` of `stringify<T[]>(…)`. */
  typeParameterIn(root: TypeId): string | undefined {
    const reached = reach([root], (id) => {
      const model = this.#analysis.get(id);
      const subtypes = model.kind === "object" ? model.subtypes : [];
      return this.#edges(id).filter(({ to }) => !this.#analysis.isGeneralized(to) && !subtypes.includes(to));
    });
    return [...reached.keys()]
      .map((id) => this.#analysis.get(id))
      .find((model) => model.kind === "dynamic" && model.reason === "type-parameter")?.name;
  }

  readonly #edges = (id: TypeId): Edge[] => edgesOf(this.#analysis.get(id), this.#follows);

  #isEditable(place: Place | undefined): boolean {
    const { program } = this.#analysis;
    const file = place && program.getSourceFile(place.file);
    return file !== undefined && isOwnSource(program, file);
  }

  /** Searches as far as the next fields that the user can edit, which get reports of their own. */
  #unwritableIn(start: TypeId, name: string, isField: boolean): Message | undefined {
    if (!this.#faulty.of(start).reachesMark) return undefined;
    const reached: Reached = reach([start], (id) =>
      this.#edges(id).filter(({ field }) => !this.#isEditable(field?.place)),
    );
    for (const id of reached.keys()) {
      const model = this.#analysis.get(id);
      if (!isUnwritable(model)) continue;
      const path = formatPath(name, pathTo(reached, id));
      if (model.kind !== "opaque") return compileErrors.oneShotIterable(path);
      return isField ? compileErrors.unwritableField(name, model) : compileErrors.unwritableValue(path, model);
    }
    return undefined;
  }

  #fieldProblems({ name, fields }: ObjectModel): Problem[] {
    const problems: Problem[] = [];
    const byKey = new Map<string, FieldModel>();
    for (const field of fields) {
      const report = (message: Message): number => problems.push({ ...message, place: field.place });
      const label = `${field.declaredBy ?? name}.${field.name}`;
      if (field.excluded === "not-included" && field.hasOptions) report(compileErrors.needsInclude(label));
      if (field.excluded) continue;
      // One key can have a field that is only written and another that is only read.
      for (const direction of (["output", "input"] as const).filter((one) => (field.only ?? one) === one)) {
        const rival = byKey.get(direction + field.wireKey);
        if (rival) report(compileErrors.duplicateWireKey(name, field.wireKey, rival.name, field.name));
        else byKey.set(direction + field.wireKey, field);
      }
      if (!field.ref) continue;
      const targets = objectsIn(this.#analysis, field.type);
      const keyless = targets.length === 0 ? this.#analysis.get(field.type) : targets.find((one) => !declaresKey(one));
      const composite = field.ref === "bare" ? targets.find((one) => keyOf(one).length > 1) : undefined;
      if (keyless && keyless.kind !== "dynamic") report(compileErrors.refWithoutKey(label, keyless.name));
      else if (composite) report(compileErrors.bareCompositeKey(label, composite.name));
    }
    return problems;
  }
}

const reachedBy = (path: string): string => `It is reached by ${path}, and ignoring any field of that path will do.`;

/** A key that a serializer's decorator withholds still counts: the `ref` field is then left out. */
function declaresKey({ fields }: ObjectModel): boolean {
  return fields.some(({ isKey, excluded = "withheld" }) => isKey && excluded === "withheld");
}

export function isUnwritable(model: TypeModel): boolean {
  return model.kind === "opaque" || (model.kind === "list" && model.container.endsWith("iterable"));
}
