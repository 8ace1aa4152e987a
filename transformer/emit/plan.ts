import type { Analysis } from "../../src/analysis/analysis.js";
import { kindOf } from "../../src/analysis/calls/table.js";
import { packageOf } from "../../src/analysis/compiler/packages.js";
import type { Project } from "../../src/analysis/project.js";
import { edgesOf } from "../../src/model/edges.js";
import { Loops } from "../../src/model/loops.js";
import { type Navigation, navigationOf } from "../../src/model/relations.js";
import { reach } from "../../src/model/search.js";
import type { FieldModel, ObjectModel, TypeId } from "../../src/model/types.js";
import { remember } from "../../src/shared/memo.js";
import type { Wrap } from "../../src/sinks/guard.js";
import { wrapsIn } from "../../src/sinks/wraps.js";
import { annotatedClasses, type ClassFacts, heirsOf } from "./classes.js";
import { Models } from "./models.js";
import { Scope } from "./scope.js";
import { Specializer } from "./specialize.js";

/** What the emitters of one module share. */
export interface Plan {
  readonly analysis: Analysis;
  readonly scope: Scope;
  readonly loops: Loops;
  readonly specializer: Specializer;
  /** Found once for each field, though its descriptor, its writer and its copier all ask. */
  readonly navigation: (id: TypeId, owner: ObjectModel, field: FieldModel) => Navigation;
  readonly annotated: readonly ClassFacts[];
  /** The untagged classes that extend a tagged one. Each gets a `toJSON` that writes it as itself. */
  readonly heirs: readonly ClassFacts[];
  readonly models: Models;
  /** What `guard` puts around the values that are sent. */
  readonly wraps: readonly Wrap[];
  /** The names of the packages that the program has files of. */
  readonly packages: ReadonlySet<string>;
  /** The types that calls, guards and `toJSON` methods start from. */
  readonly roots: ReadonlySet<TypeId>;
  readonly writerRoots: ReadonlySet<TypeId>;
  readonly copierRoots: ReadonlySet<TypeId>;
  readonly writers: ReadonlySet<TypeId>;
  readonly copiers: ReadonlySet<TypeId>;
  /** The types that XML calls reach. */
  readonly xml: ReadonlySet<TypeId>;
}

export function planOf(project: Project): Plan {
  const { analysis, uses } = project;
  const wraps = wrapsIn(analysis, project.files);
  const annotated = annotatedClasses(project);
  const heirs = heirsOf(project, annotated);
  const packages = new Set(analysis.program.getSourceFiles().map(({ fileName }) => packageOf(fileName).name));
  const byBase = new Map<string | undefined, TypeId[]>();
  for (const { bases, type } of annotated)
    for (const base of bases) byBase.set(base, [...(byBase.get(base) ?? []), type]);
  const subclassesOf = (id: TypeId): readonly TypeId[] => {
    const model = analysis.get(id);
    return (model.kind === "object" && byBase.get(model.class?.id)) || [];
  };

  const scope = new Scope(analysis);
  const loops = new Loops(analysis, subclassesOf);
  const specializer = new Specializer(analysis, loops, subclassesOf);
  const navigations = new Map<FieldModel, Navigation>();
  const navigation: Plan["navigation"] = (id, owner, field) =>
    remember(navigations, field, () => navigationOf(analysis, loops, id, owner, field));
  const rootsOf = (needs: (kind: ReturnType<typeof kindOf>) => boolean | undefined): TypeId[] =>
    uses.flatMap(({ name, type }) => (type !== undefined && needs(kindOf(name)) ? [type] : []));
  const ownClasses = [...annotated, ...heirs].filter(({ isOwn }) => isOwn).map(({ type }) => type);
  // Under `guard`, a replaced `JSON.stringify` hands native code a copy.
  const copied = analysis.config.guard ? uses.filter(({ name }) => name === "JSON.stringify") : [];
  const writerRoots = uses.flatMap((use) =>
    kindOf(use.name).code === "writer" && !copied.includes(use) ? (use.type ?? []) : [],
  );
  const copierRoots = [
    ...rootsOf(({ code }) => code === "copier"),
    ...copied.flatMap(({ type }) => type ?? []),
    ...ownClasses,
    ...wraps.filter(({ by }) => by !== "declared").map(({ type }) => type),
  ];
  const canonical = (ids: readonly TypeId[]): Set<TypeId> => new Set(ids.map((id) => scope.canonical(id)));
  const inXml = reach(
    rootsOf(({ xml }) => xml),
    (id) => {
      const model = analysis.get(id);
      const others =
        model.kind === "converted"
          ? [model.source]
          : model.kind === "object"
            ? [model.base ?? id, model.viewOf ?? id, ...(model.typeArguments ?? [])]
            : [];
      return [
        ...edgesOf(model, ({ excluded }) => !excluded),
        ...[...others, ...subclassesOf(id)].map((to) => ({ to })),
      ];
    },
  );

  return {
    analysis,
    scope,
    loops,
    specializer,
    navigation,
    annotated,
    heirs,
    models: new Models(analysis, project.files, packages),
    wraps,
    packages,
    roots: canonical([...rootsOf(() => true), ...ownClasses, ...wraps.map(({ type }) => type)]),
    writerRoots: canonical(writerRoots),
    copierRoots: canonical(copierRoots),
    writers: specializer.chosenFor(writerRoots),
    copiers: specializer.chosenFor(copierRoots),
    xml: new Set(inXml.keys()),
  };
}
