import { type Decorations, decorationsOf, type TransformOptions } from "../runtime/libraries/class-transformer.js";
import { prototypeOf } from "../runtime/libraries/prototypes.js";
import type { Mirror } from "../runtime/withheld/context.js";
import type { Converted } from "../runtime/write/stand-in.js";
import { namesToSend } from "./member-names.js";
import { hides, overlookedClasses } from "./overlooked-classes.js";
import { isOwnSecret } from "./own-secrets.js";
import { modelFor, type Target } from "./target.js";

const NEVER_SENT = ["__proto__", "constructor"];

export interface OutlinedMember {
  readonly name: string;
  /** Its name, or the one that `@Expose({ name })` gives it. */
  readonly key: string;
  /** Its name, or in a copy that `@SerializeOptions({ type })` has made, the key that it was read from. */
  readonly nameInOriginal: string;
  /** Its own class has a decorator on it. */
  readonly isDecorated: boolean;
  /** An overlooked class that has a decorator on it, and whose `@Transform` applies. */
  readonly masking: Decorations | undefined;
  /** Decorators and options have had their say. If not, what the compiler saw of the decorators holds. */
  readonly isSettled: boolean;
}

/** Which members class-transformer sends of an object, and under which keys. It depends on none of their values. */
export class ClassOutline {
  readonly model: object | undefined;
  readonly decorations: Decorations | undefined;
  readonly isMap: boolean;
  readonly members: readonly OutlinedMember[];
  readonly keys: readonly string[];
  readonly mirror: Mirror;

  /** `given` has the names of all the object's members. */
  constructor(converted: Converted, given: readonly string[], options: TransformOptions) {
    const { value, context } = converted;
    const target = context?.target as Target | undefined;
    const model = (this.model = modelFor(value, target));
    const decorations = (this.decorations = decorationsOf(model));
    const isMap = (this.isMap = target?.isMap(value) ?? value instanceof Map);
    const overlooked = overlookedClasses(converted, target, isMap ? undefined : decorations);
    const isAllSettled =
      options.ignoreDecorators === true ||
      target?.isTransformed === true ||
      (prototypeOf(value) !== undefined && !target?.retypedFrom);

    const members: OutlinedMember[] = [];
    for (const name of isMap ? given : namesToSend(given, model, options)) {
      // What a class exposes by name goes out, whatever other classes say.
      const isExposed = !isMap && decorations?.exposes(name) === true;
      const others = isExposed ? [] : overlooked.filter(({ has }) => has(name)).map((one) => one.decorations);
      if (NEVER_SENT.includes(name) || others.some((other) => hides(other, name, options))) continue;
      if (target?.retypedFrom && isOwnSecret(value, name)) continue;
      const key = (options.ignoreDecorators ? undefined : decorations?.aliasOf(name)) ?? name;
      members.push({
        name,
        key,
        nameInOriginal: target?.retypedFrom ? key : name,
        isDecorated: decorations?.decorates(name) === true,
        masking: others.find((other) => other.decorates(name)),
        isSettled: isAllSettled || isExposed || others.length > 0,
      });
    }
    this.members = members;
    this.keys = members.map(({ key }) => key);
    this.mirror = mirrorOf(members);
  }

  /** Whether the member with this key is a property that no decorator speaks of. */
  picks(key: string): boolean {
    return this.members.some((member) => member.key === key && !member.isDecorated && !member.masking);
  }
}

/** Tells the walk how a copy with these members came about. */
export function mirrorOf(members: readonly OutlinedMember[]): Mirror {
  return {
    names: new Map(members.map(({ key, nameInOriginal }) => [key, nameInOriginal])),
    allowed: members.flatMap(({ key, nameInOriginal, isSettled }) => (isSettled ? [nameInOriginal, key] : [])),
  };
}
