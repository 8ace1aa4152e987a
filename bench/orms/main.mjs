import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { install as installPackage } from "../support/install.mjs";
import { installNodes } from "../support/nodes.mjs";

const SUBJECTS = { MikroORM: "mikro-orm", Sequelize: "sequelize", Mongoose: "mongoose" };
const FORMATS = { ESM: "module", CommonJS: "commonjs" };
const compilerOptions = { experimentalDecorators: true, useDefineForClassFields: false };

const here = (name) => path.join(import.meta.dirname, name);

/**
 * A row for each ORM, version of Node and module format, for a department with `size` employees. `ratio` is the speed
 * of `stringify` divided by that of `JSON.stringify(entity)`, and `copyRatio` that of `toPlain` by `entity.toJSON()`.
 */
export async function measureOrms({ install, nodes, size = 200 }) {
  const files = Object.fromEntries(
    Object.values(SUBJECTS).map((name) => [`src/${name}.ts`, readFileSync(here(`subjects/${name}.ts`), "utf8")]),
  );
  const rows = [];
  for (const [format, type] of Object.entries(FORMATS)) {
    const directory = await install(files, { type, compilerOptions });
    for (const [orm, name] of Object.entries(SUBJECTS)) {
      for (const [node, program] of Object.entries(nodes)) {
        const probe = [here("probe.mjs"), path.join(directory, "dist", `${name}.js`), String(size)];
        const { stringify, ownJson, toPlain, ownCopy } = JSON.parse(execFileSync(program, probe, { encoding: "utf8" }));
        rows.push({
          orm,
          node,
          format,
          ratio: ownJson / stringify,
          copyRatio: ownCopy / toPlain,
          milliseconds: stringify,
        });
      }
    }
  }
  return rows;
}

// Alone: `node bench/orms/main.mjs [employees]`.
if (process.argv[1] === import.meta.filename) {
  console.table(await measureOrms({ install: installPackage, nodes: installNodes(), size: process.argv[2] }));
}
