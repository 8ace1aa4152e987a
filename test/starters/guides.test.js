import { beforeAll, describe, expect, test, vi } from "vitest";
import { blocksIn, fileNameOf, patternOf, readPage, sessionOf } from "../support/pages.js";
import { tarball } from "../toolchain/support/install.js";
import { createStarter } from "./support/starter.js";

/** Each run of lines between two `…` is one edit. */
function applyDiff(app, diff) {
  const [, ...lines] = diff.trimEnd().split("\n");
  for (const hunk of lines.join("\n").split("\n …\n")) {
    const side = (other) =>
      hunk
        .split("\n")
        .flatMap((line) => (line.startsWith(other) ? [] : line.slice(1)))
        .join("\n");
    app.edit(fileNameOf(diff), side("+"), side("-"));
  }
}

async function expectResponses(origin, session) {
  // The first request of a session can change data, so it is not the one to retry.
  await vi.waitFor(() => fetch(origin), { timeout: 120_000, interval: 200 });
  for (const { command, output } of sessionOf(session)) {
    const [, method, route] = /^curl (?:-X (\w+) )?127\.0\.0\.1:3000(\S+)$/.exec(command);
    expect(await (await fetch(origin + route, { method })).text()).toMatch(patternOf(output));
  }
}

async function expectOutputs(app, session) {
  for (const { command, output } of sessionOf(session)) {
    const actual = await app.attempt(command);
    expect(actual.output).toMatch(patternOf(output));
    expect(actual.status, actual.output).toBe(/found \d+ problem/.test(output) ? 1 : 0);
  }
}

/** Does what each code block tells its reader to do. */
async function follow(app, blocks) {
  async function type(command) {
    if (command === "npm install cyclesafe") await app.sh(`npm install "${await tarball()}"`);
    else if (command === "npx cyclesafe init") {
      const wanted = /^Install:\n +(.*)/m.exec(await app.sh(`${command} --yes`))?.[1];
      // The guide shows what init asks to install in the next block, or has none.
      expect(wanted).toBe(blocks[0]?.code.trim());
    } else if (command.includes("@nestjs/cli")) {
      await app.sh(command);
      // Nest's scaffold listens on every interface.
      app.edit("src/main.ts", "?? 3000", "$&, '127.0.0.1'");
    } else if (command === "npm start") {
      const { code } = blocks.shift();
      await app.serve(command, (origin) => expectResponses(origin, code));
    } else await app.sh(command);
  }

  while (blocks.length > 0) {
    const { language, code } = blocks.shift();
    if (language === "sh") for (const command of code.trim().split("\n")) await type(command);
    else if (language === "console") await expectOutputs(app, code);
    else if (language === "diff") applyDiff(app, code);
    else app.write({ [fileNameOf(code)]: code });
  }
}

// Each step builds on the one before.
describe.each(["express", "nestjs"])("a reader who follows docs/%s.md in an empty folder", (name) => {
  const steps = readPage(`docs/${name}.md`)
    .split(/^## /m)
    .map((text) => ({ heading: text.split("\n")[0], blocks: blocksIn(text) }))
    .filter(({ blocks }) => blocks.length > 0);
  let app;

  beforeAll(async () => {
    app = await createStarter(`${name}-guide`);
  });

  test.each(steps)("sees what it shows under $heading", ({ blocks }) => follow(app, blocks));
});
