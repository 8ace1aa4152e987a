import type { Type } from "../descriptors.js";
import { within } from "../failure.js";
import { bytes, collect, lengthAt } from "../fast/buffer.js";
import type { Settings } from "../../shared/options.js";
import { escapeHtml } from "../write/html.js";
import { begin, resume, slotFor } from "../write/interpreter.js";
import type { Frame, Slot } from "../write/renderer.js";
import { TextRenderer } from "../write/text-renderer.js";
import { overLimit, Walk } from "../write/walk.js";

/** Characters in a chunk. One ends only between values, so no character is ever split. */
const CHUNK = 65_536;

/** Runs the interpreter a chunk at a time. Between steps it leaves nothing in the shared buffer. */
export class Chunks {
  private readonly walk: Walk;
  private readonly renderer: TextRenderer;
  private text = "";
  private taken = 0;
  /** A comma or an opening bracket, held back because what comes next may replace it. */
  private lastByte: number | undefined;

  constructor(settings: Settings) {
    this.walk = new Walk(settings);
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

  *ofRow(list: Frame, index: number, row: unknown): Generator<string, void> {
    this.walk.forget();
    list.segment = index;
    yield* this.finish(this.begin(list, row, list), list);
  }

  closeRows(list: Frame): string {
    this.step(() => resume(this.walk, this.renderer, list));
    return this.take();
  }

  private begin(slot: Slot, value: unknown, list?: Frame): Frame | undefined {
    return this.step((isFull) => {
      let frame: Frame | undefined;
      try {
        frame = begin(this.walk, this.renderer, slot, value);
      } catch (error) {
        throw within(error, slot.segment);
      }
      return resume(this.walk, this.renderer, frame, (current) => current === list || isFull());
    });
  }

  private *finish(frame: Frame | undefined, list?: Frame): Generator<string, void> {
    for (;;) {
      if (this.text.length >= CHUNK - 1) yield this.take();
      if (!frame || frame === list) return;
      const from = frame;
      frame = this.step((isFull) => resume(this.walk, this.renderer, from, (current) => current === list || isFull()));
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
