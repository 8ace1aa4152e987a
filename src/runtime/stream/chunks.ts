import type { Type } from "../descriptors.js";
import { within } from "../failure.js";
import { bytes, collect, lengthAt, room } from "../fast/buffer.js";
import { isSpecialized } from "../fast/guards.js";
import { writeAny } from "../fast/write-any.js";
import type { Settings } from "../../shared/options.js";
import { escapeHtml } from "../write/html.js";
import { begin, resume, slotFor } from "../write/interpreter.js";
import type { Frame, Slot } from "../write/renderer.js";
import { TextRenderer } from "../write/text-renderer.js";
import { AS_KEY, INDIRECT, overLimit, Walk } from "../write/walk.js";
import { SmallValues } from "./small-values.js";

type Row = IteratorResult<unknown>;

interface RowSource {
  /** Of the row that was given last. */
  readonly index: number;
  nextAtHand(): Row | undefined;
}

/** Characters in a chunk. One ends only between values, so no character is ever split. */
const CHUNK = 65_536;

/**
 * Runs the interpreter a chunk at a time, and hands the small elements of lists to generated code. Between steps it
 * leaves nothing in the shared buffer.
 */
export class Chunks {
  private readonly walk: Walk;
  private readonly renderer: TextRenderer;
  /** Undefined under options that generated code does not cover. */
  private readonly small: SmallValues | undefined;
  private text = "";
  private taken = 0;
  /** A comma or an opening bracket, held back because what comes next may replace it. */
  private lastByte: number | undefined;

  constructor(root: Type, settings: Settings) {
    this.walk = new Walk(settings);
    this.small = !settings.indent && isSpecialized(root, settings) ? new SmallValues(this.walk) : undefined;
    this.renderer = new TextRenderer(this.walk, 0);
  }

  get hasText(): boolean {
    return this.text !== "";
  }

  take(): string {
    const { settings } = this.walk;
    const text = settings.html ? escapeHtml(this.text) : this.text;
    if ((this.taken += text.length) > settings.maxLength) throw overLimit(settings, "maxLength");
    this.text = "";
    return text;
  }

  *ofValue(type: Type, value: unknown): Generator<string, void> {
    yield* this.finish(this.begin(slotFor(type), value));
    yield this.take();
  }

  /** Opens the list that holds the rows. */
  openRows(item: Type): Frame {
    const slot = slotFor({ kind: "list", name: "rows", container: "rows", item });
    const list = this.step(() => begin(this.walk, this.renderer, slot, [])) as Frame;
    list.declared = item;
    return list;
  }

  get isFull(): boolean {
    return this.text.length >= CHUNK - 1;
  }

  /** Writes rows while they are small and at hand, and the chunk has room. Gives the first that it did not write, if any. */
  writeSmallRows(list: Frame, first: Row, rows: RowSource): Row | undefined {
    let row: Row | undefined = first;
    this.step((isFull) => {
      while (row && !row.done) {
        this.walk.forget();
        if (!this.small?.has(list.declared, row.value)) break;
        try {
          this.writeSmall(list.declared, rows.index, row.value);
        } catch (error) {
          throw within(error, rows.index);
        }
        row = isFull() ? undefined : rows.nextAtHand();
      }
      return list;
    });
    return row;
  }

  *ofRow(list: Frame, index: number, row: unknown): Generator<string, void> {
    list.segment = index;
    yield* this.finish(this.begin(list, row, list), list);
  }

  closeRows(list: Frame): string {
    this.step(() => resume(this.walk, this.renderer, list));
    return this.take();
  }

  private writeSmall(type: Type, index: number, value: unknown): void {
    this.renderer.at = room(writeAny(this.walk, this.renderer.at, value, 0, INDIRECT, type, index));
  }

  /** Goes on with a list for as long as its elements are small. */
  private writeSmallElements(frame: Frame, isFull: () => boolean): void {
    const { walk, small } = this;
    const { type, rest, parent } = frame;
    if (!small || type.kind !== "list" || !frame.isList || frame.contextOf || parent.via >= AS_KEY) return;
    const { hops } = walk;
    walk.hops = parent.hops ?? hops;
    while (frame.next < rest.length && !isFull()) {
      const element = rest[(frame.segment = frame.next)];
      if (!small.has(type.item, element)) break;
      this.writeSmall(type.item, frame.next++, element);
    }
    walk.hops = hops;
  }

  private resume(from: Frame | undefined, isFull: () => boolean, list: Frame | undefined): Frame | undefined {
    return resume(this.walk, this.renderer, from, (frame) => {
      if (frame === list) return true;
      this.writeSmallElements(frame, isFull);
      return isFull();
    });
  }

  private begin(slot: Slot, value: unknown, list?: Frame): Frame | undefined {
    return this.step((isFull) => {
      let frame: Frame | undefined;
      try {
        frame = begin(this.walk, this.renderer, slot, value);
      } catch (error) {
        throw within(error, slot.segment);
      }
      return this.resume(frame, isFull, list);
    });
  }

  private *finish(frame: Frame | undefined, list?: Frame): Generator<string, void> {
    for (;;) {
      if (this.isFull) yield this.take();
      if (!frame || frame === list) return;
      const from = frame;
      frame = this.step((isFull) => this.resume(from, isFull, list));
    }
  }

  private step(run: (isFull: () => boolean) => Frame | undefined): Frame | undefined {
    const { renderer } = this;
    let frame: Frame | undefined;
    const write = (): number => {
      renderer.at = this.lastByte === undefined ? 0 : 1;
      bytes[0] = this.lastByte ?? 0;
      frame = run(() => lengthAt(renderer.at) - this.taken >= CHUNK);
      this.lastByte = bytes[renderer.at - 1];
      return renderer.at - 1;
    };
    this.text += collect(this.walk.settings, write, this.taken + this.text.length);
    return frame;
  }
}
