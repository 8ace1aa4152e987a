import { compiledType } from "../compiled.js";
import type { Type } from "../descriptors.js";
import { toPublicError } from "../failure.js";
import type { StringifyOptions } from "../../shared/options.js";
import { DEFAULTS, settle } from "../settings.js";
import { Chunks } from "./chunks.js";
import { rowChunks, Rows } from "./rows.js";

/**
 * Writes the same text as `stringify`, as UTF-8 and only as fast as it is read. An iterable of rows, synchronous or
 * not, is written as one array.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the transformer reads `T`
export function stringifyStream<T>(value: T, options?: StringifyOptions): ReadableStream<Uint8Array>;
export function stringifyStream(
  value: unknown,
  options?: StringifyOptions,
  compiled?: Type,
): ReadableStream<Uint8Array> {
  const type = compiledType("stringifyStream", compiled);
  const unlimited = { ...DEFAULTS, maxItems: Infinity, maxLength: Infinity };
  const chunks = new Chunks(type, settle(settle(unlimited, type.defaults), options));
  const rows = Rows.of(type, value);
  const texts = rows ? rowChunks(chunks, rows, type) : chunks.ofValue(type, value);
  const encoder = new TextEncoder();
  let isCancelled = false;

  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        let next: IteratorResult<string>;
        try {
          next = await texts.next();
        } catch (error) {
          throw toPublicError(error);
        }
        if (isCancelled) return;
        if (next.done) controller.close();
        else controller.enqueue(encoder.encode(next.value));
      },
      async cancel() {
        isCancelled = true;
        await rows?.close();
      },
    },
    { highWaterMark: 0 },
  );
}
