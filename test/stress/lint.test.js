import { expect, test } from "vitest";
import { cyclesafe, lintable } from "../lint/support.js";

test("no type or chain of calls hangs or overflows a rule", () => {
  const chain = (length, line) => Array.from({ length }, (_, index) => line(index)).join("\n");
  const project = lintable(
    {
      "src/a.ts": `declare function make<T>(): T;
        interface Grows<T> { left: Grows<[T, 1]>; right: Grows<{ value: T }>; all: Grows<T[]>[] }
        type Counts<T extends unknown[]> = { next: Counts<[...T, 0]>; size: T["length"] };
        type Spells<T extends string> = { a: Spells<\`\${T}a\`>; b: Spells<\`\${T}b\`> };
        type Deep<T> = { [K in keyof T]: Deep<{ inner: T }> };
        type Lists = Lists[];
        class Turns { toJSON(): Turns[] { return []; } }
        JSON.stringify([make<Grows<0>>(), make<Counts<[]>>(), make<Spells<"">>(), make<Deep<{ a: 1 }>>(), make<Lists>(), new Turns()]);
        JSON.stringify(make<Link0>());
        JSON.stringify(make<Dense0>());
        pass0(1n);
        ${chain(1500, (at) => `interface Link${at} { to: Link${(at + 1) % 1500} }`)}
        ${chain(60, (at) => `interface Dense${at} { ${chain(60, (to) => `f${to}: Dense${to};`)} }`)}
        ${chain(1000, (at) => `function pass${at}(value: unknown): void { pass${(at + 1) % 1000}(value); }`)}
        export {};`,
    },
    { compilerOptions: { lib: ["es2022"], types: [] } },
  );
  const found = (config) => project.lint("src/a.ts", config).map(({ line, messageId }) => `${line} ${messageId}`);
  expect(found(cyclesafe.configs.recommended)).toEqual(["9 wayBack", "10 wayBack"]);
  expect(found(cyclesafe.configs.strict)).toEqual(["8 recursive", "9 wayBack", "10 wayBack"]);
  expect(project.lint("src/a.ts")[0].message.length).toBeLessThan(400);
});
