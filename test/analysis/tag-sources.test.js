// The rarer places that a field's options can come from, and the rarer ways to spell a call.
import { expect, it } from "vitest";
import { diagnose, run } from "../support/compile.js";

const { cases } = run(
  `import * as cyclesafe from "cyclesafe";
  import { stringify } from "cyclesafe";
  const marked = (..._: unknown[]) => {};

  class Base { /** @serialize ignore */ id = 1 }
  class Override extends Base { /** @serialize include */ id = 2 }

  interface Circle { outerRadius: number }
  interface Square { sideLength: number }
  /** @serializable naming=snake */
  type Shape = Circle | Square;

  class Decorated {
    @marked /** @serialize ignore */ secret = "";
    /**
     * @serialize name=shown
     * output-only
     * This sentence is no option.
     */
    id = 1;
    accessor count = 2;
  }

  type Without<T, K extends string> = Omit<T, K>;
  interface Bag { id: number; hash: string; [key: string]: unknown }
  const { stringify: write } = cyclesafe;

  export const cases = {
    "include on an override": [stringify(new Override()), { id: 2 }],
    "the tag of a union": [stringify<[Shape | undefined]>([{ sideLength: 1 }]), [{ side_length: 1 }]],
    "a tag after a decorator, and one on several lines": [stringify(new Decorated()), { shown: 1, count: 2 }],
    "Omit behind a generic alias": [stringify<Without<Bag, "hash">>({ id: 1, hash: "", more: 2 }), { id: 1, more: 2 }],
    "a call that is destructured": [write(new Base()), {}],
    "a call in parentheses": [(stringify)(new Base()), {}],
  };`,
  { compilerOptions: { experimentalDecorators: true } },
);

it.each(Object.entries(cases))("follows %s", (_name, [text, expected]) => {
  expect(JSON.parse(text)).toEqual(expected);
});

it("names each value of the config that has the wrong type", () => {
  const messagesOf = (config) => diagnose("export {};", { config }).map(({ message }) => message);
  expect(messagesOf({ types: {}, guard: "yes" })).toEqual([
    expect.stringMatching(/guard.*false or true/),
    expect.stringMatching(/types.*a list/),
  ]);
  expect(messagesOf({ types: [{ name: 1, feilds: {} }] })).toEqual(
    expect.arrayContaining([expect.stringMatching(/feilds.*fields/), expect.stringMatching(/name.*a list of names/)]),
  );
});
