import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import cyclesafe from "cyclesafe/eslint";
import { Linter } from "eslint";
import { expect } from "vitest";
import { hostFor } from "../support/compile.js";
import { createProject } from "../support/project.js";

export { cyclesafe };

// Importing the compiler makes Node scan it for exports, which takes most of a second.
export const ts = createRequire(import.meta.url)("typescript");

const DECORATORS = { experimentalDecorators: true, useDefineForClassFields: false };

function programIn(directory) {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(path.join(directory, "tsconfig.json"), {}, ts.sys);
  return ts.createProgram(fileNames, options, hostFor(options));
}

export function readFixture(name) {
  return readFileSync(path.join(import.meta.dirname, "fixtures", `${name}.txt`), "utf8");
}

/** A project on disk with one program, whose files can be linted under any config. */
export function lintable(files, settings = {}) {
  const directory = createProject(files, {
    ...settings,
    compilerOptions: { ...DECORATORS, lib: ["es2023", "dom"], ...settings.compilerOptions },
  });
  const program = programIn(directory);
  const languageOptions = { parser, parserOptions: { programs: [program], tsconfigRootDir: directory } };
  const textOf = (name) => readFileSync(path.join(directory, name), "utf8");
  return {
    directory,
    textOf,
    lint(name, config = cyclesafe.configs.recommended, linter = new Linter({ cwd: directory })) {
      const configs = [{ files: ["**/*.ts"], languageOptions }, config].flat();
      const messages = linter.verify(textOf(name), configs, path.join(directory, name));
      const fatal = messages.find((message) => message.fatal || !message.ruleId);
      if (fatal) throw new Error(fatal.message);
      return messages;
    },
    typeErrors: (name) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(path.join(directory, name)))
        .map(
          ({ file, start, messageText }) =>
            `${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
        ),
  };
}

const MARK = /\/\/ (strict )?((?:(?:cyclic|entity|lossy|secret|valid)(?::\w+)? ?)+)$/;
const shortName = (ruleId) => /cyclic|entity|lossy|secret|valid/.exec(ruleId)[0];

/**
 * The reports that a text asks for and those that it got, in a form that diffs well.
 * A line ends in `// cyclic`, `// entity:loop` (with the message id) or `// strict cyclic`.
 */
export function compareWithMarks(text, messages, { strict = false } = {}) {
  const lines = text.split("\n");
  const marksOn = (line) => {
    const [, strictOnly, marks] = MARK.exec(line) ?? [];
    return marks && (strict || !strictOnly) ? marks.trim().split(" ") : [];
  };
  const show = (index, mark) => `${index + 1} ${mark} in ${lines[index].replace(MARK, "").trim()}`;
  return {
    expected: lines.flatMap((line, index) => marksOn(line).map((mark) => show(index, mark))),
    actual: messages.map(({ line, ruleId, messageId }) => {
      const hasId = marksOn(lines[line - 1]).every((mark) => mark.includes(":"));
      return show(line - 1, shortName(ruleId) + (hasId ? `:${messageId}` : ""));
    }),
  };
}

/** Expects the file to compile, and to get just the reports that it is marked with. `text` replaces its marks. */
export function expectMarks(project, name, { text = project.textOf(name), config } = {}) {
  const strict = config === cyclesafe.configs.strict;
  expect(project.typeErrors(name)).toEqual([]);
  const { actual, expected } = compareWithMarks(text, project.lint(name, config), { strict });
  expect(actual).toEqual(expected);
}
