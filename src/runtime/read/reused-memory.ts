/** Working memory that one call leaves for the next, since allocating it costs more than the work done in it. */
export class ReusedMemory<Memory extends object> {
  #small: Memory | undefined;
  #large: WeakRef<Memory> | undefined;

  /** The caller owns it until it gives it back, so a call from inside another never shares it. */
  take(): Memory | undefined {
    const memory = this.#small ?? this.#large?.deref();
    this.#small = this.#large = undefined;
    return memory;
  }

  /** Large memory is held weakly, so that the garbage collector can take it. */
  give(memory: Memory, isLarge: boolean): void {
    if (!isLarge) this.#small = memory;
    else if (typeof WeakRef === "function") this.#large = new WeakRef(memory);
  }
}
