import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");

export const PLUGIN = { transform: "cyclesafe/transformer", transformProgram: true };

export function writeFiles(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(directory, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
}

/**
 * A project on disk that has this checkout installed as `cyclesafe`, and finds the other packages above it.
 * `config` is laid over the plugin entry; `files` can replace package.json and tsconfig.json.
 */
export function createProject(files, { compilerOptions, config, type = "commonjs" } = {}) {
  mkdirSync(path.join(root, ".tmp"), { recursive: true });
  const directory = mkdtempSync(path.join(root, ".tmp", "project-"));
  writeFiles(directory, {
    "package.json": { name: "app", private: true, type },
    "tsconfig.json": {
      compilerOptions: {
        target: "es2022",
        lib: ["es2023"],
        module: "nodenext",
        types: ["node"],
        strict: true,
        skipLibCheck: true,
        rootDir: "src",
        outDir: "dist",
        plugins: [{ ...PLUGIN, ...config }],
        ...compilerOptions,
      },
      include: ["src"],
    },
    ...files,
  });
  mkdirSync(path.join(directory, "node_modules"), { recursive: true });
  symlinkSync(root, path.join(directory, "node_modules/cyclesafe"), "junction");
  return directory;
}
