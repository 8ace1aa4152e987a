import { prototypeOf } from "../runtime/libraries/prototypes.js";
import { recordsOf } from "../runtime/withheld/context.js";
import { rulesOf } from "../runtime/withheld/rules.js";
import { classTypeOf } from "../runtime/withheld/withholding.js";

/**
 * Whether a tag or an ORM hides this member of an instance. For a `UserDto` that `@SerializeOptions({ type })` has made
 * of a `User`, the walk asks only what `User` hides. This asks `UserDto` too.
 */
export function isOwnSecret(instance: object, name: string): boolean {
  const own = classTypeOf(instance);
  const types = own ? recordsOf(own) : [];
  if (types.some(({ fields }) => fields.some((field) => field.included && field.name === name))) return false;
  return (
    types.some(({ withheld, decorated }) => withheld?.includes(name) && !decorated?.includes(name)) ||
    rulesOf(prototypeOf(instance)?.constructor).some((rules) => !rules.ofSerializer && rules.of(name)?.hidden)
  );
}
