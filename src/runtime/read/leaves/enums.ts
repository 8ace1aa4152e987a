import { remember } from "../../../shared/memo.js";
import type { LiteralType } from "../../descriptors.js";
import type { Expected } from "../expect/expected.js";

/** An enum has at most 32 flags, so a list of names much longer than that is refused. */
const MAX_FLAGS = 64;

const known = /* @__PURE__ */ new WeakMap<Expected, Names<LiteralType>>();

const SPELLINGS: readonly ((name: string) => string)[] = [
  (name) => name,
  (name) => name.toLowerCase(),
  (name) => name.toLowerCase().replace(/[-_]/g, ""),
];

/** Finds things by the names of enum members, which a naming policy can spell `inProgress` or `IN_PROGRESS`. */
export class Names<Named> {
  /** For each spelling. Null stands for a name that several share. */
  readonly #tables = SPELLINGS.map(() => new Map<string, Named | null>());

  constructor(entries: readonly (readonly [string, Named])[]) {
    for (const [at, table] of this.#tables.entries()) {
      for (const [name, named] of entries) {
        const spelt = SPELLINGS[at]?.(name) ?? name;
        table.set(spelt, table.has(spelt) ? null : named);
      }
    }
  }

  get(name: string): Named | undefined {
    for (const [at, table] of this.#tables.entries()) {
      const found = table.size > 0 ? table.get(SPELLINGS[at]?.(name) ?? name) : null;
      if (found !== undefined) return found ?? undefined;
    }
    return undefined;
  }
}

function membersIn({ leaves }: Expected): LiteralType[] {
  return leaves.filter((type): type is LiteralType => type.kind === "literal" && type.enumMember !== undefined);
}

/** The value of the member that has this name, or of the flags that are joined as `Read, Write`. */
export function enumValueOf(text: string, expected: Expected): string | number | boolean | undefined {
  if (!expected.literals) return undefined;
  const names = remember(
    known,
    expected,
    () => new Names(membersIn(expected).map((member) => [member.enumMember?.name ?? "", member] as const)),
  );
  const member = names.get(text);
  if (member) return member.value;

  const parts = text.split(",", MAX_FLAGS + 1);
  if (parts.length < 2 || parts.length > MAX_FLAGS) return undefined;
  const flags = parts.map((part) => names.get(part.trim()));
  const enumName = flags[0]?.enumMember?.enumName;
  let joined = 0;
  for (const flag of flags) {
    if (typeof flag?.value !== "number" || flag.enumMember?.enumName !== enumName) return undefined;
    joined |= flag.value;
  }
  // `"Read, Write"` clearly means flags, so accept it even for an enum too small for `isFlags`.
  return isFlags(joined, expected) || flags.every((flag) => flag?.isBit) ? joined : undefined;
}

/**
 * Whether the leaf is a combination of an enum's flags. To count as flags, an enum needs three single-bit members or
 * more, and gaps between its values.
 */
export function isFlags(leaf: unknown, expected: Expected): boolean {
  if (typeof leaf !== "number" || leaf !== (leaf | 0)) return false;
  const values = membersIn(expected).flatMap(({ value }) => (typeof value === "number" ? value : []));
  const bits = values.filter((value) => value > 0 && (value & (value - 1)) === 0);
  const mask = bits.reduce((all, bit) => all | bit, 0);
  const hasGaps = Math.max(...values) - Math.min(...values) >= values.length;
  return bits.length >= 3 && hasGaps && [leaf, ...values].every((value) => (value & ~mask) === 0);
}
