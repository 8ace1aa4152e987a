import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compileShop, JACKSON_FORMS, JSON_NET_FORMS } from "./peers.js";
import { expectIsomorphic } from "./support.js";

const { parse, write, department } = compileShop();
const golden = (name) => readFileSync(new URL(`golden/${name}.json`, import.meta.url));

// The interop suite holds these files to what the real serializers write and read.
it.each([...JSON_NET_FORMS.map((form) => `json-net-${form}`), ...JACKSON_FORMS.map((form) => `jackson-${form}`)])(
  "reads %s",
  (name) => expectIsomorphic(parse(golden(name), { unknownKeys: "error" }), department),
);

it.each(["plain", "wrapped"])("writes what Json.NET has read, with %s arrays", (arrays) => {
  expect(`${write(department, { cycles: "preserve", arrays, indent: 2 })}\n`).toBe(String(golden(`ours-${arrays}`)));
});
