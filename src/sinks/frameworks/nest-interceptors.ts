import ts from "typescript";
import type { Analysis } from "../../analysis/analysis.js";
import { ancestorFrom } from "../../analysis/compiler/symbols.js";
import { classTransformer } from "../../analysis/libraries/class-transformer.js";
import { memoize } from "../../shared/memo.js";
import { appFiles, canImport } from "../app.js";
import { CLASS_SERIALIZER, CYCLESAFE_INTERCEPTOR, type Serializer } from "../serializers.js";
import { isImplemented, keyOf, returnedBy, valueOf, walk } from "../syntax.js";

/** An interceptor that serializes what a route returns. */
export interface Interceptor {
  readonly packages: RegExp;
  readonly name: string;
  readonly label: string;
  readonly serializer: Serializer;
}

/** Ours comes first, since it may extend Nest's. */
const INTERCEPTORS: readonly Interceptor[] = [
  {
    packages: /^cyclesafe$/,
    name: "CyclesafeInterceptor",
    label: "CyclesafeInterceptor",
    serializer: CYCLESAFE_INTERCEPTOR,
  },
  {
    packages: /^@nestjs\/common$/,
    name: "ClassSerializerInterceptor",
    label: "Nest's ClassSerializerInterceptor",
    serializer: CLASS_SERIALIZER,
  },
];

/** The serializer that a class or an instance is, or extends. */
export function interceptorAt(checker: ts.TypeChecker, node: ts.Expression): Interceptor | undefined {
  const type = checker.getTypeAtLocation(node);
  const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
  return INTERCEPTORS.find(({ packages, name }) => ancestorFrom(checker, instance, packages, [name]));
}

/** If the project registers both, their order is unknown, and Nest's may well get the value first. */
export const globalInterceptor = memoize((analysis: Analysis): Interceptor | undefined => {
  const found = appFiles(analysis)
    .filter(({ text }) => text.includes("useGlobalInterceptors") || text.includes("APP_INTERCEPTOR"))
    .flatMap(globalInterceptorsIn)
    .map((node) => interceptorAt(analysis.checker, node));
  return INTERCEPTORS.findLast((one) => found.includes(one));
});

/**
 * With class-transformer installed, our interceptor calls no `toJSON`, so adding it would send what such a method
 * hides.
 */
export const wouldSkipToJSON = memoize(
  (analysis: Analysis): boolean =>
    appFiles(analysis).some(({ text }) => text.includes("toJSON")) && canImport(analysis, classTransformer.name),
);

/** What the project's own interceptors may do to any response. */
export interface OwnInterceptors {
  /** One of them applies class-transformer, or the program is a library and its app is out of sight. */
  readonly mayExclude: boolean;
  /** Only what is marked `@Expose` is sent. */
  readonly exposeOnly: boolean;
  /** Their source text. An interceptor that names a field probably removes it. */
  readonly text: string;
}

export const ownInterceptorsOf = memoize((analysis: Analysis): OwnInterceptors => {
  const texts = appFiles(analysis).map(({ text }) => text);
  const having = (pattern: RegExp): string[] => texts.filter((text) => pattern.test(text));
  const text = having(/\bimplements\s+NestInterceptor\b|\bextends\s+\w+Interceptor\b/).join("\n");
  const isLibrary = having(/@Module\(/).length > 0 && having(/\bNestFactory\b/).length === 0;
  return {
    mayExclude: isLibrary || /\b(instanceToPlain|classToPlain|ClassSerializerInterceptor)\b/.test(text),
    exposeOnly:
      having(/new (ClassSerializer|Cyclesafe)Interceptor\([^;]*(excludeAll|excludeExtraneousValues)/).length > 0,
    text,
  };
});

function globalInterceptorsIn(file: ts.SourceFile): ts.Expression[] {
  const found: ts.Expression[] = [];
  walk(file, (node) => {
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      if (node.expression.name.text === "useGlobalInterceptors") found.push(...node.arguments);
    } else if (ts.isObjectLiteralExpression(node)) {
      const provides = node.properties.find((member) => keyOf(member) === "provide");
      if (!provides?.getText().endsWith("APP_INTERCEPTOR")) return;
      for (const value of node.properties.flatMap((member) => valueOf(member) ?? []))
        found.push(...(isImplemented(value) ? returnedBy(value) : [value]));
    }
  });
  return found;
}
