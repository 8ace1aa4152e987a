import {
  type CallHandler,
  ClassSerializerInterceptor,
  type ClassSerializerContextOptions,
  type ClassSerializerInterceptorOptions,
  type ExecutionContext,
  Injectable,
  Optional,
  type PlainLiteralObject,
  StreamableFile,
} from "@nestjs/common";
import { speedUpJson } from "../runtime/guard/express.js";
import { onEachValue } from "../runtime/guard/observables.js";
import { useClassTransformer } from "../runtime/libraries/class-transformer.js";
import { isObject, tagOf } from "../runtime/write/values.js";
import { copyAsClassSerializer, copyAsJson, copyOfResult } from "./copy-response.js";
import { installedPackage, instanceMaker, isClassTransformer } from "./transformer-package.js";

/** Nest ends the process when it finds no class-transformer, so it is given this. It is never called. */
const NO_PACKAGE = {} as NonNullable<ClassSerializerInterceptorOptions["transformerPackage"]>;

/** Nest or its platform sends these by other means than JSON. */
function isFileOrStream(response: object): boolean {
  const { pipe, on } = response as Record<string, unknown>;
  return (
    response instanceof StreamableFile ||
    (typeof pipe === "function" && typeof on === "function") ||
    ["ReadableStream", "Response", "Blob", "File"].includes(tagOf(response))
  );
}

/**
 * Takes the place of Nest's `ClassSerializerInterceptor`. It sends what that would, except that loops are cut and that
 * tags and hidden columns hold. In an app that has no class-transformer, it sends what `JSON.stringify` would.
 */
export class CyclesafeInterceptor extends ClassSerializerInterceptor {
  readonly #package: object | undefined;

  constructor(reflector: unknown, defaultOptions: ClassSerializerInterceptorOptions = {}) {
    const found = defaultOptions.transformerPackage ?? installedPackage();
    super(reflector, found ? defaultOptions : { ...defaultOptions, transformerPackage: NO_PACKAGE });
    this.#package = found;
    if (found && isClassTransformer(found)) useClassTransformer(found);
  }

  override intercept(
    context: ExecutionContext,
    next: CallHandler,
  ): ReturnType<ClassSerializerInterceptor["intercept"]> {
    const copies = super.intercept(context, next);
    // A test may give a context that has only what Nest's interceptor asks of it.
    if ((context as Partial<ExecutionContext>).getType?.() !== "http") return copies;
    const response: unknown = (context as Partial<ExecutionContext>).getArgByIndex?.(1);
    return (
      onEachValue(copies, (copy) => {
        speedUpJson(response, copy);
      }) ?? copies
    );
  }

  override serialize(
    response: PlainLiteralObject | PlainLiteralObject[],
    options: ClassSerializerContextOptions,
  ): PlainLiteralObject | PlainLiteralObject[] {
    if (!isObject(response) || isFileOrStream(response)) return response;
    // A list is one document, unless a subclass wants to see each element.
    const isOverridden = this.transformToPlain !== CyclesafeInterceptor.prototype.transformToPlain;
    return Array.isArray(response) && !isOverridden
      ? this.transformToPlain(response, options)
      : super.serialize(response, options);
  }

  override transformToPlain(value: unknown, options: ClassSerializerContextOptions): PlainLiteralObject {
    return (isObject(value) ? this.#copy(value, options) : value) as PlainLiteralObject;
  }

  #copy(response: object, options: ClassSerializerContextOptions): unknown {
    const found = this.#package;
    if (!found) return copyAsJson(response);
    if (isClassTransformer(found)) {
      const { type } = options;
      const retyping = type && { type, options, toInstance: instanceMaker(found, type, options) };
      return copyAsClassSerializer(response, options, retyping);
    }
    // A package of the app's own making has to do its work itself.
    const transform = (item: unknown): unknown => super.transformToPlain(item, options);
    return copyOfResult(response, Array.isArray(response) ? response.map(transform) : transform(response));
  }
}

// Nest finds the parameters of the constructor on the base class, but not that the second one is optional.
Optional()(CyclesafeInterceptor, undefined, 1);
Injectable()(CyclesafeInterceptor);
