import path from "node:path";
import { build } from "esbuild";
import { compile } from "./compile.js";

/** Compiles an app as ES modules, and bundles it for browsers with the runtime that it needs. */
export async function bundle(source, options, compilerOptions) {
  const { directory } = compile(source, { type: "module", compilerOptions });
  const { outputFiles, metafile } = await build({
    entryPoints: [path.join(directory, "dist/index.js")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    ...options,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}
