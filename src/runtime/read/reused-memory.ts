/** Working memory that one call leaves for the next, since fresh pages cost more than the work done in them. */
export class ReusedMemory<Memory extends object> {
  #small: Memory | undefined;
  #large: WeakRef<Memory> | undefined;

  /** The caller owns it until it gives it back, so a call from inside another never shares it. */
  take(): Memory | undefined {
    const memory = this.#small ?? this.#large?.deref();
    this.#small = this.#large = undefined;
    return memory;
  }

  /** What is large stays only until the collector wants it. */
  give(memory: Memory, isLarge: boolean): void {
    if (!isLarge) this.#small = memory;
    else if (typeof WeakRef === "function") this.#large = new WeakRef(memory);
  }
}
