/** Undefined for a plain object or array. Adapters recognize entities by their prototypes, which data cannot fake. */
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

/** Whether it was written as a method, as in `class { toJSON() {} }`. A function that is assigned over one was not. */
export function hasOwnMethod(holder: object, name: string): boolean {
  const method: unknown = Object.getOwnPropertyDescriptor(holder, name)?.value;
  return typeof method === "function" && method.name === name && !Object.hasOwn(method, "prototype");
}
