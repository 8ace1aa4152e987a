import type ts from "typescript";
import type { Filter } from "../model/filters.js";
import type { Serializer } from "./serializers.js";

/**
 * Who gets the value: a `client` of the app, `anyone` who sees it (a token), or only the app itself (`self`). Absent if
 * it goes to another service, or if that is unknown.
 */
export type Audience = "client" | "anyone" | "self";

/** What a sink does with its value. */
export interface Handling {
  readonly serializer: Serializer;
  readonly audience?: Audience;
  /** The properties that lead from the expression to what is serialized. `*` is any element. */
  readonly path?: readonly string[];
  /** It waits for a promise, or also for an observable. */
  readonly waits?: "promise" | "observable";
  /**
   * Values that it sends without serializing, if they are the whole value. A `body` is a form, a blob or a `Response`.
   */
  readonly passes?: readonly ("stream" | "error" | "body")[];
  /** It copies the value's fields first, as a spread does. */
  readonly spreads?: boolean;
  /** It is a wrapper with a test such as `instanceof Error`, and so may convert what JSON would lose. */
  readonly converts?: boolean;
}

/** Where the transformer can step in between a value and its serializer. */
export interface Site extends Handling {
  /**
   * An `argument`, an `assignment` or a `handler`'s result goes straight to a library, and is guarded here. The value
   * of a Nest `route` or of a `wrapper` is serialized later, so only its type is noted here.
   */
  readonly kind: "argument" | "assignment" | "handler" | "route" | "wrapper";
  /** The argument with its `...`, the assignment, the handler or the returned expression. */
  readonly node: ts.Node;
  /** The expressions that give the value. */
  readonly values: readonly ts.Expression[];
  /** What the handler or the route says that it returns. */
  readonly returns?: ts.Type;
  /** A response schema may read the value, getters and all. */
  readonly readsGetters?: boolean;
  /** It is the argument of a method of Express's response, for which the runtime may write the text itself. */
  readonly isExpress?: boolean;
}

/** An expression that reaches a serializer. */
export interface Sent extends Handling {
  readonly node: ts.Expression;
  /** The sink as messages name it. */
  readonly label: string;
  /** Stands in for the expression's type, when the expression is a handler that is declared elsewhere. */
  readonly type?: ts.Type;
  /** The call, when the sink is `JSON.stringify` itself. */
  readonly stringify?: ts.CallExpression;
  /** Absent where the transformer never steps in. */
  readonly site?: Site;
  /** A replacer, a response schema or another class decides what is written. */
  readonly isShaped?: boolean;
  /**
   * What gets through that schema or class, if the source shows it. A shaped value without a filter is not reported.
   */
  readonly filter?: Filter;
}
