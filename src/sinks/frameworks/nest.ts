import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { type Decorator, decoratorsFrom, optionOf } from "../../analysis/libraries/support/decorators.js";
import { initializerOf, propertiesOf } from "../../analysis/libraries/support/literals.js";
import type { Sent } from "../sent.js";
import { NEST } from "../serializers.js";
import { declarationOf, isImplemented, returnedBy } from "../syntax.js";
import { NEST_ROUTES } from "../table.js";
import { filterOfClass } from "./class-filter.js";
import { globalInterceptor, interceptorAt, ownInterceptorsOf } from "./nest-interceptors.js";

const { packages } = NEST_ROUTES;
const MESSAGES: readonly string[] = NEST_ROUTES.messages;
const ROUTES: readonly string[] = [...NEST_ROUTES.names, ...MESSAGES];
const NOT_JSON = ["Render", "Redirect"];

/** What a method of a controller or a gateway returns. */
export function sentByNest(analysis: Analysis, method: ts.MethodDeclaration): Sent[] {
  const { checker } = analysis;
  const own = decoratorsFrom(checker, method, packages);
  const route = own.find(({ name }) => ROUTES.includes(name));
  if (!route || !isImplemented(method) || own.some(({ name }) => NOT_JSON.includes(name))) return [];
  const all = [...own, ...decoratorsFrom(checker, method.parent, packages)];
  if (answersByHand(checker, method)) return [];

  // The interceptor nearest to the method gets its result first.
  const nearestFirst = [own, all.slice(own.length)].flatMap((decorators) =>
    decorators.flatMap((one) => interceptorsOf([one]).toReversed()),
  );
  const interceptor =
    nearestFirst.map((node) => interceptorAt(checker, node)).find(Boolean) ??
    (MESSAGES.includes(route.name) ? undefined : globalInterceptor(analysis));
  const handling = { serializer: interceptor?.serializer ?? NEST, waits: "observable" } as const;
  const shape =
    interceptor && ownInterceptorsOf(analysis).exposeOnly ? { isShaped: true } : shapeOf(checker, method, all);
  const returns = method.type && checker.getTypeFromTypeNode(method.type);
  return returnedBy(method).map((node) => ({
    node,
    label: interceptor?.label ?? "Nest",
    audience: route.name === "MessagePattern" ? undefined : "client",
    site: { kind: "route", node, values: [node], returns, ...handling },
    ...handling,
    ...shape,
  }));
}

/** With `@Res()` or `@Next()`, Nest drops the result unless `passthrough` is set. */
function answersByHand(checker: ts.TypeChecker, method: ts.MethodDeclaration): boolean {
  const taken = method.parameters
    .flatMap((parameter) => decoratorsFrom(checker, parameter, packages))
    .filter(({ name }) => ["Res", "Response", "Next"].includes(name));
  return taken.length > 0 && optionOf(checker, taken, "passthrough") !== true;
}

function interceptorsOf(decorators: readonly Decorator[]): ts.Expression[] {
  return decorators.flatMap(({ name, args }) => (name === "UseInterceptors" ? args : []));
}

/** The class that the result is turned into first, by `@SerializeOptions` or the project's own interceptor. */
function shapeOf(
  checker: ts.TypeChecker,
  method: ts.MethodDeclaration,
  decorators: readonly Decorator[],
): Pick<Sent, "isShaped" | "filter"> {
  const into = (target: ts.Expression | undefined, options: string): Pick<Sent, "isShaped" | "filter"> => ({
    isShaped: true,
    filter: target && filterOfClass(checker, checker.getTypeAtLocation(target), options),
  });
  for (const {
    name,
    args: [options],
  } of decorators) {
    if (name !== "SerializeOptions" || !options) continue;
    const text = initializerOf(checker, options).getText();
    const type = propertiesOf(checker, options).get("type");
    if (type ?? /excludeAll|excludeExtraneousValues|excludePrefixes/.test(text)) return into(type, text);
  }
  const written = [method, method.parent].flatMap(
    (node) => (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [],
  );
  for (const node of [...written.map(({ expression }) => expression), ...interceptorsOf(decorators)]) {
    const call = ts.isCallExpression(node) || ts.isNewExpression(node) ? node : undefined;
    const file = declarationOf(checker, call?.expression ?? node)?.getSourceFile();
    if (file?.isDeclarationFile === false && /\bplainTo(Instance|Class)\(/.test(file.text))
      return into(call?.arguments?.[0], file.text);
  }
  return {};
}
