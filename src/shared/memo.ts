interface Table<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value that a Map or WeakMap has for the key. If it has none yet, `compute` gives the one to store. */
export function remember<K, V>(table: Table<K, V>, key: K, compute: () => V): V {
  const known = table.get(key);
  if (known !== undefined || table.has(key)) return known as V;
  const value = compute();
  table.set(key, value);
  return value;
}

/** Keeps a result for as long as its owner lives. With an analysis as the owner, that is until any file changes. */
export function cacheByOwner<V>(): (owner: object, key: string, compute: () => V) => V {
  const tables = new WeakMap<object, Map<string, V>>();
  const create = (): Map<string, V> => new Map();
  return (owner, key, compute) => remember(remember(tables, owner, create), key, compute);
}

/** Runs `compute` once for each object, and keeps the result for as long as that object lives. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => remember(results, key, () => compute(key));
}

/** Runs `compute` once for each pair, such as a checker and a node. The results live as long as the first of the two. */
export function memoizePair<O extends object, K, V>(compute: (owner: O, key: K) => V): (owner: O, key: K) => V {
  const resultsOf = memoize<O, Map<K, V>>(() => new Map());
  return (owner, key) => remember(resultsOf(owner), key, () => compute(owner, key));
}
