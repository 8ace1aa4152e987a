import { ANY } from "../builtin-types.js";
import type { Type } from "../descriptors.js";
import { Failure, within } from "../failure.js";
import { isObject } from "../write/values.js";
import type { Chunks } from "./chunks.js";

type Source = Iterator<unknown> | AsyncIterator<unknown>;

/** Milliseconds after which rows that are ready stop waiting for a slow source to fill their chunk. */
const PATIENCE = 10;

/** The caller's iterable, opened at the first read and closed at most once. */
export class Rows {
  index = -1;
  private readonly open: () => Source;
  private source: Source | undefined;
  private isClosed = false;
  private isAsync = true;

  private constructor(open: () => Source) {
    this.open = open;
  }

  /** Arrays, Sets and Maps are one value each, unless the type says that they are rows. */
  static of(type: Type, value: unknown): Rows | undefined {
    if (!isObject(value)) return undefined;
    const iterable = value as Partial<Record<symbol, () => Source>>;
    const isRows = (type.kind === "list" && type.container === "rows") || "next" in value;
    const iterate = iterable[Symbol.asyncIterator] ?? (isRows ? iterable[Symbol.iterator] : undefined);
    return iterate && new Rows(() => iterate.call(value));
  }

  async next(): Promise<IteratorResult<unknown>> {
    try {
      return await this.advance();
    } catch (cause) {
      return this.fail(cause);
    }
  }

  /** The next row of a source that is not asynchronous. Awaiting it would take longer than writing it. */
  nextAtHand(): IteratorResult<unknown> | undefined {
    try {
      return this.isAsync ? undefined : (this.advance() as IteratorResult<unknown>);
    } catch (cause) {
      return this.fail(cause);
    }
  }

  private advance(): ReturnType<Source["next"]> {
    if (this.isClosed) return { done: true, value: undefined };
    this.index++;
    const next = (this.source ??= this.open()).next();
    this.isAsync = "then" in next;
    return next;
  }

  private fail(cause: unknown): never {
    this.isClosed = true;
    const detail = cause instanceof Error ? `: ${cause.message}` : ".";
    throw within(new Failure("read", `The source of rows threw${detail}`, { cause }), this.index);
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await (this.source ??= this.open()).return?.();
  }
}

export async function* rowChunks(chunks: Chunks, rows: Rows, type: Type): AsyncGenerator<string, void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let giveUp: ((nothing: undefined) => void) | undefined;
  const ifSoon = <Result>(pending: Promise<Result>): Promise<Result | undefined> =>
    new Promise((resolve, reject) => {
      giveUp = resolve;
      timer ??= setTimeout(() => giveUp?.((timer = undefined)), PATIENCE);
      pending.then(resolve, reject);
    });

  try {
    const list = chunks.openRows(type.kind === "list" ? type.item : ANY);
    for (;;) {
      const pending = rows.next();
      let next = await (chunks.hasText ? ifSoon(pending) : pending);
      if (!next) {
        yield chunks.take();
        next = await pending;
      }
      const unwritten = chunks.writeSmallRows(list, next, rows);
      if (unwritten?.done) break;
      if (unwritten) for (const chunk of chunks.ofRow(list, rows.index, unwritten.value)) yield chunk;
      else if (chunks.isFull) yield chunks.take();
    }
    yield chunks.closeRows(list);
  } catch (error) {
    // The first error is the one to report, whatever closing the source then does.
    await rows.close().catch(() => undefined);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
