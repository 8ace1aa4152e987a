import type ts from "typescript";
import { attach } from "./program.js";

/** The ts-patch plugin. Its entry in tsconfig needs `"transformProgram": true`. */
export default function transformProgram(program: ts.Program, host?: ts.CompilerHost): ts.Program {
  attach(program, host);
  return program;
}
