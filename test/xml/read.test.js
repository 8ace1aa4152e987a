import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { thrownBy } from "../support/graphs.js";
import { bare, golden } from "./contracts.js";
import { buildFixture } from "./fixture.js";

const { xml, samples, Dog, Cat, Zoo, Stray, Money, Boss } = buildFixture();

const I = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const Z = `${I} xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/"`;
const note = (text) => `<Note><text>${text}</text></Note>`;
const refused = (type, input, options) => thrownBy(() => xml[type].read(input, options));

describe("what .NET writes", () => {
  it.each(["Department", "Department.preserve", "Kinds", "Kinds.preserve", "Zoo.preserve"])("%s", (file) => {
    const [name] = file.split(".");
    expect(xml[name].read(golden(file))).toStrictEqual(samples[name]());
  });

  it("private members", () => {
    expect(xml.Account.read(golden("Account")).describe()).toBe("Ada 12.5");
  });

  it("XmlSerializer's form", () => {
    expect(xml.Shelter.read(golden("Shelter"))).toStrictEqual({
      title: "Café",
      star: Object.assign(new Dog(), { name: "Rex", bark: 3 }),
      animals: [Object.assign(new Cat(), { name: "Tom" }), null],
      capacity: null,
      motto: null,
      rooms: [[1, 2]],
      opened: new Date("2020-01-02T03:04:05Z"),
      access: 3,
      logo: new Uint8Array([1, 2]),
      extra: 5,
    });
  });

  it("references to strings, also as keys, and to objects inside unknown elements", () => {
    const zoo = xml.Zoo.read(`<Zoo ${Z}><new z:Id="1" i:type="Feline"><name z:Id="2">Tom</name><lives>1</lives></new>
      <byName><E><Key z:Ref="2" i:nil="true"/><Value z:Ref="1"/></E></byName><star z:Ref="1"/><animals/><favourites/></Zoo>`);
    expect(zoo.star).toBeInstanceOf(Cat);
    expect(zoo.byName.get("Tom")).toBe(zoo.star);
  });
});

describe("a round trip", () => {
  const date = new Date(5);
  it.each([
    ["Mixed[]", ["1", 1, 1n, "true", true, date, date.toISOString(), "", [], ["a"], { side: 1 }, {}, { label: "a" }]],
    ["Shape[]", [{ radius: 1 }, { side: 2 }]],
    [
      "Event[]",
      [
        { kind: "start", at: 1 },
        { kind: "stop", why: "1" },
      ],
    ],
    ["unknown", { a: [1, "1", null, {}, [], date, 2n, new Uint8Array(0)], "": { Key: 1, Value: 2 }, "<b>": "" }],
    ["string[] | number[]", ["1"]],
    ["string[] | number[]", [1]],
    ['(Xsd<"decimal", string> | number)[]', ["1.10", 1.1]],
    ["Nest", [[], [[]]]],
    ["Scores", { title: "a", "b c": 1, d: "1" }],
    ["Status[]", ["open"]],
    ["Level[]", [0, 1]],
    ["Size", "small"],
    ["Access", 6],
    ["Odd", { "<x> y": "a", "1st": 1 }],
    ["Pet", new Stray()],
    ["Money[]", [new Money(150)]],
    ["Map<number, string>", new Map([[1.5, ""]])],
    ["[string, ...number[]]", ["1", 2, 3]],
    ["[string, number]", ["1", 2]],
    ["number[]", [-0, NaN, -Infinity, 1e-7, 1e22, 2 ** 60, 5e-324, Number.MAX_VALUE]],
    ["Date", new Date(8.64e15)],
    ["Date", new Date("-000001-01-01T00:00:00Z")],
    ["bigint", -(10n ** 30n)],
    ["string", " \r\n\r\t\u0085\u2028 "],
  ])("keeps %s", (type, value) => {
    for (const options of [{}, { cycles: "preserve", indent: 2 }])
      expect(xml[type].read(xml[type].write(value, options))).toStrictEqual(value);
  });

  it("keeps keys that stand for objects", () => {
    const author = { id: 1, name: "A" };
    const text = xml.Book.write({ author, editor: author, readers: [author] });
    expect(xml.Book.read(text)).toEqual({ author: { id: 1 }, editor: { id: 1 }, readers: [{ id: 1 }] });
    const link = { id: 1 };
    link.next = link;
    expect(xml.Link.read(xml.Link.write(link)).next.id).toBe(1);
  });

  it("keeps the key of a subtype", () => {
    const boss = new Boss();
    boss.boss = boss;
    const copy = xml.Person.read(xml.Person.write(boss));
    expect(copy.boss).toBe(copy);
  });

  it("keeps __proto__ as data", () => {
    const text = xml.unknown.write(JSON.parse('{"__proto__":{"polluted":true}}'));
    expect(xml.unknown.read(text).polluted).toBeUndefined();
    expect({}.polluted).toBeUndefined();
  });

  it("keeps random graphs, and which of their objects are one", () => {
    const text = fc.string({
      unit: fc.oneof(fc.constantFrom(..." \t\r\n<>&\"']"), fc.string({ unit: "grapheme", maxLength: 1 })),
    });
    const picks = fc.array(fc.nat(), { maxLength: 6 });
    const animal = fc.record({ isDog: fc.boolean(), name: text, friend: fc.option(fc.nat()), number: fc.double() });
    const plan = fc.tuple(
      fc.array(animal, { minLength: 1, maxLength: 12 }),
      picks,
      fc.option(picks),
      fc.array(fc.tuple(text, fc.nat())),
    );
    const property = fc.property(plan, fc.constantFrom(0, 2), ([rows, listed, favoured, named], indent) => {
      const all = rows.map(({ isDog, name, number }) =>
        isDog ? Object.assign(new Dog(), { name, bark: number }) : Object.assign(new Cat(), { name, lives: number }),
      );
      const at = (index) => (index === null ? null : all[index % all.length]);
      rows.forEach(({ friend }, index) => (all[index].friend = at(friend)));
      const zoo = Object.assign(new Zoo(), { animals: listed.map(at), star: all[0] });
      zoo.favourites = favoured?.map(at) ?? zoo.animals;
      zoo.byName = new Map(named.map(([name, index]) => [name, at(index)]));

      const written = xml.Zoo.write(zoo, { cycles: "preserve", indent });
      const copy = xml.Zoo.read(Buffer.from(written));
      expect(copy).toStrictEqual(zoo);
      // Ids follow identity, so the same text means the same sharing.
      expect(xml.Zoo.write(copy, { cycles: "preserve", indent })).toBe(written);
    });
    fc.assert(property, { seed: 8, numRuns: 150 });
  });

  it("keeps a chain 100,000 deep", () => {
    let head = null;
    for (let id = 0; id < 100_000; id++) head = { id, next: head };
    let length = 0;
    for (let link = xml.Link.read(xml.Link.write(head, { cycles: "preserve" })); link; link = link.next) length++;
    expect(length).toBe(100_000);
  });
});

