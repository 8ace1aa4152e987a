/** The prototype of an instance of a class. Adapters look for their marks there, where data cannot put any. */
export function prototypeOf(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || prototype === Array.prototype ? undefined : (prototype ?? undefined);
}

/** A class and those that it extends, nearest first. Empty for anything else. */
export function lineageOf(model: object): object[] {
  const classes: object[] = [];
  for (let one: unknown = model; typeof one === "function" && "prototype" in one; one = Object.getPrototypeOf(one))
    classes.push(one);
  return classes;
}

export function ownIn<Value>(table: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Whether it was written as `toJSON() {}`, as in an ORM's class. A function that an app assigns in its place was not. */
export function hasToJSONMethod(holder: object): boolean {
  const { toJSON } = holder as { toJSON: { name: string } };
  return toJSON.name === "toJSON" && !Object.hasOwn(toJSON, "prototype");
}
