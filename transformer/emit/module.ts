import { LIBRARIES } from "../../src/analysis/libraries/index.js";
import type { Project } from "../../src/analysis/project.js";
import type { TypeId, TypeModel } from "../../src/model/types.js";
import { ABI } from "../../src/runtime/define.js";
import { classesWithFieldTags, classFacts, type ClassFacts, decoratedClasses, guardedClasses } from "./classes.js";
import { type Code, comment, identifier, join, js, lines } from "./code.js";
import { COPIER } from "./copier.js";
import { emitDescriptor } from "./descriptors.js";
import { CONSTANTS, emitFunction } from "./functions.js";
import type { Plan } from "./plan.js";
import type { RuntimeName } from "./scope.js";
import { WRITER } from "./writer.js";

export type ModuleFormat = "esm" | "cjs";

export interface Declarations {
  readonly code: Code;
  /** Every class that has a handle. */
  readonly classes: readonly ClassFacts[];
}

/** Declares every function, descriptor and handle that the roots lead to, each once. */
export function emitDeclarations(project: Project, plan: Plan): Declarations {
  const { analysis, scope } = plan;
  const define = (name: string, value: Code): Code =>
    js`const ${identifier(name)} = /* @__PURE__ */ ${scope.runtime("define")}(() => ${value});`;
  const typed = new Map<string, ClassFacts>();
  const addTyped = (classes: readonly ClassFacts[]): void => {
    for (const facts of classes.filter(({ isOwn }) => isOwn)) {
      if (!typed.has(facts.id)) typed.set(facts.id, facts);
      scope.class(facts.id, facts.name);
      scope.type(facts.type);
    }
  };

  for (const root of plan.roots) scope.type(root);
  // Even a codec that no call here needs is handed over, since a package that imports this one may.
  for (const { id, name } of analysis.codecs.byModel.keys()) scope.codec(id, name);
  addTyped([...plan.annotated, ...plan.heirs]);
  const structsOf = (ids: ReadonlySet<TypeId>): TypeId[] => [...ids].filter((id) => plan.specializer.isStruct(id));
  const functions = [
    ...structsOf(plan.writers).map((id) => emitFunction(plan, WRITER, id)),
    ...structsOf(plan.copiers).map((id) => emitFunction(plan, COPIER, id)),
  ];

  const descriptors: Code[] = [];
  // Under `guard`, or in a package that imports this one, an instance of any class can turn up where no type names it.
  // Only this build can register those classes with the runtime.
  const { declaration, composite } = analysis.program.getCompilerOptions();
  let isGuarded = declaration === true || composite === true || analysis.config.guard || importsInterceptor(project);
  if (isGuarded || plan.roots.size > 0) addTyped(classesWithFieldTags(project));
  if (isGuarded) addTyped(guardedClasses(project));
  if (isGuarded && scope.types.size > 0) for (const { id, name } of decoratedClasses(project)) scope.class(id, name);
  // The map grows as descriptors name other types.
  for (const [id, name] of scope.types) {
    const model = analysis.get(id);
    descriptors.push(define(name, emitDescriptor(plan, id)));
    if (!isGuarded && takesAnyClass(model)) {
      isGuarded = true;
      addTyped(guardedClasses(project));
    }
  }

  const classes = [...scope.classes.keys()].flatMap((id) => {
    const declaration = analysis.classes.get(id);
    return typed.get(id) ?? (declaration ? classFacts(analysis, declaration) : []);
  });
  const handles = [
    ...classes.map(({ id, name, bases, type, annotated, isOwn }) => {
      const handle = { id, name, bases: bases.length > 0 && bases, type: typed.has(id) && scope.type(type), annotated };
      return define(scope.class(id, name).text, js`(${{ ...handle, foreign: !isOwn }})`);
    }),
    ...[...scope.models].map(([id, name]) => define(name, js`(${{ id, name }})`)),
    ...[...scope.codecs].map(([id, { identifier, name }]) => define(identifier, js`(${{ id, name }})`)),
  ];

  const libraries = LIBRARIES.filter(({ packages }) => [...plan.packages].some((name) => packages.test(name)));
  const adapters = libraries.flatMap(({ adapter }) =>
    adapter ? js`${scope.runtime("useLibrary")}(${scope.runtime(adapter as RuntimeName)});` : [],
  );
  if (libraries.some(({ orm }) => orm?.makes)) adapters.push(js`${scope.runtime("useEntityPlans")}();`);
  const flags = [...scope.fieldFlags].map(([name, value]) => js`const ${identifier(name)} = ${value};`);
  const end = lines(...adapters, js`${scope.runtime("link")}(${ABI});`);
  return {
    code: join(
      [
        functions.length > 0 && CONSTANTS,
        ...[flags, handles, descriptors].map((group) => group.length > 0 && join(group, "\n")),
        ...functions,
        end,
      ],
      "\n\n",
    ),
    classes,
  };
}

function importsInterceptor({ files }: Project): boolean {
  return files.some(({ text }) => /["']cyclesafe\/nest["']/.test(text));
}

function takesAnyClass(model: TypeModel): boolean {
  if (model.kind === "object") return model.extendsError === true;
  return model.kind === "dynamic" || model.kind === "opaque" || (model.kind === "builtin" && model.builtin === "error");
}

/** V8 loads an import again at each use, but compiles a constant into the code. */
function esmImports(names: readonly string[]): Code {
  const pairs = names.map((name) => ({ own: identifier(name), imported: identifier(`$${name}`) }));
  return lines(
    js`import {\n  ${lines(...pairs.map(({ own, imported }) => js`${own} as ${imported},`))}\n} from "cyclesafe/internal";`,
    ...pairs.map(({ own, imported }) => js`const ${own} = ${imported};`),
  );
}

/** The whole text of the generated module. */
export function emitModule(
  { scope }: Plan,
  declarations: Code,
  exports: readonly string[],
  format: ModuleFormat,
): string {
  const list = (names: Iterable<string>): Code => lines(...[...names].sort().map((name) => js`${identifier(name)},`));
  const head =
    format === "esm"
      ? esmImports([...scope.imports].sort())
      : lines(js`"use strict";`, js`const {\n  ${list(scope.imports)}\n} = require("cyclesafe/internal");`);
  const tail =
    format === "esm"
      ? js`export {\n  ${list(exports)}\n};`
      : lines(
          js`Object.defineProperty(exports, "__esModule", { value: true });`,
          ...[...exports].sort().map((name) => js`exports.${identifier(name)} = ${identifier(name)};`),
        );
  return `${join([lines(comment("Generated by cyclesafe from the project's types. Do not edit."), head), declarations, tail], "\n\n").text}\n`;
}
