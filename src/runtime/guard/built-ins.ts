/** The functions that were last found to be the engine's own, by name. */
const builtIns: Record<string, unknown> = {};

export function isBuiltIn(method: unknown, name: "stringify" | "toJSON" | "toISOString"): boolean {
  if (typeof method !== "function") return false;
  if (method === builtIns[name]) return true;
  const isOwn = method.name === name && Function.prototype.toString.call(method).includes("[native code]");
  if (isOwn) builtIns[name] = method;
  return isOwn;
}

/** Apps replace these: to send local times, or bigints, or to add a `toJSON` to every array. */
export function isJsonUnpatched(): boolean {
  return (
    isBuiltIn(Reflect.get(JSON, "stringify"), "stringify") &&
    isBuiltIn(Reflect.get(Date.prototype, "toJSON"), "toJSON") &&
    isBuiltIn(Reflect.get(Date.prototype, "toISOString"), "toISOString") &&
    !("toJSON" in Array.prototype)
  );
}