describe("input as people save it", () => {
  const text = "é € “q”";
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\r\n${note(text)}`;
  const utf16 = (source) => Buffer.from(source, "utf16le");
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${declared("utf-8")}`)],
    ["a string with a mark", `\ufeff${declared("utf-16")}`],
    ["UTF-16LE", utf16(`\ufeff${declared("utf-16")}`)],
    ["UTF-16BE", utf16(`\ufeff${declared("utf-8")}`).swap16()],
    ["UTF-16 with no mark", utf16(declared("utf-16"))],
    ["UTF-8 that claims to be UTF-16", Buffer.from(declared("utf-16"))],
    ["windows-1252", Buffer.from(declared("windows-1252").replace(text, "\xe9 \x80 \x93q\x94"), "latin1")],
    ["blank lines before the declaration", `\n  ${declared("utf-8")}`],
    ["comments, CDATA and references", `<!-- a --><?pi?>${note("&#233; <!-- b --><![CDATA[€ ]]>“q”")}<!-- c -->`],
    ["prefixes and indentation", `<n:Note xmlns:n="urn:any">\r\t<n:text>${text}</n:text>\r</n:Note>\r`],
  ])("%s", (_name, input) => {
    expect(xml.Note.read(input)).toEqual({ text });
  });

  it("Shift_JIS", () => {
    const input = Buffer.from(`<?xml version='1.0' encoding='Shift_JIS'?>${note("\x93\xfa\x96\x7b")}`, "latin1");
    expect(xml.Note.read(input).text).toBe("日本");
  });

  it.each([
    ["number", "\n +1.50E1 ", 15],
    ["bigint", " +007 ", 7n],
    ["boolean", " 1 ", true],
    ["Size", " Large ", "large"],
    ["Access", "2", 2],
    ["Date", "2020-01-02T03:04:05.0609999+02:00", new Date("2020-01-02T01:04:05.060Z")],
    ["Date", "0001-01-01T00:00:00", new Date("0001-01-01T00:00:00Z")],
    ["string", "a\r\nb", "a\nb"],
  ])("%s %j", (type, content, expected) => {
    expect(xml[type].read(`<a>${content}</a>`)).toEqual(expected);
  });

  it("items and roots that are named for their subtype", () => {
    const dog = "<Dog><name/><bark>1</bark></Dog>";
    expect(xml.Animal.read(dog)).toBeInstanceOf(Dog);
    expect(xml["Animal[]"].read(`<pets>${dog}</pets>`)[0]).toBeInstanceOf(Dog);
  });

  it("does not take another namespace's element for a member", () => {
    expect(xml.Note.read('<Note><text xmlns="urn:other">no</text><text>yes</text></Note>')).toEqual({ text: "yes" });
    const foreign = '<Pet xmlns="urn:zoo"><name xmlns="urn:other">no</name></Pet>';
    expect(refused("Pet", foreign, { unknownKeys: "error" }).message).toContain("urn:other");
  });

  it("reads untyped elements as they look", () => {
    expect(xml.unknown.read("<a><b>1</b><c><d/></c><b>2</b></a>")).toEqual({ b: ["1", "2"], c: { d: "" } });
  });
});

