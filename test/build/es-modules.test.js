import { describe, expect, it, vi } from "vitest";
import { run } from "../support/compile.js";

// Test projects are CommonJS by default, and so load the runtime's CommonJS build. Here they load the other.
vi.mock("../support/project.js", async (original) => {
  const actual = await original();
  return { ...actual, createProject: (files, options) => actual.createProject(files, { type: "module", ...options }) };
});

it("builds ES modules", () => {
  expect(run("export const url = import.meta.url;").url).toMatch(/^file:/);
});

describe.each([
  ["values", () => import("../read/values.test.js")],
  ["identity", () => import("../read/identity.test.js")],
  ["locked classes", () => import("../read/locked-classes.test.js")],
  ["writing values", () => import("../write/values.test.js")],
  ["writing classes", () => import("../write/classes.test.js")],
  ["writing by tags", () => import("../write/tags.test.js")],
])("%s", async (_name, load) => {
  await load();
});
