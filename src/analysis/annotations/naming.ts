/** A run of capitals is one word, so `userID` and `URLPath` split as people read them. */
const WORD = /\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+/gu;

const capitalize = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** Respells a property name. A leading `_` or `$` is kept, so `_id` stays apart from `id`. */
export function applyNaming(name: string, naming: string | undefined): string {
  const [, prefix = "", rest = ""] = /^([_$@]*)(.*)$/su.exec(name) ?? [];
  const words = rest.match(WORD)?.map((word) => word.toLowerCase());
  if (!words || /[^\p{L}\p{M}\p{N}_ -]/u.test(rest)) return name;
  switch (naming) {
    case "camel":
      return prefix + words.map((word, index) => (index === 0 ? word : capitalize(word))).join("");
    case "pascal":
      return prefix + words.map(capitalize).join("");
    case "snake":
      return prefix + words.join("_");
    case "kebab":
      return prefix + words.join("-");
    default:
      return name;
  }
}
