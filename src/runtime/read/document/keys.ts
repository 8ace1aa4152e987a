/** `Keys` are reused across documents until they hold about this many characters. Then the cache starts afresh. */
const SHARED_SIZE = 200_000;

let shared: Keys | undefined;
let sharedSize = 0;

/**
 * The keys of an object, in order. Objects that have the same keys share one of these, so that matching keys to
 * fields is done once for all of them. Start from `noKeys()` and add each key with `and`.
 */
export class Keys {
  /** The last key. */
  readonly key: string;
  /** Whether JSON spells `key` without escapes. */
  readonly isPlain: boolean;
  /** What `and` last gave, which is likely to be wanted again. */
  latest: Keys | undefined = undefined;
  private readonly before: Keys | undefined;
  private after: Map<string, Keys> | undefined = undefined;
  private list: string[] | undefined = undefined;
  private topic: unknown = undefined;
  private answer: unknown = undefined;
  private answers: Map<unknown, unknown> | undefined = undefined;

  constructor(before?: Keys, key = "") {
    this.before = before;
    // A slice of the document would keep the whole text in memory. Using it as a property name makes a copy.
    this.key = shared ? (Object.keys({ [key]: 0 })[0] as string) : key;
    this.isPlain = !/[^ !#-[\]-\uffff]/.test(key);
    if ((sharedSize += key.length + 20) > SHARED_SIZE) shared = undefined;
  }

  and(key: string): Keys {
    const { latest } = this;
    if (latest?.key === key) return latest;
    let next = this.after?.get(key);
    if (!next) {
      next = new Keys(this, key);
      if (latest) (this.after ??= new Map([[latest.key, latest]])).set(next.key, next);
    }
    return (this.latest = next);
  }

  get names(): readonly string[] {
    if (this.list) return this.list;
    const list = this.before ? [this.key] : [];
    for (let keys = this.before; keys?.before; keys = keys.before) list.push(keys.key);
    return (this.list = list.reverse());
  }

  /** Calls `work(names, topic)` once for each topic, and caches the answer. */
  about<Topic, Answer extends object>(topic: Topic, work: (names: readonly string[], topic: Topic) => Answer): Answer {
    if (this.topic !== topic) {
      if (this.answer) (this.answers ??= new Map()).set(this.topic, this.answer);
      this.answer = this.answers?.get(topic) ?? work(this.names, topic);
      this.topic = topic;
    }
    return this.answer as Answer;
  }
}

/** Call it once for each document. */
export function noKeys(): Keys {
  if (shared) return shared;
  sharedSize = 0;
  return (shared = new Keys());
}

export function keysOf(names: readonly string[]): Keys {
  return names.reduce((keys, name) => keys.and(name), noKeys());
}
