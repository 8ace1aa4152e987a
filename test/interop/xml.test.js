import { describe, expect, it } from "vitest";
import { golden } from "../xml/contracts.js";
import { buildFixture } from "../xml/fixture.js";
import { buildCSharp } from "./mono.js";

const peer = buildCSharp("xml-peer.cs", ["System.Runtime.Serialization", "System.Xml"]);
const { xml, samples, Dog, Cat } = buildFixture();

const FORMS = { tags: [[], undefined], preserve: [["preserve"], { cycles: "preserve" }] };
const mono = (command, name, form, input) => peer([command, name, ...FORMS[form][0]], input).toString();
const ours = (name, form) => xml[name].write(samples[name](), FORMS[form][1]);

describe.each([
  ["Zoo", "preserve", "Zoo Dog Cat True True True True True"],
  ["Department", "preserve", "Department True True True True"],
  ["Department", "tags", "Department True True True True"],
  ["Account", "tags", "Ada 12.5"],
  ["Kinds", "tags", "Kinds"],
  ["Kinds", "preserve", "Kinds"],
])("DataContractSerializer: %s, ids by %s", (name, form, facts) => {
  const theirs = mono("write", name, form);

  it("writes the golden file", () => {
    expect(theirs).toBe(golden(form === "preserve" ? `${name}.preserve` : name));
  });

  it("reads our graph with its classes and identity, and loses nothing of it", () => {
    expect(mono("facts", name, form, ours(name, form))).toBe(facts);
    expect(mono("echo", name, form, ours(name, form))).toBe(theirs);
  });

  it("is read by us, and nothing is lost", () => {
    const copy = xml[name].read(theirs);
    expect(copy).toStrictEqual(samples[name]());
    expect(xml[name].write(copy, FORMS[form][1])).toBe(ours(name, form));
  });
});

describe("identity on our side", () => {
  it("under preserveObjectReferences", () => {
    const { animals, favourites, byName, star } = xml.Zoo.read(mono("write", "Zoo", "preserve"));
    const [rex, tom] = animals;
    expect([rex.constructor, tom.constructor]).toEqual([Dog, Cat]);
    for (const [found, expected] of [
      [rex.friend, tom],
      [tom.friend, rex],
      [star, tom],
      [byName.get("first"), rex],
      [favourites, animals],
    ])
      expect(found).toBe(expected);
  });

  it("under IsReference", () => {
    const department = xml.Department.read(mono("write", "Department", "tags"));
    expect(department.staff.map((one) => one.department === department && one.desk.owner === one)).toEqual([
      true,
      true,
    ]);
  });
});

it.each(["key", "omit", "null"])("DataContractSerializer reads a loop that %s has cut, indented", (cycles) => {
  const text = xml.Zoo.write(samples.Zoo(), { cycles, indent: 2 });
  expect(text).not.toContain("z:");
  const { animals } = xml.Zoo.read(mono("echo", "Zoo", "tags", text));
  expect(animals.map(({ name, friend }) => [name, friend.name, friend.friend])).toEqual([
    ["Rex", "Tom", null],
    ["Tom", "Rex", null],
  ]);
});

it("a later version's members survive a change on our side", () => {
  const profile = xml.Profile.read(mono("write", "Profile", "preserve"), { unknownKeys: "keep" });
  profile.name = "Grace";
  const text = xml.Profile.write(profile, { cycles: "preserve" });
  expect(mono("facts", "Profile", "preserve", text)).toBe("Profile Grace 36 True Ada Dog");
});

it.each(["utf-8", "utf-16", "utf-16BE", "iso-8859-1"])("XmlSerializer's %s is read", (encoding) => {
  const bytes = peer(["plain", "Shelter", encoding]);
  if (encoding === "utf-8") expect(bytes.toString()).toBe(golden("Shelter"));
  expect(xml.Shelter.read(bytes)).toStrictEqual(xml.Shelter.read(golden("Shelter")));
});
