import { nodeOf } from "../../test/support/programs.js";

/** The versions of Node that figures are given for, each with its path. */
export function installNodes() {
  return { 24: nodeOf(24), 26: nodeOf(26) };
}
