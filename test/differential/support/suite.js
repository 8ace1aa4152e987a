import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { compare } from "./compare.js";
import { faultsOf, guardWorlds } from "./guard.js";
import { GUARDED, PLAIN, runProject } from "./project.js";
import { sampleWorlds, SEED } from "./worlds.js";

/** All worlds share a build, so none can be shrunk. The shortest failure of each subject and typing stands in. */
function shortest(failures, describeFault) {
  const examples = new Map();
  for (const one of failures.toSorted((a, b) => a.text.length - b.text.length)) {
    const title = `${one.subject} as ${one.typing}`;
    if (!examples.has(title)) examples.set(title, `${one.file}: ${one.call} of ${title} ${describeFault(one)}`);
  }
  return [...examples.values()];
}

function itAgrees(select) {
  it("holds no value that the library withheld or masked", () => {
    const outputs = select();
    expect(outputs.some(({ withheld }) => withheld.length > 0)).toBe(true);
    const failures = outputs.filter(({ leaked }) => leaked.length > 0);
    expect(shortest(failures, ({ leaked, text }) => `leaks ${leaked} in ${text}`)).toEqual([]);
  });

  it("holds every declared value that the library gives", () => {
    const outputs = select();
    expect(outputs.some(({ due }) => due.length > 0)).toBe(true);
    const failures = outputs.filter(({ lost, error }) => error || lost.length > 0);
    const fault = ({ error, lost, text }) => (error ? `throws ${error}` : `loses ${lost} from ${text}`);
    expect(shortest(failures, fault)).toEqual([]);
  });
}

function describeGuard(setup) {
  describe(`${setup.name} under guard, seed ${SEED}`, () => {
    let results;

    beforeAll(async () => {
      const worlds = guardWorlds(setup.library);
      const { directory, verdicts, outputs } = await runProject(setup, worlds, GUARDED);
      results = worlds.flatMap((world) =>
        outputs[world.name].map((output) => ({
          file: path.join(directory, "src", `${world.name}.ts`),
          ...output,
          faults: faultsOf(world, setup.library, verdicts[world.name], output),
        })),
      );
    });

    const calls = ["replacedStringify", "sink", ...(setup.library.hasClasses ? ["generatedToJSON"] : [])];
    describe.each(calls)("%s", (call) => {
      it.each(["tree", "loop"])("gives what native code gave for a %s, less what is withheld", (graph) => {
        const outputs = results.filter((one) => one.call === call && one.loops === (graph === "loop"));
        expect(outputs.length).toBeGreaterThan(0);
        const failures = outputs.filter(({ faults }) => faults.length > 0);
        expect(shortest(failures, ({ faults }) => faults.slice(0, 3).join("; "))).toEqual([]);
      });
    });
  });
}

/**
 * Compares cyclesafe with one version of a library. `library` is from ../models, and `type` is that of package.json.
 * `SEED` and `RUNS` in the environment choose other worlds, and more of them.
 */
export function describeLibrary(setup) {
  describe(`${setup.name}, seed ${SEED}`, () => {
    let results;

    beforeAll(async () => {
      const worlds = sampleWorlds(setup.library);
      const { directory, verdicts, outputs } = await runProject(setup, worlds, PLAIN);
      results = worlds.flatMap((world) =>
        outputs[world.name].map((output) => ({
          file: path.join(directory, "src", `${world.name}.ts`),
          ...output,
          ...compare(world, verdicts[world.name][output.subject], output),
        })),
      );
    });

    describe("what is written of a tree", () => itAgrees(() => results.filter(({ loops }) => loops === false)));
    describe("what is written of a loop", () => itAgrees(() => results.filter(({ loops }) => loops === true)));
    it("writes and copies just what the interpreter does", () => {
      const outputs = results.filter(({ interpreted }) => interpreted);
      expect(outputs.length).toBeGreaterThan(0);
      const failures = outputs.filter(
        ({ text, error, interpreted }) => text !== interpreted.text || error !== interpreted.error,
      );
      const fault = ({ text, error, interpreted }) =>
        `gives ${error ?? text}, not ${interpreted.error ?? interpreted.text}`;
      expect(shortest(failures, fault)).toEqual([]);
    });
    if (setup.library.readTypes) {
      describe("what parse reads", () => itAgrees(() => results.filter(({ call }) => call === "parse")));
    }
  });
  if (setup.library.guard) describeGuard(setup);
}
