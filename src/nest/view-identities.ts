import { remember } from "../shared/memo.js";

/**
 * With `@Type(() => AuthorView)` on `Book.author`, an author's books lead to a view of that author, and end there.
 * So that this is not cut as a loop, an object has an identity of its own for each other class that it is written as.
 */
export class ViewIdentities {
  private readonly byClass = new Map<object, Map<object, object>>();

  /** The object itself, where it is written as what it is. */
  of(value: object, model: object | undefined): object {
    if (typeof model !== "function" || model === Map || value instanceof Map) return value;
    if (value.constructor === model) return value;
    const identities = remember(this.byClass, model, () => new Map<object, object>());
    return remember(identities, value, () => new View());
  }
}

/** Not a plain object, which the walk could take for an envelope. */
class View {
  readonly isView = true;
}
