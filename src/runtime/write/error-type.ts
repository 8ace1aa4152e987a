import { remember } from "../../shared/memo.js";
import { ANY, ERROR } from "../builtin-types.js";
import type { Field, ObjectType, Type } from "../descriptors.js";
import { classTypeOf } from "../withheld/withholding.js";

const ERRORS: Field = { name: "errors", key: "errors", type: ANY, optional: true, loops: true };

const extended = /* @__PURE__ */ new WeakMap<ObjectType, WeakMap<object, ObjectType>>();

/**
 * An error is written with the declared fields, and with those of its class if that is the project's own. Other members
 * of a library's error stay out, since they can hold a query's parameters or a request's headers.
 */
export function errorType(declared: ObjectType, value: object): Type {
  const own = classTypeOf(value);
  const known = own?.kind === "converted" ? own.source : own;
  const isAggregate = Object.getOwnPropertyDescriptor(value, "errors")?.enumerable === false;
  if (known === declared || (!known && !isAggregate)) return declared;

  const byClass = remember(extended, declared, () => new WeakMap<object, ObjectType>());
  return remember(byClass, value.constructor, () => {
    const more = [...(known?.kind === "object" ? known.fields : []), ...(isAggregate ? [ERRORS] : [])];
    const fields = [...declared.fields];
    for (const field of more) {
      const isTaken = fields.some(({ name, key }) => name === field.name || key === field.key);
      if (!isTaken && !field.foreign && !declared.excluded?.includes(field.name)) fields.push(field);
    }
    const added = { ...declared, fields, tracked: true, keyLists: null, write: undefined, copy: undefined };
    return fields.length > declared.fields.length ? added : declared;
  });
}

/** The descriptor of a library's error. */
export function errorWith(fields: readonly Field[]): ObjectType {
  return { ...ERROR, fields: [...ERROR.fields, ...fields] };
}
