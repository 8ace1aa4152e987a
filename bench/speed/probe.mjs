import { pathToFileURL } from "node:url";
import { race, raceAsync } from "../measure.mjs";
import { casesOf, OURS } from "./cases.mjs";

// Runs the cases in the program that runs this file. Arguments: the built subjects, and a pattern for names of cases.
const [subjects, only] = process.argv.slice(2);
const results = [];
for (const { name, isAsync, prepare } of casesOf(await import(pathToFileURL(subjects)))) {
  if (!new RegExp(only).test(name)) continue;
  const times = await (isAsync ? raceAsync : race)(await prepare());
  const ratios = Object.fromEntries(
    Object.entries(times).flatMap(([peer, time]) => (peer === OURS ? [] : [[peer, time / times[OURS]]])),
  );
  const listed = Object.entries(ratios).map(([peer, ratio]) => `${ratio.toFixed(2)}× ${peer}`);
  console.error(`  ${name}: ${(times[OURS] * 1000).toFixed(2)} µs; ${listed.join(", ")}`);
  results.push({ name, milliseconds: times[OURS], ratios });
}
console.log(JSON.stringify(results));