describe("bad input", () => {
  it.each([
    ["Note", '<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]>\n<Note>&x;</Note>', "$", /DTD.*line 1, column 1/],
    ["Note", note("&nbsp;"), "$.text", /undefined entity.*line 1, column 18/],
    ["Note[]", `<a>${note("")}\r\n<Note><text></Note></a>`, "$[1]", /well-formed.*line 2, column 19/],
    ["Note", "<Note><text>cut", "$.text", /unclosed tag/],
    ["Note", "", "$", /root element.*line 1, column 1/],
    ["Note", '{"text":"json"}', "$", /well-formed/],
    ["Note", "<Note><x:text/></Note>", "$", /unbound namespace prefix/],
    ["Note", "<Fault><text/></Fault>", "$", /Expected <Note> but found <Fault>/],
    ["Zoo", '<Zoo xmlns="urn:other"/>', "$", /urn:zoo.*urn:other/],
    ["Note", "<Note>\n</Note>", "$.text", /line 1, column 1/],
    ["Note", "<Note><text/>\n<text/></Note>", "$.text", /line \d, column 1/],
    ["Note", "<Note>stray<text/></Note>", "$", /text beside/],
    ["Note", note("<b>bold</b>"), "$.text", /line 1, column 7/],
    ["Note", `<Note ${I}><text i:nil="true"/></Note>`, "$.text", /null.*line 1, column \d+/],
    ["Note", `<Note ${I}><text i:nil="yes"/></Note>`, "$", /i:nil takes/],
    ["Link", "<Link>\n  <id>0x10</id></Link>", "$.id", /number.*line 2, column 3/],
    ["Link", "<Link><id/></Link>", "$.id", /number/],
    ["Link", "<Link><id>9007199254740993</id></Link>", "$.id", /9007199254740993/],
    ["Link", `<Link ${Z}><id>1</id>\n<next z:Ref="9"/></Link>`, "$.next", /9.*line 2, column 1/],
    ["Link", `<Link ${Z} z:Id="1">\n<next z:Id="1"/></Link>`, "$.next", /twice.*line 2, column 1/],
    ["Animal", `<Animal ${I} i:type="Wolf"><name/></Animal>`, "$", /Wolf/],
    ["Animal", `<Animal ${I} xmlns:o="urn:other" i:type="o:Dog"><name/><bark>1</bark></Animal>`, "$", /urn:other/],
    ["Animal", `<Animal ${I} i:type="o:Dog"/>`, "$", /prefix is not declared/],
    ["Access", "<a>Read Delete</a>", "$", /Expected Read, Write or Admin but found "Read Delete"/],
    ["Size", "<a>medium</a>", "$", /medium/],
    ["Date", "<a>01/02/2024</a>", "$", /01\/02\/2024/],
    ["number[]", "<a><x>1</x><y>2</y></a>", "$", /<x> and <y>/],
    ["number[]", "<a>1 2</a>", "$", /1 2/],
    ["Map<number, string>", "<a><entry><Key>1</Key></entry></a>", "$", /a key and a value/],
    ["Note", Buffer.from(`\n${note("caf\xe9")}`, "latin1"), "$", /not UTF-8.*line 2, column 16/],
    ["Note", Buffer.from(`<?xml version="1.0" encoding="klingon"?>${note("")}`), "$", /klingon is not supported/],
    ["Note", Buffer.from(`<?xml version="1.0" encoding="sjis"?>${note("\x93")}`, "latin1"), "$", /not sjis.*column 50/],
    ["Note", {}, "$", /string or a Uint8Array/],
  ])("%s: %s", (type, input, path, message) => {
    const error = refused(type, input);
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ name: "CyclesafeError", code: "invalid", path });
  });

  it("refuses an element with too many attributes", () => {
    const attributes = Array.from({ length: 10_001 }, (_, index) => `a${index}=""`);
    expect(refused("Note", `<Note ${attributes.join(" ")}/>`).code).toBe("limit");
  });

  it("takes no notice of z:Size", () => {
    expect(xml["number[]"].read(`<a ${Z} z:Id="1" z:Size="2147483647"><n>1</n></a>`)).toEqual([1]);
  });

  it.each([
    ["maxDepth", "<Link><id>1</id><next><id>2</id><next><id>3</id></next></next></Link>"],
    ["maxDepth", `<Link>${"<unknown>".repeat(10)}`],
    ["maxItems", "<Link><id>1</id><next><id>2</id><next><id>3</id></next></next></Link>"],
    ["maxLength", "<Link/>"],
  ])("stops at %s", (option, input) => {
    expect(refused("Link", input, { [option]: 2 })).toMatchObject({
      code: "limit",
      message: expect.stringContaining(option),
    });
  });
});

