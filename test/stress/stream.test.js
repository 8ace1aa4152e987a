import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, it } from "vitest";
import { compile } from "../support/compile.js";

const { directory } = compile(`
  import { stringifyStream } from "cyclesafe";
  interface Row { id: number; name: string; parent?: Row }
  export const rows = (source: AsyncIterable<Row>) => stringifyStream(source);
`);

it("writes 5 million rows within a 128 MB heap", () => {
  const script = `
    const app = require(${JSON.stringify(path.join(directory, "dist/index.js"))});
    async function* rows() {
      for (let id = 0; id < 5e6; id++) { const row = { id, name: "row" }; row.parent = row; yield row; }
    }
    (async () => {
      let bytes = 0;
      for await (const chunk of app.rows(rows())) bytes += chunk.length;
      console.log(bytes);
    })();`;
  let expected = 1;
  for (let id = 0; id < 5e6; id++) expected += '{"id":,"name":"row","parent":{"id":}},'.length + 2 * String(id).length;
  expect(Number(execFileSync(process.execPath, ["--max-old-space-size=128", "-e", script], { encoding: "utf8" }))).toBe(
    expected,
  );
});
