import type { LimitOptions, PlainOptions } from "../shared/options.js";

/** Options under which only a loop changes the shape of the copy. */
export interface ExactOptions extends LimitOptions {
  cycles?: "key" | "error";
  arrays?: "plain";
  relations?: "all";
  nulls?: "keep";
}

/**
 * What `toPlain` gives for a `T`. Dates, bigints and bytes are text, Sets are arrays, and methods are gone. Where a
 * loop may have been cut, fields are optional. A type cannot see tags or config: pass a view that matches them.
 */
export type Plain<T, Options extends PlainOptions = { dates: "string" }> = Value<
  T,
  {
    dates: "dates" extends keyof Options ? NonNullable<Options["dates"]> : "string";
    exact: Omit<Options, "dates"> extends ExactOptions ? true : false;
  },
  never
>;

interface Mode {
  dates: "string" | "native";
  exact: boolean;
}

type Scalar = string | number | boolean | null | undefined;
type Bytes = Uint8Array | ArrayBuffer | DataView;
type Native = Date | bigint | Bytes | { _bsontype: string };
type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);
type Unwritten = Callable | symbol;

/** MikroORM's collection and reference. */
interface ToMany<Item> {
  getItems(): Item[];
  isInitialized(): boolean;
}
interface ToOne<Entity> {
  unwrap(): Entity;
  isInitialized(): boolean;
}

/** `Outer` holds the types of the objects around this value. It is `unknown` once any of them may be a stub. */
type Value<T, M extends Mode, Outer> = unknown extends T
  ? T
  : T extends Scalar
    ? T
    : T extends Native
      ? NativeValue<T, M["dates"]>
      : T extends Unwritten
        ? null
        : T extends ToMany<infer Item>
          ? Value<Item, M, Outer>[]
          : T extends ToOne<infer Entity>
            ? Value<Entity, M, unknown>
            : T extends PromiseLike<infer Loaded>
              ? Value<Loaded, M, Outer>
              : T extends { toJSON(...args: never[]): infer Result }
                ? Converted<Result, M, Outer>
                : Container<T, M, Outer>;

type NativeValue<T, Dates> = Dates extends "native" ? (T extends ArrayBuffer | DataView ? Uint8Array : T) : string;

/** What `toJSON` returns is not converted again. */
type Converted<T, M extends Mode, Outer> = T extends Scalar | Native
  ? Value<T, M, Outer>
  : T extends object
    ? Container<T, M, Outer>
    : T;

type Container<T, M extends Mode, Outer> = T extends readonly unknown[]
  ? T[number][] extends T
    ? Element<T[number], M, Outer>[]
    : { -readonly [Index in keyof T]: Element<T[Index], M, Outer> }
  : T extends ReadonlyMap<infer Key, infer Item>
    ? [Key] extends [string | number]
      ? Record<string, Value<Item, M, Outer>>
      : [Element<Key, M, Outer>, Element<Item, M, Outer>][]
    : T extends ReadonlySet<infer Item> | (ArrayBufferView & ArrayLike<infer Item>)
      ? Element<Item, M, Outer>[]
      : ObjectOrCut<T extends Error ? Omit<T, "stack"> : T, M, Outer>;

type Element<T, M extends Mode, Outer> = T extends undefined ? null : Value<T, M, Outer>;

type ObjectOrCut<T, M extends Mode, Outer> = [Outer] extends [never]
  ? M["exact"] extends true
    ? PlainFields<T, M, T, never>
    : PlainFields<T, M, unknown, Reshaped<T>>
  : M["exact"] extends true
    ? IsEndless<T> extends false
      ? PlainFields<T, M, Outer, never>
      : true extends (Outer extends unknown ? (T extends Outer ? true : Outer extends T ? true : never) : never)
        ? Stub<T, M>
        : PlainFields<T, M, Outer | T, Endless<T>>
    : Stub<T, M> | (IsEndless<T> extends true ? null : never);

type Stub<T, M extends Mode> =
  | PlainFields<T, M, unknown, keyof T>
  | ("id" | "_id" extends Exclude<"id" | "_id", keyof T> ? (IsEndless<T> extends true ? "[Circular]" : never) : never);

type PlainFields<T, M extends Mode, Outer, Optional> = PlainObject<
  {
    -readonly [K in keyof T as Presence<T, K, Optional> extends "always" ? K : never]: Member<T[K], M, Outer>;
  } & {
    -readonly [K in keyof T as Presence<T, K, Optional> extends "maybe" ? K : never]?: Member<T[K], M, Outer>;
  }
>;

type PlainObject<T> = { [K in keyof T]: T[K] } & {};

type Member<T, M extends Mode, Outer> = Value<unknown extends T ? T : Exclude<T, undefined | Unwritten>, M, Outer>;

type Presence<T, K extends keyof T, Optional> = K extends symbol
  ? "never"
  : string extends K
    ? "always"
    : K extends Optional
      ? [Exclude<T[K], undefined | Unwritten>] extends [never]
        ? "never"
        : "maybe"
      : unknown extends T[K]
        ? "always"
        : [Exclude<T[K], undefined | Unwritten>] extends [never]
          ? "never"
          : [Extract<T[K], undefined | PromiseLike<unknown> | ToMany<unknown>>] extends [never]
            ? "always"
            : "maybe";

/** The fields that `relations`, `nulls` or a policy can drop. */
type Reshaped<T> = { [K in keyof T]-?: [T[K]] extends [Exclude<Scalar, null> | Native] ? never : K }[keyof T];

/** The fields that can loop. */
type Endless<T> = { [K in keyof T]-?: IsEndless<T[K]> extends true ? K : never }[keyof T];

/** A type that still goes on ten levels down is taken to loop. */
type IsEndless<T> = [Inside<Inside<Inside<Inside<Inside<Inside<Inside<Inside<Inside<Inside<T>>>>>>>>>>] extends [never]
  ? false
  : true;

type Inside<T> = unknown extends T
  ? never
  : T extends Scalar | Native | Unwritten
    ? never
    : T extends
          | readonly (infer Item)[]
          | ReadonlySet<infer Item>
          | ToMany<infer Item>
          | ToOne<infer Item>
          | PromiseLike<infer Item>
      ? Known<Item>
      : T extends ReadonlyMap<unknown, infer Item>
        ? Known<Item>
        : { [K in keyof T]-?: Known<T[K]> }[keyof T];

/** `any` would swallow the rest of a union. */
type Known<T> = unknown extends T ? never : Exclude<T, Scalar | Unwritten>;
