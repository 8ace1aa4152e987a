import type { Command, Flag } from "./arguments.js";

const project: Flag = { short: "p", value: "path", help: "the tsconfig, or its folder (default: the nearest)" };
const help: Flag = { short: "h", help: "show this help" };

export const COMMANDS: Readonly<Record<string, Command>> = {
  check: {
    summary: "Find circular and leaky serialization, with no linter and no config",
    operand: { name: "paths", help: "files and folders (default: the current folder)", repeats: true },
    flags: {
      strict: { help: "use the rules' strict config" },
      skip: { value: "rules", help: "leave out these rules, separated by commas" },
      format: { value: "name", help: "text, json or github (default: text)" },
      project: { ...project, help: "check only this tsconfig and its references" },
      help,
    },
    load: async () => (await import("./check/index.js")).check,
  },
  init: {
    summary: "Set up tsconfig, the build, lint and the start-up code",
    flags: {
      yes: { short: "y", help: "write the changes without asking" },
      "dry-run": { help: "show the changes and write nothing" },
      project,
      help,
    },
    load: async () => (await import("./init/index.js")).init,
  },
  doctor: {
    summary: "Check the set-up, and prove it by compiling and running a probe",
    flags: { project, help },
    load: async () => (await import("./doctor/index.js")).doctor,
  },
  graph: {
    summary: "Draw the project's types and relations, with the loops marked",
    operand: { name: "Type", help: "draw only this type and what it leads to" },
    flags: {
      all: { help: "in a large project, draw more than the entities and loops" },
      depth: { value: "n", help: "follow at most n relations from Type" },
      format: { value: "name", help: "mermaid or html (default: html if --out ends in .html)" },
      out: { short: "o", value: "file", help: "write to a file, not to standard output" },
      project,
      help,
    },
    load: async () => (await import("./graph/index.js")).graph,
  },
};
