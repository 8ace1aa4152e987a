import { defineConfig } from "vitest/config";

const project = (name, options) => ({ extends: true, test: { name, ...options } });

const SLOW = ["test/{cli,toolchain,interop,differential,reports,starters,stress}/**", "test/orms/postgres/**"];

/** They replace globals or modules, or run libraries that keep what they are told. */
const STATEFUL = [
  "test/{orms,nest}/*.test.js",
  "test/lint/{library,orm}-failures.test.js",
  "test/build/es-modules.test.js",
];

export default defineConfig({
  test: {
    globalSetup: "test/support/build.js",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    // Built and generated code is loaded by Node itself, as a user's would be.
    server: { deps: { external: [/\/dist\//, /\/\.tmp\//] } },
    projects: [
      // These share a process, and so a warm compiler and the declarations that it has parsed.
      project("unit", { include: ["test/**/*.test.{js,ts}"], exclude: [...SLOW, ...STATEFUL], isolate: false }),
      project("unit-isolated", { include: STATEFUL }),
      project("stress", { include: ["test/stress/*.test.js"] }),
      project("cli", { include: ["test/cli/**/*.test.js"] }),
      project("toolchain", { include: ["test/toolchain/**/*.test.{js,ts}"], testTimeout: 600_000 }),
      project("starters", { include: ["test/starters/**/*.test.js"], testTimeout: 300_000, hookTimeout: 600_000 }),
      project("differential", { include: ["test/differential/**/*.test.js"], hookTimeout: 600_000 }),
      project("reports", { include: ["test/reports/**/*.test.js"], hookTimeout: 600_000 }),
      project("interop", { include: ["test/interop/**/*.test.{js,ts}", "test/orms/postgres/*.test.js"] }),
    ],
  },
});
