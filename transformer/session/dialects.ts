import ts from "typescript";
import { targetOf } from "../internals.js";

/** The tool that takes our output. We compile only some files, and they have to behave like those that it compiles. */
export type Dialect = "bundler" | "loader" | "bun" | "node" | "tsx";

const { JsxEmit, ScriptTarget } = ts;

/** The compiler options to override for that tool. */
export function optionsOfDialect(dialect: Dialect, options: ts.CompilerOptions): ts.CompilerOptions {
  const { jsx, target = ScriptTarget.ES2022 } = options;
  if (dialect === "bundler") return { target };
  const leavesJsx = jsx === undefined || jsx === JsxEmit.Preserve || jsx === JsxEmit.ReactNative;
  return {
    // `esnext` would leave decorators and `using` to an engine that may lack them.
    target: ScriptTarget.ES2022,
    lib: options.lib ?? [ts.getDefaultLibFileName({ target })],
    useDefineForClassFields: options.useDefineForClassFields ?? targetOf(options) >= ScriptTarget.ES2022,
    importHelpers: false,
    noEmitHelpers: false,
    // Leave JSX to a loader or Bun, which may have transforms of their own, such as styled-jsx.
    jsx: dialect === "loader" || dialect === "bun" ? JsxEmit.Preserve : leavesJsx ? JsxEmit.React : jsx,
    ...(dialect === "tsx" && { esModuleInterop: true }),
    // tsx emits no metadata, so apps that use it can have circular imports that metadata would crash on.
    emitDecoratorMetadata: dialect !== "tsx" && options.emitDecoratorMetadata,
  };
}
