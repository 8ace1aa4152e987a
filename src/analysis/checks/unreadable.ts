import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import { Components } from "../../model/components.js";
import { type Edge, edgesOf, isRead } from "../../model/edges.js";
import type { Message } from "../../model/problem.js";
import { keyOf, objectsIn } from "../../model/relations.js";
import { formatPath, pathTo, reach } from "../../model/search.js";
import type { FieldModel, ObjectModel, TypeId } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { classesOf } from "../compiler/class-ids.js";
import { isPicked } from "../compiler/members.js";
import { LIBRARIES } from "../libraries/index.js";
import { isFromPlatform, symbolOf } from "../compiler/symbols.js";

/** Finds the types that can be written but not read back, such as one with its own `toJSON` and no codec. */
export class Unreadable {
  readonly #analysis: Analysis;
  readonly #faulty: Components;

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    this.#faulty = new Components(this.#edges, (id) => this.#faultOf(id, "") !== undefined);
  }

  /** The message for the unreadable type that is nearest to the root. */
  in(root: TypeId): Message | undefined {
    if (!this.#faulty.of(root).reachesMark) return undefined;
    const reached = reach([root], this.#edges);
    const id = [...reached.keys()].find((one) => this.#faultOf(one, ""));
    return id === undefined ? id : this.#faultOf(id, formatPath(this.#analysis.get(root).name, pathTo(reached, id)));
  }

  /** Of a `ref` field's target only the key is read. */
  readonly #edges = (id: TypeId): Edge[] =>
    edgesOf(this.#analysis.get(id), (field) => isRead(field) && !field.isLenient).flatMap((edge) => {
      if (!edge.field?.ref) return edge;
      return objectsIn(this.#analysis, edge.to)
        .flatMap(keyOf)
        .map((key) => ({ ...edge, to: key.type }));
    });

  #faultOf(id: TypeId, path: string): Message | undefined {
    const { checker, program } = this.#analysis;
    const model = this.#analysis.get(id);
    const type = this.#analysis.typeOf(id);
    if (model.kind === "converted") {
      const isReadable = model.codec !== undefined || model.result === model.source || model.platformClass === "URL";
      return isReadable ? undefined : compileErrors.unreadableToJSON(path, model.name);
    }
    if (model.kind === "object") {
      const isWrapped = model.orm?.makes === "entities" || this.#hasWrappers(id, model);
      if (isWrapped) return compileErrors.unreadableEntity(path, model.name, model.orm?.name ?? "its ORM");
      return model.fields.map((field) => this.#faultOfField(type, field, `${path}.${field.name}`)).find(Boolean);
    }
    if (model.kind === "list" && model.container === "collection") {
      return compileErrors.unreadableEntity(path, model.name, "its ORM");
    }
    // Reading makes a plain Map, Set, Array, Date or Error, which is no instance of a subclass.
    const symbol = type && classesOf(checker, type).length > 0 ? symbolOf(type) : undefined;
    const isSubclass = symbol && ["list", "map", "builtin"].includes(model.kind) && !isFromPlatform(program, symbol);
    return isSubclass ? compileErrors.unreadableClass(path, model.name) : undefined;
  }

  #faultOfField(owner: ts.Type | undefined, field: FieldModel, path: string): Message | undefined {
    const member = field.excluded === "hidden" ? owner?.getProperty(field.name) : undefined;
    if (owner && member && isPicked(this.#analysis.checker, owner, member)) return compileErrors.pickedButHidden(path);
    // A `ref` field is read as a stub, which has to be an instance too, and some ORMs let nobody else make one.
    const targets = field.ref && isRead(field) ? objectsIn(this.#analysis, field.type) : [];
    const managed = targets.find(({ orm }) => orm?.makes);
    return managed?.orm && compileErrors.unreadableEntity(path, managed.name, managed.orm.name);
  }

  /** Whether a field is declared as an ORM's wrapper, such as `Ref<Book>`. The model shows only the `Book`. */
  #hasWrappers(id: TypeId, { fields }: ObjectModel): boolean {
    const { checker } = this.#analysis;
    const owner = this.#analysis.typeOf(id);
    return fields.some((field) => {
      const isDecoded = this.#analysis.get(field.type).kind === "converted";
      const member = isRead(field) && !isDecoded ? owner?.getProperty(field.name) : undefined;
      return (member ? tsutils.unionConstituents(checker.getTypeOfSymbol(member)) : []).some((one) =>
        LIBRARIES.some((library) => library.isWrapper?.(one)),
      );
    });
  }
}
