/** The graph that a document written under `preserve` stands for. */
export function fromPreserved(json) {
  const byId = new Map();
  const revive = (value) => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    if ("$ref" in value) return byId.get(value.$ref);
    const { $id, ...members } = value;
    const object = {};
    byId.set($id, object);
    for (const [key, member] of Object.entries(members)) object[key] = revive(member);
    return object;
  };
  return revive(JSON.parse(json));
}

/** Options that turn generated code off. */
export const INTERPRETED = { [Symbol.for("cyclesafe.interpreted")]: true };

export function textOf(stream) {
  return new Response(stream).text();
}

/** The error that `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
