import ts from "typescript";
import { classesOf } from "../compiler/class-ids.js";
import { ownerOf } from "../compiler/symbols.js";
import type { Library } from "./library.js";
import { type Decorator, decoratorsFrom, optionOf } from "./support/decorators.js";

const packages = /^(class-transformer|@nestjs\/class-transformer)$/;

/** `toClassOnly` and `toPlainOnly` together mean both directions. */
function directionOf(checker: ts.TypeChecker, decorator: Decorator): "input" | "output" | "both" {
  const [input, output] = ["toClassOnly", "toPlainOnly"].map((name) => optionOf(checker, [decorator], name) === true);
  return input === output ? "both" : input ? "input" : "output";
}

/** Unlike a member's decorators, that of a class is not inherited. */
function isOptIn(checker: ts.TypeChecker, holder: ts.Node): boolean {
  const names = ts.isClassLike(holder) ? decoratorsFrom(checker, holder, packages).map(({ name }) => name) : [];
  return names.includes("Exclude") && !names.includes("Expose");
}

/** Whether the member has no decorator that could be `Expose` under another name. */
function isFullyKnown(checker: ts.TypeChecker, member: ts.Declaration): boolean {
  if (member.getSourceFile().isDeclarationFile) return false;
  const all = (ts.canHaveDecorators(member) ? ts.getDecorators(member) : undefined) ?? [];
  return all.length === decoratorsFrom(checker, member, packages).length;
}

/** Says what `instanceToPlain` does with no options. The runtime asks the library too, and so sees wrapped decorators. */
export const classTransformer: Library = {
  name: "class-transformer",
  packages,
  receiver: "useClassTransformer",

  screen(checker, owner, declarations) {
    const members = declarations.filter((one) => ts.isClassLike(ownerOf(one)));
    if (!members[0]) return undefined;
    const all = members.flatMap((member) => decoratorsFrom(checker, member, packages));
    const onOutput = (name: string): Decorator[] =>
      all.filter((one) => one.name === name && directionOf(checker, one) !== "input");
    const hasGroups = (one: Decorator | undefined): boolean => !!one && optionOf(checker, [one], "groups") === true;

    const excludes = onOutput("Exclude");
    const exposed = all.find(({ name }) => name === "Expose");
    if (hasGroups(exposed) || excludes.some((one) => directionOf(checker, one) === "both"))
      return { screened: "dropped", withheld: "both" };
    if (excludes.length > 0) return { screened: "dropped", withheld: "output" };

    const [holder] = classesOf(checker, owner);
    if (holder && onOutput("Expose").length === 0 && isOptIn(checker, holder)) {
      const isCertain = members.every((member) => isFullyKnown(checker, member));
      return { screened: "dropped", withheld: isCertain ? (exposed ? "output" : "both") : undefined };
    }
    return onOutput("Transform").some((one) => !hasGroups(one)) ? { screened: "masked" } : undefined;
  },
};