describe("unknown elements", () => {
  const again = (type, input, options) => xml[type].write(xml[type].read(input, { unknownKeys: "keep" }), options);
  const input =
    "<Secretive><age>3</age><age/><name>a</name><password>b</password><tags>\n<t> c </t></tags><zip>d</zip></Secretive>";

  it("are ignored, or refused on request", () => {
    expect(bare(xml.Secretive.write(xml.Secretive.read(input)))).toBe(
      "<Secretive><name>a</name><zip>d</zip></Secretive>",
    );
    expect(refused("Secretive", input, { unknownKeys: "error" }).path).toBe("$.age");
  });

  it("go back to their places, but an ignored field does not", () => {
    expect(bare(again("Secretive", input))).toBe(
      "<Secretive><age>3</age><age/><name>a</name><tags><t> c </t></tags><zip>d</zip></Secretive>",
    );
  });

  it("keep their namespaces, attributes and mixed text", () => {
    const extra = '<o:p xml:lang="en" o:a="&quot;&#xA;" i:type="o:T">a<b>&lt;</b> <c i:nil="true"/></o:p>';
    const text = again("Note", `<Note ${I} xmlns:o="urn:o"><text/>${extra}</Note>`, { indent: 1 });
    expect(text.split("\n")[2]).toBe(
      ' <p i:type="T" xmlns="urn:o" xml:lang="en" xmlns:p1="urn:o" p1:a="&quot;&#xA;">a<b xmlns="">&lt;</b> <c i:nil="true" xmlns=""/></p>',
    );
  });

  const linked = `<Link ${Z} z:Id="7"><extra z:Id="8"><back z:Ref="7"/><link z:Id="9"><id>2</id><next i:nil="true"/></link><self z:Ref="8"/></extra>
    <id>1</id><next z:Ref="9"/></Link>`;

  it("keep references to and from known objects", () => {
    expect(bare(again("Link", linked, { cycles: "preserve" }))).toBe(
      '<Link z:Id="1"><extra z:Id="2"><back z:Ref="1" i:nil="true"/>' +
        '<link z:Id="3" i:type="a:Link"><a:id>2</a:id><a:next i:nil="true"/></link><self z:Ref="2" i:nil="true"/></extra>' +
        '<id>1</id><next z:Ref="3" i:nil="true"/></Link>',
    );
  });

  it("follow the policy, even where the type cannot loop", () => {
    expect(again("Link", linked)).not.toContain("z:");
    const looped = `<Note ${Z} z:Id="1"><text/><owner z:Ref="1"/></Note>`;
    expect(bare(again("Note", looped, { cycles: "omit" }))).toBe("<Note><text/></Note>");
  });

  it("stay in order where a name outside ASCII meets the end of the buffer", () => {
    for (let pad = 0; pad < 12; pad++) {
      const text = `<Note><text>${"x".repeat(pad + 1)}</text>${"<a><é>y</é></a>".repeat(2500)}</Note>`;
      expect(bare(again("Note", text)) === text).toBe(true);
    }
  });

  it("can be 50,000 deep", () => {
    const deep = `${"<a>".repeat(50_000)}x${"</a>".repeat(50_000)}`;
    expect(bare(again("Note", `<Note><text/>${deep}</Note>`)) === `<Note><text/>${deep}</Note>`).toBe(true);
  });
});
