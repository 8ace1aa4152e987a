// Runs inside a built project: `node observe.js DRIVER BUILD`. It leaves what it saw in BUILD.json.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";

const [driverName, build] = process.argv.slice(2);
const driver = await import(`../drivers/${driverName}.js`);

const INTERPRETED = { [Symbol.for("cyclesafe.interpreted")]: true };

/** An object is inspected and not stringified, so that no `toJSON` left in it can cover for it. */
async function outcomeOf(call, input) {
  try {
    const output = call(input);
    if (output instanceof ReadableStream) return { text: await new Response(output).text() };
    return { text: typeof output === "string" ? output : inspect(output, { depth: null, breakLength: Infinity }) };
  } catch (error) {
    return { text: "", error: String(error).slice(0, 300) };
  }
}

/** A plain copy is known only by its type, so that has to be the model or a view of it. */
const knowsCopies = (typing) => typing === "model" || typing === "view";

async function* writings(app, world, loops) {
  const { values, copies } = await driver.subjects(app, world, loops);
  for (const [subject, value] of Object.entries({ ...values, ...copies })) {
    for (const [typing, calls] of Object.entries(app.writers)) {
      if (!(subject in values) && !knowsCopies(typing)) continue;
      for (const [call, write] of Object.entries(calls)) {
        const interpreted = write.length > 1 ? await outcomeOf((one) => write(one, INTERPRETED), value) : undefined;
        yield { subject, loops, typing, call, interpreted, ...(await outcomeOf(write, value)) };
      }
    }
  }
}

async function outputs(app, world) {
  const seen = [];
  for (const loops of [false, true]) {
    for await (const output of writings(app, world, loops)) seen.push(output);
  }
  for (const [typing, read] of Object.entries(app.readers)) {
    seen.push({ subject: "parsed", typing, call: "parse", ...(await outcomeOf(read, JSON.stringify(world.row))) });
  }
  return seen;
}

const observe = build === "with" ? outputs : driver.verdicts;
const seen = {};
for (const world of JSON.parse(readFileSync("worlds.json", "utf8"))) {
  const app = await import(pathToFileURL(`${build}/${world.name}.js`));
  // A copy, since what a verdict holds can change once the next world is loaded.
  seen[world.name] = JSON.parse(JSON.stringify(await observe(app, world)));
}
await driver.close?.();
writeFileSync(`${build}.json`, JSON.stringify(seen));
