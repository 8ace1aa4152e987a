import { parse } from "@babel/parser";

/*
 * V8 compiles a module's own `const` into the code that reads it. An import, an export or a function declaration it
 * loads and checks again at each use, which slows the writers by a tenth. So in ES modules, all of those become constants:
 *
 *   import { a } from "./x.mjs";        import { a as a$imported } from "./x.mjs"; const a = a$imported;
 *   function b() {}                  →  const b = function () {};
 *   export { b };                       const b$exported = b; export { b$exported as b };
 */

function withConstants(code, fileName) {
  const { body } = parse(code, { sourceType: "module" }).program;
  const textOf = (node) => code.slice(node.start, node.end);
  const variables = body.flatMap((node) => (node.kind === "let" ? node.declarations.map(({ id }) => id.name) : []));
  const [imports, functions, others, exports] = [[], [], [], []];
  let end = 0;

  for (const node of body) {
    const comments = code.slice(end, node.start).trimStart();
    const names = node.specifiers?.map(({ local }) => local.name) ?? [];
    end = node.end;
    if (node.type === "ImportDeclaration" && names.length > 0 && node.specifiers.every(({ imported }) => imported)) {
      const list = node.specifiers.map(({ imported, local }) => `${imported.name} as ${local.name}$imported`);
      imports.push(`import { ${list.join(", ")} } from ${textOf(node.source)};`);
      imports.push(...names.map((name) => `const ${name} = ${name}$imported;`));
    } else if (node.type === "ExportNamedDeclaration" && !node.source && names.length > 0) {
      const changing = names.find((name) => variables.includes(name));
      if (changing)
        throw new Error(`${fileName} exports the variable ${changing}, whose changes no other file would see.`);
      const list = node.specifiers.map(({ exported, local }) => `${local.name}$exported as ${exported.name}`);
      exports.push(
        ...[...new Set(names)].map((name) => `const ${name}$exported = ${name};`),
        `export { ${list.join(", ")} };`,
      );
    } else if (node.type === "FunctionDeclaration") {
      // They go first, since a declaration is hoisted.
      functions.push(
        `${comments}const ${node.id.name} = ${code.slice(node.start, node.id.start)}${code.slice(node.id.end, node.end)};`,
      );
    } else {
      const isClass = node.kind === "var" && node.declarations.every(({ init }) => init?.type === "ClassExpression");
      others.push(comments + (isClass ? textOf(node).replace("var", "const") : textOf(node)));
    }
  }
  return `${[...imports, ...functions, ...others, ...exports].join("\n")}\n`;
}

export const constantBindings = {
  name: "constant-bindings",
  renderChunk(code, { fileName }, { format }) {
    return format === "es" && fileName.endsWith(".mjs") ? withConstants(code, fileName) : null;
  },
};
