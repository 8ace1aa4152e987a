import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { linkNode } from "../../support/programs.js";
import { writeFiles } from "../../support/project.js";
import { attempt, sh, start } from "../../toolchain/support/commands.js";
import { emptyDirectory } from "../../toolchain/support/install.js";

const QUIET = {
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  SCARF_ANALYTICS: "false",
  YARN_ENABLE_TELEMETRY: "0",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  npm_config_update_notifier: "false",
};

/** A project in an empty folder, and a shell in it that has Node 24 and the programs of `packages`. */
export async function createStarter(name, packages = []) {
  const parent = emptyDirectory(`starter-${name}`);
  const programs = path.join(parent, "programs");
  writeFiles(programs, { "package.json": { private: true } });
  await sh(programs, `npm install ${packages.join(" ")}`, QUIET);
  linkNode(programs, 24);

  return starterIn(emptyDirectory("app", parent), programs);
}

function starterIn(directory, programs) {
  // As in a user's shell, the project's own tools are reached only through its scripts and npx.
  const system = process.env.PATH.split(path.delimiter).filter((folder) => !folder.endsWith("node_modules/.bin"));
  const env = { ...QUIET, PATH: [path.join(programs, "node_modules/.bin"), ...system].join(path.delimiter) };
  const read = (file) => readFileSync(path.join(directory, file), "utf8");
  return {
    directory,
    read,
    /** A further project, which uses this one's packages. */
    child: (folder) => starterIn(emptyDirectory(folder, directory), programs),
    has: (file) => existsSync(path.join(directory, file)),
    write: (files) => writeFiles(directory, files),
    edit(file, before, after) {
      if (!read(file).includes(before)) throw new Error(`${file} does not have ${before}:\n${read(file)}`);
      writeFiles(directory, { [file]: read(file).replace(before, after) });
    },
    /** Adds to the sections of package.json. */
    extend(sections) {
      const manifest = JSON.parse(read("package.json"));
      for (const [key, added] of Object.entries(sections)) manifest[key] = { ...manifest[key], ...added };
      writeFiles(directory, { "package.json": manifest });
    },
    sh: (command) => sh(directory, command, env),
    attempt: (command) => attempt(directory, command, env),
    /** Runs a server for as long as `use` takes. The command gets a free port as $PORT. */
    async serve(command, use) {
      const port = await freePort();
      const server = start(directory, command, { ...env, PORT: String(port) });
      try {
        await use(`http://127.0.0.1:${port}`);
      } catch (error) {
        await server.stop();
        error.message += `\n\n\`${command}\` printed:\n${(await server.finished).output}`;
        throw error;
      }
      await server.stop();
    },
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
