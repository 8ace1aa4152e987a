import type ts from "typescript";
import { classesOf } from "../../src/analysis/classes.js";
import { allDeclarations } from "../../src/analysis/members.js";
import { type Decorator, decoratorsFrom, optionOf } from "../../src/analysis/orms/decorators.js";

const PACKAGES = /^(class-transformer|@nestjs\/class-transformer)$/;

/** The members that class-transformer drops, replaces or sends only to some groups. */
export function withheldMembers(checker: ts.TypeChecker, type: ts.Type): ReadonlySet<string> {
  const classes = classesOf(checker, type);
  if (classes.length === 0) return new Set();
  const onWriting = (node: ts.Node): Decorator[] =>
    decoratorsFrom(checker, node, PACKAGES).filter((one) => optionOf(checker, [one], "toClassOnly") !== true);
  const isOptIn = classes.flatMap(onWriting).some(({ name }) => name === "Exclude");
  const withholds = ({ name, args: [options] }: Decorator): boolean =>
    name === "Expose"
      ? options !== undefined && options.getText().includes("groups")
      : name === "Exclude" || name === "Transform";

  const withheld = type.getProperties().filter((member) => {
    const decorators = allDeclarations(checker, member).flatMap(onWriting);
    return decorators.some(withholds) || (isOptIn && !decorators.some(({ name }) => name === "Expose"));
  });
  return new Set(withheld.map(({ name }) => name));
}
