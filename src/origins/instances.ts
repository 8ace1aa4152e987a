import ts from "typescript";
import { ormManaging } from "../analysis/libraries/index.js";
import type { Filter } from "../model/filters.js";
import { filterOfClass } from "../sinks/frameworks/class-filter.js";
import { isImplemented, keyOf, ownType } from "../sinks/syntax.js";
import { built } from "./built.js";
import { changesIn } from "./changes.js";
import { FETCHED, filtered, type Origin, refined, type TracedValue, UNKNOWN } from "./origin.js";
import { freshTrail, type Tracing, type Trail } from "./trail.js";

/** `new User(…)` has what its class and its arguments give it. */
export function followNew(tracing: Tracing, call: ts.NewExpression, trail: Trail): TracedValue[] | undefined {
  const { checker, program } = tracing.analysis;
  const signature = checker.getResolvedSignature(call);
  const constructor = signature?.declaration;
  if (signature && ormManaging(program, signature.getReturnType()))
    return tracing.end(call, trail, newEntity(tracing, call, trail));
  if (!isImplemented(constructor)) return undefined;

  const changes = changesIn(checker, constructor).of("this");
  const argumentFor = (name: string | undefined): ts.Expression | undefined =>
    call.arguments?.[constructor.parameters.findIndex((one) => keyOf(one) === name)];
  const at: Origin["at"] = ({ name }) => {
    const isProperty = constructor.parameters.some(
      (one) => keyOf(one) === name && ts.isParameterPropertyDeclaration(one, constructor),
    );
    const assigned = changes.find(({ kind, path }) => kind === "sets" && path.join() === name)?.value;
    const value = argumentFor(isProperty ? name : assigned?.getText());
    return value
      ? built(tracing.follow(value, { ...freshTrail(trail.scope), keys: [name] }), {}).at({ name })
      : [UNKNOWN];
  };
  // `Object.assign(this, partial)` copies what the class does not declare too.
  const merged = changes.flatMap(
    ({ kind, path, value }) => (kind === "merges" && path.length === 0 && argumentFor(value?.getText())) || [],
  );
  const filter = filterOfClass(checker, checker.getTypeAtLocation(call.expression), "");
  const copied =
    filter.isOpen && trail.path.length === 0
      ? merged.flatMap((value) => copiedInto(tracing, value, filter, trail))
      : [];
  return [...tracing.end(call, trail, refined(UNKNOWN, at)), ...copied];
}

/**
 * Follows a value whose fields are copied into an instance of another class. `filter` is what that class lets through.
 */
export function copiedInto(tracing: Tracing, value: ts.Expression, filter: Filter, trail: Trail): TracedValue[] {
  const { checker } = tracing.analysis;
  return tracing
    .follow(value, { ...trail, knownTypes: () => [], trustsKnownTypes: false, replaced: trail.replaced ?? [] })
    .flatMap((traced) => {
      const [key] = traced.keys.slice(trail.keys.length);
      if (key !== undefined) return filter.at(key) ? traced : [];
      const type = (checker.isArrayType(traced.type) && traced.type.getNumberIndexType()) || traced.type;
      const dropped = type.getProperties().flatMap(({ name }) => (filter.at(name) ? [] : name));
      return {
        ...traced,
        type,
        replaced: [...(traced.replaced ?? []), ...dropped],
        origin: filtered(traced.origin, filter),
      };
    });
}

/** `new User({ name })` has only `name`, but `new User("Ann")` may have set any column. */
function newEntity(tracing: Tracing, call: ts.NewExpression, trail: Trail): Origin {
  const { checker } = tracing.analysis;
  const type = checker.getTypeAtLocation(call);
  const given = built(followArguments(tracing, call.arguments ?? [], trail), { madeBy: call, canLoop: false });
  const isPositional =
    call.arguments?.some((one) => checker.getTypeAtLocation(one).flags & ts.TypeFlags.StringLike) ?? false;
  const isSetByClass = (name: string): boolean => {
    const declaration = type.getProperty(name)?.valueDeclaration;
    return (
      !declaration ||
      !ts.isPropertyDeclaration(declaration) ||
      !!declaration.initializer ||
      declaration.getSourceFile().isDeclarationFile
    );
  };
  return refined(given, (member) =>
    !member.isRelation && (isPositional || isSetByClass(member.name)) ? [FETCHED] : given.at(member),
  );
}

/** Follows the arguments that fill an entity. A class, as in `em.create(User, data)`, is skipped. */
export function followArguments(tracing: Tracing, nodes: readonly ts.Expression[], { scope }: Trail): TracedValue[] {
  const { checker } = tracing.analysis;
  return nodes
    .filter((node) => !ts.isSpreadElement(node) && ownType(checker, node).getConstructSignatures().length === 0)
    .flatMap((node) => tracing.follow(node, freshTrail(scope)));
}
