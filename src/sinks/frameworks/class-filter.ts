import ts from "typescript";
import { allDeclarations } from "../../analysis/compiler/members.js";
import { askLibraries } from "../../analysis/libraries/index.js";
import { decoratorsFrom, hasOption } from "../../analysis/libraries/support/decorators.js";
import { type Filter, NOTHING, without } from "../../model/filters.js";

/** Which fields are sent after `plainToInstance(Class, value, options)` and `instanceToPlain`. */
export function filterOfClass(checker: ts.TypeChecker, classType: ts.Type, options: string): Filter {
  const instance = classType.getConstructSignatures()[0]?.getReturnType();
  const declaration = instance?.getSymbol()?.valueDeclaration;
  if (!instance || !declaration || instance.flags & ts.TypeFlags.TypeParameter) return NOTHING;
  const decorators = (node: ts.Node): ReturnType<typeof decoratorsFrom> =>
    decoratorsFrom(checker, node, /class-transformer$/);
  const members = instance.getProperties().map((member) => {
    const declarations = allDeclarations(checker, member);
    const all = declarations.flatMap(decorators);
    const isScreened = !!askLibraries((library) => library.screen?.(checker, instance, declarations))?.screened;
    const isExposed = all.some(({ name }) => name === "Expose") && !hasOption(checker, all, "name");
    // What a nested class or `@Transform` keeps is not followed.
    return { name: member.name, isExposed, isDropped: isScreened || all.some(({ name }) => name === "Type") };
  });
  const isClosed =
    /excludeExtraneousValues(?!\s*:\s*false)|excludeAll/.test(options) ||
    decorators(declaration).some(({ name }) => name === "Exclude");
  if (!isClosed) return without(members.filter(({ isDropped }) => isDropped).map(({ name }) => name));
  const kept = members.filter(({ isExposed, isDropped }) => isExposed && !isDropped).map(({ name }) => name);
  return { at: (name) => (kept.includes(name) ? NOTHING : undefined), isOpen: false };
}
