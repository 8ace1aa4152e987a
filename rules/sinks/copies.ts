import ts from "typescript";
import { constantValue, core, functionOf, isDeclaredAs, keyOf, returnedBy, valueOf } from "./syntax.js";

/** `json` holds only what JSON can; `finite` is no entity and has no loop, but keeps values such as bigint. */
export type Copy = "json" | "finite";

interface Copier {
  readonly packages: RegExp;
  readonly declared: RegExp;
  readonly gives: Copy;
  /** An option that has to be `true`. */
  readonly option?: string;
}

const SEQUELIZE = /^(sequelize|sequelize-typescript)$/;

/** Calls that give plain data although their declared result may be the entity's own type. */
const COPIERS: readonly Copier[] = [
  { packages: /^cyclesafe$/, declared: /^toPlain$/, gives: "json" },
  { packages: /^typescript$/, declared: /^JSON\.parse$/, gives: "json" },
  { packages: /^(typescript|undici-types)$/, declared: /^Body(Mixin)?\.json$/, gives: "json" },
  { packages: SEQUELIZE, declared: /^Model\.toJSON$/, gives: "finite" },
  { packages: SEQUELIZE, declared: /^Model\.get$/, gives: "finite", option: "plain" },
  { packages: SEQUELIZE, declared: /^Model\.find\w+$/, gives: "finite", option: "raw" },
  { packages: /^mongoose$/, declared: /\.(toObject|toJSON|lean)$/, gives: "finite" },
  { packages: /^@mikro-orm\/core$/, declared: /(^|\.)(toObject|toJSON|toPOJO|serialize)$/, gives: "json" },
];

const MAP = { packages: /^typescript$/, declared: /^(Readonly)?Array\.map$/ };
const QUERY_STEP = { packages: /^mongoose$/, declared: /^Query\./ };
const MAX_STEPS = 8;

/** What kind of plain copy the expression is, if it is one. */
export function copyKind(checker: ts.TypeChecker, expression: ts.Expression, steps = 0): Copy | undefined {
  const node = core(expression);
  const follow = (next: ts.Expression | undefined): Copy | undefined =>
    next && steps < MAX_STEPS ? copyKind(checker, next, steps + 1) : undefined;
  if (!ts.isCallExpression(node)) return follow(constantValue(checker, node));

  const signature = checker.getResolvedSignature(node)?.declaration;
  if (!signature) return undefined;
  const copier = COPIERS.find((row) => isDeclaredAs(signature, row) && (!row.option || isSet(node, row.option)));
  if (copier) return copier.gives;
  if (isDeclaredAs(signature, QUERY_STEP) && ts.isPropertyAccessExpression(node.expression))
    return follow(node.expression.expression);
  const callback =
    node.arguments[0] && isDeclaredAs(signature, MAP) ? functionOf(checker, node.arguments[0]) : undefined;
  const kinds = callback ? returnedBy(callback).map(follow) : [];
  return kinds.every((kind) => kind === kinds[0]) ? kinds[0] : undefined;
}

function isSet(call: ts.CallExpression, option: string): boolean {
  return call.arguments
    .filter(ts.isObjectLiteralExpression)
    .flatMap(({ properties }) => [...properties])
    .some((member) => keyOf(member) === option && valueOf(member)?.kind === ts.SyntaxKind.TrueKeyword);
}
