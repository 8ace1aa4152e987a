import { plainLeaf } from "../write/plain-renderer.js";
import { room } from "./buffer.js";
import { copyInterpreted } from "./copiers.js";
import { COPY, copyAny, type Holder } from "./copy-any.js";
import { putDate } from "./dates.js";
import { type EntityFormat, isForPlans, visitField, visitSite } from "./entities.js";
import { installEntityPath } from "./entity-hook.js";
import { Site } from "./entity-plan.js";
import { putKey } from "./keys.js";
import { putNumber } from "./numbers.js";
import { isOfClass, putObjectId } from "./object-ids.js";
import { putString } from "./strings.js";
import { TEXT, writeAny } from "./write-any.js";
import { putBoolean, writeInterpreted } from "./writers.js";

function isCommonLeaf(value: unknown): value is string | number | boolean | Date {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean" || value instanceof Date;
}

/** Called by the generated module of a project whose ORM has entities that only it can make. */
export function useEntityPlans(): void {
  const text: EntityFormat<number, number> = {
    ...TEXT,
    putField(at, visit, value) {
      const { isDirect, takesLeaves, key, ref, sites } = visit.step;
      if (isDirect && takesLeaves) {
        if (typeof value === "string") return room(putString(putKey(at, key), value));
        if (typeof value === "number") return room(putNumber(putKey(at, key), value));
        if (typeof value === "boolean") return room(putBoolean(putKey(at, key), value));
        if (value instanceof Date) return room(putDate(putKey(at, key), value));
      }
      if (isDirect && !ref && isOfClass(value, sites[0]?.idClass)) return room(putObjectId(putKey(at, key), value));
      return visitField(text, at, visit, value);
    },
    objectId: (_walk, at, id) => putObjectId(at, id),
    any: writeAny,
    interpreted: writeInterpreted,
    beforeMember: (at, key) => (key ? putKey(at, key) : at),
    afterMember: (_start, at) => room(at),
  };

  const copy: EntityFormat<Holder, unknown> = {
    ...COPY,
    putField(holder, visit, value) {
      const { isDirect, takesLeaves, wireKey } = visit.step;
      if (!isDirect || !takesLeaves || !isCommonLeaf(value)) return visitField(copy, holder, visit, value);
      (holder as Record<string, unknown>)[wireKey] = plainLeaf(visit.walk, value);
      return holder;
    },
    objectId: (walk, _at, id) => (walk.settings.dates === "native" ? id : id.toJSON()),
    any: (walk, _at, value, keyLength, via, type, segment) => copyAny(walk, value, keyLength > 0, via, type, segment),
    interpreted: (walk, _at, value, _keyLength, slot) => copyInterpreted(walk, value, slot),
    beforeMember: () => 0,
    afterMember(holder, member, key) {
      if (member === undefined) return holder;
      if (key === undefined) (holder as unknown[]).push(member);
      else (holder as Record<string, unknown>)[key] = member;
      return holder;
    },
  };

  installEntityPath({
    takes: isForPlans,
    write: (walk, at, value, keyLength, via, type, segment) =>
      visitSite(text, walk, at, value, keyLength, via, new Site(type), segment),
    copy: (walk, value, isField, via, type, segment) =>
      visitSite(copy, walk, 0, value, Number(isField), via, new Site(type), segment),
  });
}
