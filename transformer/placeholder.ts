/*
 * Built as dist/cyclesafe.placeholder.mjs. Turbopack cannot import a file that is written during the build, so compiled
 * code imports this one, and our loader swaps in the generated module.
 */
throw new Error("This module stands for generated code. Wrap the config of Next.js in withCyclesafe().");
export {};
