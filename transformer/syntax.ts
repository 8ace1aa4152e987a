import ts from "typescript";

/* The few pieces of syntax that rewriting adds to a user's file. */

const { factory } = ts;

/** The name under which a file has the generated module. */
export const GENERATED = "__cyclesafe";

export function generated(name: string): ts.Expression {
  return factory.createPropertyAccessExpression(factory.createIdentifier(GENERATED), name);
}

export function callGenerated(name: string, ...args: ts.Expression[]): ts.Statement {
  return factory.createExpressionStatement(factory.createCallExpression(generated(name), undefined, args));
}

export function arrow(parameters: readonly string[], body: ts.Expression): ts.Expression {
  const declared = parameters.map((name) => factory.createParameterDeclaration(undefined, undefined, name));
  return factory.createArrowFunction(undefined, undefined, declared, undefined, undefined, body);
}

export function importOf(specifier: string, name?: string): ts.Statement {
  const namespace = name === undefined ? undefined : factory.createNamespaceImport(factory.createIdentifier(name));
  const clause = namespace && factory.createImportClause(undefined, undefined, namespace);
  return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(specifier));
}

export function requireOf(specifier: string, name?: string): ts.Statement {
  const literal = factory.createStringLiteral(specifier);
  const required = factory.createCallExpression(factory.createIdentifier("require"), undefined, [literal]);
  if (name === undefined) return factory.createExpressionStatement(required);
  return factory.createVariableStatement(undefined, [
    factory.createVariableDeclaration(name, undefined, undefined, required),
  ]);
}
