import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { md5 } from "../../src/xml/contract/md5.ts";
import { diagnose, run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";
import { bare, callsFor, golden } from "./contracts.js";
import { buildFixture } from "./fixture.js";

const { xml, samples, Puppy, Stray, Money, Department, Employee } = buildFixture();
const written = (type, value, options) => bare(xml[type].write(value, options));

function loop(object) {
  return Object.assign(object, { next: object });
}

describe("what DataContractSerializer writes", () => {
  it.each(["Department", "Account", "Kinds"])("is matched byte for byte for %s", (name) => {
    expect(xml[name].write(samples[name]())).toBe(golden(name));
  });

  it.each(["Zoo", "Department", "Kinds"])("is matched under preserve for %s, but for the ids of leaves", (name) => {
    const ids = new Map();
    const expected = golden(`${name}.preserve`)
      .replace(/ z:Id="\d+"(?=( xmlns:\w+="[^"]*")?(>[^<]|\/>))/g, "")
      .replace(/( i:type="[^"]*")( z:Id="\d+")/g, "$2$1")
      .replace(/(?<=z:(Id|Ref)=")\d+/g, (id) => ids.get(id) ?? ids.set(id, ids.size + 1).size);
    expect(xml[name].write(samples[name](), { cycles: "preserve" })).toBe(expected);
  });

  it("has the digest of MD5", () => {
    for (const length of [0, 1, 55, 56, 63, 64, 65, 200]) {
      const text = "é".padEnd(length, "x").slice(0, length);
      expect(Buffer.from(md5(text)).toString("hex")).toBe(createHash("md5").update(text).digest("hex"));
    }
  });
});

describe("names", () => {
  it.each([
    ["string", "a", "<string>a</string>"],
    ["string", null, '<string i:nil="true"/>'],
    ["Note", undefined, '<Note i:nil="true"/>'],
    ["number[]", [1], "<ArrayOfdouble><double>1</double></ArrayOfdouble>"],
    ["unknown", 1, '<z:anyType i:type="a:double">1</z:anyType>'],
    ["{ a: number }", { a: 1 }, "<Object><a>1</a></Object>"],
    ["Shape", { radius: 1 }, '<Shape i:type="Circle"><radius>1</radius></Shape>'],
    ["Event[]", [{ kind: "start", at: 1 }], "<ArrayOfEvent><Event><at>1</at><kind>start</kind></Event></ArrayOfEvent>"],
    ["Odd", { "<x> y": "", "1st": 1 }, "<Odd><_x0031_st>1</_x0031_st><_x003C_x_x003E__x0020_y/></Odd>"],
  ])("of %s", (type, value, expected) => {
    expect(written(type, value)).toBe(expected);
  });

  it.each([
    ["Note", { text: "" }, '<Note xmlns="http://schemas.datacontract.org/2004/07/"'],
    ["Animal[]", [], '<ArrayOfAnimal xmlns="urn:zoo"'],
    ["Status[]", [], '<ArrayOfState xmlns="urn:states"'],
    ["Level[]", [], '<ArrayOfLevel xmlns="urn:levels"'],
    ["Money[]", [new Money(150)], '<ArrayOfMoney xmlns="urn:money"'],
    ["Odd", {}, '<Odd xmlns="urn:a&amp;b"'],
  ])("put %s in its namespace", (type, value, start) => {
    expect(xml[type].write(value).slice(0, start.length)).toBe(start);
  });

  it("of a view are those of the type that it shows", () => {
    const text = xml['Pick<Dog, "bark" | "name">'].write({ bark: 1, name: "Rex", Breed: "hidden" });
    expect(text.replace(/ xmlns:i="[^"]*"/, "")).toBe(
      '<Dog xmlns="urn:dogs"><name xmlns="urn:zoo">Rex</name><bark>1</bark></Dog>',
    );
  });

  it("can name a subtype that is in no namespace", () => {
    expect(xml.Pet.write(new Stray()).replace(/ xmlns:i="[^"]*"/, "")).toBe(
      '<a:Pet i:type="Stray" xmlns:a="urn:zoo"><a:name/><found>true</found></a:Pet>',
    );
  });

  it("give an undeclared subclass the i:type of its nearest declared base", () => {
    expect(written("Animal", new Puppy())).toMatch(/^<Animal i:type="a:Dog">.*<a:weeks>6<\/a:weeks><\/Animal>$/);
  });

  it("are checked at the tag", () => {
    const errors = diagnose(`
      /** @serializable namespace= */
      export interface A {
        /** @serialize order=first */
        a: number;
      }`);
    expect(errors.map(({ at }) => at)).toEqual(["namespace=", "order=first"]);
  });
});

describe("values", () => {
  it.each([
    ["number", -0, "-0"],
    ["number", -1.5e-7, "-0.00000015"],
    ["number", 1.25e22, "12500000000000000000000"],
    ["number", 1e300, "1e+300"],
    ["number", "12.50", "12.50"],
    ["Access", 8, "8"],
    ["Date", new Date("2020-01-10T00:00:00.100Z"), "2020-01-10T00:00:00.1Z"],
    ["Date", new Date("+012345-01-10T00:00:00Z"), "12345-01-10T00:00:00Z"],
    ["Date", new Date("-000001-01-10T00:00:00Z"), "-0001-01-10T00:00:00Z"],
    ["string", "]]>\r", "]]&gt;&#xD;"],
  ])("%s %s", (type, value, text) => {
    expect(written(type, value).replace(/<[^>]*>/g, "")).toBe(text);
  });

  it.each(["\0", "\x1b", "\ud800", "\udc00x", "\uffff"])("refuses %j, with its path", (character) => {
    const error = thrownBy(() => xml["Note[]"].write([{ text: "" }, { text: `ab${character}` }]));
    expect(error).toMatchObject({ name: "CyclesafeError", code: "invalid", path: "$[1].text" });
    expect(error.message).toMatch(/U\+[\dA-F]{4}, at index 2/);
    expect(written("Note", { text: "next" })).toBe("<Note><text>next</text></Note>");
  });

  it("writes no undeclared or ignored property, even where a list stands for one object", () => {
    const user = { name: "a", password: "secret", token: "secret" };
    expect(written("Secretive", user)).toBe("<Secretive><name>a</name></Secretive>");
    expect(written("Secretive", [user])).toBe(
      '<Secretive i:type="ArrayOfSecretive"><Secretive><name>a</name></Secretive></Secretive>',
    );
  });

  it("writes ref fields as keys", () => {
    const author = { id: 1, name: "A" };
    expect(written("Book", { author, editor: author, readers: [author] })).toBe(
      "<Book><author><id>1</id></author><editor>1</editor><readers><a:int>1</a:int></readers></Book>",
    );
  });

  it("counts in z:Size only the entries that are written", () => {
    expect(written("Record<string, number | undefined>", { a: 1, b: undefined }, { cycles: "preserve" })).toMatch(
      'z:Id="1" z:Size="1"',
    );
  });

  it("lets a getter write another document", () => {
    const note = {
      get text() {
        return written("number", 1);
      },
    };
    expect(written("Note", note)).toBe("<Note><text>&lt;double&gt;1&lt;/double&gt;</text></Note>");
  });
});

describe("policies and options", () => {
  it.each([
    [undefined, "<Link><id>1</id><next><id>1</id></next></Link>"],
    ["omit", "<Link><id>1</id></Link>"],
    ["null", '<Link><id>1</id><next i:nil="true"/></Link>'],
    ["preserve", '<Link z:Id="1"><id>1</id><next z:Ref="1" i:nil="true"/></Link>'],
  ])("cycles: %s", (cycles, expected) => {
    expect(written("Link", loop({ id: 1 }), { cycles })).toBe(expected);
  });

  it("cycles: error", () => {
    const error = thrownBy(() => written("Link", loop({ id: 1 }), { cycles: "error" }));
    expect(error).toMatchObject({ code: "cycle", path: "$.next" });
  });

  it("cuts to nil where there is no key, and keeps a composite key in order", () => {
    expect(written("Keyless", loop({ label: "[Circular]" }))).toBe(
      '<Keyless><label>[Circular]</label><next i:nil="true"/></Keyless>',
    );
    expect(written("Cell", loop({ row: 1, column: 2 }))).toContain("<next><column>2</column><row>1</row></next>");
  });

  it.each(["key", "omit", "null"])("cycles: %s in the call takes the ids from tagged types", (cycles) => {
    expect(xml.Department.write(samples.Department(), { cycles })).not.toMatch(/z:|Serialization/);
  });

  it("gives ids to tagged types under an untagged root, and repeats what lies between them", () => {
    const desk = { floor: 1, owner: new Employee() };
    desk.owner.desk = desk;
    expect(written("Desk", desk)).toBe(
      '<Desk><floor>1</floor><owner z:Id="i1"><a:Department i:nil="true"/>' +
        '<a:Desk><floor>1</floor><owner z:Ref="i1"/></a:Desk><a:Id>0</a:Id></owner></Desk>',
    );
  });

  it("shares ids across a list of tagged types", () => {
    const department = new Department();
    expect(written("Department[]", [department, department])).toContain('</Department><Department z:Ref="i1"/>');
  });

  describe("with preserve in the config", () => {
    const source = `
      interface Plain { next?: Plain }
      /** @serializable cycles=preserve */
      interface Tagged { plain: Plain }
      /** @serializable cycles=omit */
      interface Cut { tagged: Tagged }
    `;
    const calls = run(source + callsFor(["Plain", "Tagged", "Cut"]), { config: { cycles: "preserve" } }).xml;

    it("the root's tag beats it", () => {
      const tagged = { plain: {} };
      expect(bare(calls.Plain.write({}))).toBe('<Plain z:Id="1"/>');
      expect(bare(calls.Tagged.write(tagged))).toBe('<Tagged z:Id="i1"><plain/></Tagged>');
      expect(bare(calls.Cut.write({ tagged }))).toBe("<Cut><tagged><plain/></tagged></Cut>");
    });

    it("a loop of untagged types under a tagged root is an error", () => {
      expect(thrownBy(() => calls.Tagged.write({ plain: loop({}) }))).toMatchObject({
        code: "cycle",
        path: "$.plain.next",
      });
    });
  });

  it("nulls and relations", () => {
    expect(written("Link", { id: 1, next: null }, { nulls: "omit" })).toBe("<Link><id>1</id></Link>");
    expect(written("Department", samples.Department(), { relations: "none" })).toBe(
      '<Department z:Id="i1"><Name>R&amp;D</Name></Department>',
    );
  });

  it("indent", () => {
    expect(written("Note[]", [{ text: " a " }, {}], { indent: 1 })).toBe(
      "<ArrayOfNote>\n <Note>\n  <text> a </text>\n </Note>\n <Note/>\n</ArrayOfNote>",
    );
    expect(thrownBy(() => written("Note", {}, { indent: "--" })).code).toBe("invalid");
  });

  it.each(["maxDepth", "maxItems"])("%s", (option) => {
    const error = thrownBy(() => written("Link", { id: 1, next: { id: 2, next: { id: 3 } } }, { [option]: 2 }));
    expect(error).toMatchObject({ code: "limit", path: "$.next.next", message: expect.stringContaining(option) });
  });

  it.each(["key", "preserve"])("maxLength is exact under %s", (cycles) => {
    const numbers = Array.from({ length: 100 }, (_, index) => index);
    const text = xml["number[]"].write(numbers, { cycles });
    expect(xml["number[]"].write(numbers, { cycles, maxLength: text.length })).toBe(text);
    expect(thrownBy(() => xml["number[]"].write(numbers, { cycles, maxLength: text.length - 1 })).code).toBe("limit");
  });
});
