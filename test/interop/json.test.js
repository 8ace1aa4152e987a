import { execFileSync } from "node:child_process";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { compileShop, JACKSON_FORMS, JSON_NET_FORMS } from "../read/peers.js";
import { expectIsomorphic } from "../read/support.js";
import { buildCSharp } from "./mono.js";

const { parse, write, department } = compileShop();
const golden = (name) => `../read/golden/${name}.json`;

// Json.NET gives a date with no zone the machine's offset in the `/Date(…)/` form.
process.env.TZ = "UTC";

describe("Json.NET", () => {
  const peer = buildCSharp("json-peer.cs", ["/usr/lib/cli/Newtonsoft.Json-5.0/Newtonsoft.Json.dll"]);

  it.each(JSON_NET_FORMS)("writes the form %s, which is read as the same graph", async (form) => {
    const bytes = peer(["write", form]);
    expectIsomorphic(parse(bytes, { unknownKeys: "error" }), department);
    await expect(String(bytes)).toMatchFileSnapshot(golden(`json-net-${form}`));
  });

  it.each([
    ["plain", "objects"],
    ["wrapped", "all"],
  ])("reads preserve with %s arrays as the same graph, and sends it back", async (arrays, form) => {
    const text = `${write(department, { cycles: "preserve", arrays, indent: 2 })}\n`;
    expectIsomorphic(parse(peer(["read", form], text)), department);
    await expect(text).toMatchFileSnapshot(golden(`ours-${arrays}`));
  });

  it("notices when identity is lost", () => {
    const copy = parse(write(department, { cycles: "preserve" }));
    copy.roles.set("lead", copy.staff[1]);
    expect(() => peer(["read", "objects"], write(copy, { cycles: "preserve" }))).toThrow(/Wrong identity/);
  });
});

describe("Jackson", () => {
  const jars = ["core", "databind", "annotations"].map((name) => `/usr/share/java/jackson-${name}.jar`).join(":");

  it.each(JACKSON_FORMS)("writes ids by %s, which are read as the same graph", async (form) => {
    const bytes = execFileSync("java", ["-cp", jars, path.join(import.meta.dirname, "json-peer.java"), form]);
    expectIsomorphic(parse(bytes, { unknownKeys: "error" }), department);
    await expect(String(bytes)).toMatchFileSnapshot(golden(`jackson-${form}`));
  });
});
