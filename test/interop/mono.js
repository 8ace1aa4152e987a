import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync } from "node:fs";
import path from "node:path";
import { root } from "../support/project.js";

/**
 * Compiles a C# file of this folder with Mono. Gives a function that runs it with arguments and standard input, and
 * gives its output as bytes. A missing Mono is a failure, never a skip.
 */
export function buildCSharp(file, references) {
  mkdirSync(path.join(root, ".tmp"), { recursive: true });
  const program = path.join(mkdtempSync(path.join(root, ".tmp", "mono-")), "program.exe");
  const source = path.join(import.meta.dirname, file);
  execFileSync("mcs", [...references.map((name) => `-r:${name}`), "-codepage:utf8", `-out:${program}`, source], {
    stdio: "pipe",
  });
  return (args, input = "") => execFileSync("mono", [program, ...args], { input, stdio: "pipe", maxBuffer: 2 ** 28 });
}
