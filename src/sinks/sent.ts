import type ts from "typescript";
import type { Filter } from "../model/filters.js";
import type { Serializer } from "./serializers.js";

/** Who gets what is sent: a `client` of the app, `anyone` who sees it, or only the app it`self`. Absent for another service, or if unknown. */
export type Audience = "client" | "anyone" | "self";

/** What a sink does with its value. */
export interface Handling {
  readonly serializer: Serializer;
  readonly audience?: Audience;
  /** The properties that lead from the expression to what is serialized. `*` is any element. */
  readonly path?: readonly string[];
  /** It waits for a promise, or also for an observable. */
  readonly waits?: "promise" | "observable";
  /** Values that it sends by other means, when they are the whole value. A `body` is a form, a blob or a `Response`. */
  readonly passes?: readonly ("stream" | "error" | "body")[];
  /** It copies the value's fields first, as a spread does. */
  readonly spreads?: boolean;
  /** A wrapper that tests what kind of value it has, and so may convert errors and collections. */
  readonly converts?: boolean;
}

/** Where the transformer can step in between a value and its serializer. */
export interface Site extends Handling {
  /**
   * A library gets an `argument`, an `assignment` or what a `handler` returns. The value of a `route` or a `wrapper` is
   * serialized further on, so only its type can be noted here.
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
  /** What gets through that schema or class, where the source shows it. Without this, lint has nothing to say. */
  readonly filter?: Filter;
}
