/** The prototype of an instance of a class. Adapters look for their marks there, where data cannot put any. */
export function prototypeOf(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || prototype === Array.prototype ? undefined : (prototype ?? undefined);
}
