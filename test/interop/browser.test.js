import { execFileSync } from "node:child_process";
import { runInThisContext } from "node:vm";
import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { bundle } from "../support/bundle.js";

const APP = `
  import { parse, stringify, stringifyStream, toPlain } from "cyclesafe";

  /** @serializable */
  class Team { id = 1; members: Member[] = []; /** @serialize ignore */ code = "secret"; }
  interface Member { id: number; name: string; score: number; since: Date; photo: Uint8Array; team: Team; extra: unknown }

  const NAMES = ["Ada", "Zoë", "山田", "😀", "\\ud800", 'a "b"\\n</script>', "x".repeat(300), "\\x7f\\x80"];
  const team = new Team();
  for (let id = 0; id < 3000; id++) {
    const photo = Uint8Array.from({ length: id === 7 ? 20_000 : id % 5 }, (_, at) => at * id);
    const since = new Date((id - 1000) * 2e11 + id);
    team.members.push({ id, name: NAMES[id % NAMES.length], score: id / 8 - 9, since, photo, team, extra: new Set([BigInt(id)]) });
  }

  export const outputs = async (): Promise<string[]> => {
    const preserved = stringify(team, { cycles: "preserve" });
    return [
      stringify(team),
      stringify(team, { indent: 1, html: true }),
      preserved,
      stringify(parse<Team>(new TextEncoder().encode(preserved))),
      JSON.stringify(toPlain(team)),
      await new Response(stringifyStream(team)).text(),
    ];
  };
`;

it("gives the same text in Chromium as in Node, with no eval", async () => {
  const { text } = await bundle(APP, { format: "iife", globalName: "app" }, { lib: ["es2023", "dom"] });
  const inNode = await runInThisContext(`(() => { ${text}; return app.outputs(); })()`);
  expect(inNode[3] === inNode[0] && inNode[5] === inNode[0]).toBe(true);

  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  try {
    const page = await browser.newPage();
    await page.setContent(`<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">`);
    await page.addScriptTag({ content: `${text}; window.result = app.outputs();` });
    expect(await page.evaluate("typeof Buffer")).toBe("undefined");
    const inBrowser = await page.evaluate("window.result");
    expect(inBrowser.map((output, index) => output === inNode[index])).toEqual(inNode.map(() => true));
  } finally {
    await browser.close();
  }
});
