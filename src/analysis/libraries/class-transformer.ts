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

/** Whether the class itself has `@Exclude()`, so that only exposed members are sent. Subclasses do not inherit that. */
function isOptIn(checker: ts.TypeChecker, holder: ts.Node): boolean {
  const names = ts.isClassLike(holder) ? decoratorsFrom(checker, holder, packages).map(({ name }) => name) : [];
  return names.includes("Exclude") && !names.includes("Expose");
}

/** The owner's class, and for `Dto & User` also the class of each part that has the member. */
function holdersOf(checker: ts.TypeChecker, owner: ts.Type, members: readonly ts.Declaration[]): ts.Node[] {
  const parts = (owner.isIntersection() ? owner.types : [])
    .map((part): ts.Node[] => classesOf(checker, part))
    .filter((classes) => members.some((member) => classes.includes(ownerOf(member))));
  return [classesOf(checker, owner), ...parts].flatMap((classes) => classes.slice(0, 1));
}

/** Whether all the member's decorators are class-transformer's. Any other one might call `Expose` inside. */
function isFullyKnown(checker: ts.TypeChecker, member: ts.Declaration): boolean {
  if (member.getSourceFile().isDeclarationFile) return false;
  const all = (ts.canHaveDecorators(member) ? ts.getDecorators(member) : undefined) ?? [];
  return all.length === decoratorsFrom(checker, member, packages).length;
}

/**
 * Predicts `instanceToPlain` with no options. The runtime also asks the library itself, which catches decorators that
 * the app has wrapped in its own.
 */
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

    if (onOutput("Expose").length === 0 && holdersOf(checker, owner, members).some((one) => isOptIn(checker, one))) {
      const isCertain = members.every((member) => isFullyKnown(checker, member));
      return { screened: "dropped", withheld: isCertain ? (exposed ? "output" : "both") : undefined };
    }
    return onOutput("Transform").some((one) => !hasGroups(one)) ? { screened: "masked" } : undefined;
  },
};
