/** Which members of an object get through a response schema, a DTO class or a `delete`. */
export interface Filter {
  /** What gets through of that member's value, if anything does. The elements of a list share the list's filter. */
  at(name: string): Filter | undefined;
  /** True for a `delete`, which lets unlisted members through. False for a schema, which lists all that is sent. */
  readonly isOpen: boolean;
}

export const EVERYTHING: Filter = { at: () => EVERYTHING, isOpen: true };
export const NOTHING: Filter = { at: () => undefined, isOpen: false };

/** Lets everything through but these names. A dotted name, such as `author.password`, is a nested member. */
export function without(names: readonly string[]): Filter {
  if (names.length === 0) return EVERYTHING;
  return { at: (name) => (names.includes(name) ? undefined : without(below(names, name))), isOpen: true };
}

export function only(names: readonly string[]): Filter {
  const at = (name: string): Filter | undefined => {
    const inner = below(names, name);
    return inner.length > 0 ? only(inner) : names.includes(name) ? EVERYTHING : undefined;
  };
  return { at, isOpen: false };
}

/** `below(["author.name", "title"], "author")` is `["name"]`. */
export function below(paths: readonly string[], name: string): string[] {
  return paths.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));
}

export function filterAt(filter: Filter, keys: readonly string[]): Filter | undefined {
  return keys.reduce<Filter | undefined>((outer, key) => (key === "*" ? outer : outer?.at(key)), filter);
}
