/**
 * The keys of an object, in order. Objects that have the same keys share one of these, so that matching keys to
 * fields is done once for all of them. Start from `noKeys()` and add each key with `and`.
 */
export class Keys {
  /** The last key. */
  readonly key: string;
  /** What `and` last gave, which is likely to be wanted again. */
  latest: Keys | undefined = undefined;
  private readonly before: Keys | undefined;
  private after: Map<string, Keys> | undefined = undefined;
  private list: string[] | undefined = undefined;

  constructor(before?: Keys, key = "") {
    this.before = before;
    this.key = key;
  }

  and(key: string): Keys {
    const { latest } = this;
    if (latest?.key === key) return latest;
    let next = this.after?.get(key);
    if (!next) {
      next = new Keys(this, key);
      if (latest) (this.after ??= new Map([[latest.key, latest]])).set(key, next);
    }
    return (this.latest = next);
  }

  get names(): readonly string[] {
    if (this.list) return this.list;
    const list = this.before ? [this.key] : [];
    for (let keys = this.before; keys?.before; keys = keys.before) list.push(keys.key);
    return (this.list = list.reverse());
  }
}

/** Call it once for each document. */
export function noKeys(): Keys {
  return new Keys();
}
