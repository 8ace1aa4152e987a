import { describe, expect, it } from "vitest";
import policies from "../cases/policies.json";
import { fromPreserved } from "../support/graphs.js";
import { compileTypes, expectIsomorphic, expectRefusal, read } from "./support.js";

const roots = [...new Set(policies.cases.map(({ type }) => type))];
const nameOf = (type) => type.replace("[]", "s");
const { as, Account, Cat, Dog, Team, Shelf } = compileTypes(
  `${policies.types.join("\n")}
  interface Club { id: number; name: string; lead?: Member }
  interface Member { id: number; name: string; club?: Club }
  export class Account { id = 0; active = true; friends: Account[] = [] }
  interface Invoice {
    /** @serialize ref */ payer: Account;
    /** @serialize ref=bare */ payees: Account[];
    known?: Account[];
  }
  /** @serializable subtypes=Cat,Dog */
  export abstract class Animal { id!: number; mate?: Animal }
  export class Cat extends Animal { lives!: number }
  export class Dog extends Animal { breed!: string; pack?: Dog[] }
  interface Seat { /** @serialize key */ row: string; /** @serialize key */ number: number; label: string; next?: Seat }
  interface Profile { /** @serialize key */ owner: Person; bio: string; twin?: Profile }
  interface Page { id: number; meta: Record<string, unknown>; links: Page[] }
  interface Draft { /** @serialize output-only */ id: number; text: string; replyTo?: Draft; /** @serialize ref */ root?: Draft }
  const teamCodec = {
    encode: (team: Team) => ({ id: team.id, players: team.players }),
    decode: (wire: { id: number; players: Player[] }) => new Team(wire.id, [...wire.players]),
  };
  /** @serializable with=teamCodec */
  export class Team { constructor(readonly id: number, readonly players: Player[]) { Object.freeze(this); } }
  interface Player { name: string; team?: Team }
  const shelfCodec = {
    encode: (shelf: Shelf) => ({ next: shelf.next }),
    decode: (wire: { next: Shelf | undefined }) => new Shelf(wire.next),
  };
  /** @serializable with=shelfCodec */
  export class Shelf { constructor(public next: Shelf | undefined) {} }
  interface Tree<T> { id: number; value: T; parent?: Tree<T>; children: Tree<T>[] }
  type Numbers = Tree<number>;
  interface Appwrite { $id: string; title: string }
  `,
  {
    ...Object.fromEntries(roots.map((type) => [nameOf(type), type])),
    Person: "Person",
    Persons: "Person[]",
    Club: "Club",
    Either: "{ either: Club | Member; club?: Club; member?: Member }",
    Invoice: "Invoice",
    Animals: "Animal[]",
    Seat: "Seat",
    Profile: "Profile",
    Pages: "Page[]",
    Draft: "Draft",
    Team: "Team",
    Shelf: "Shelf",
    Numbers: "Numbers",
    Appwrite: "Appwrite",
    Views: `{ brief?: Pick<Person, "id" | "name">; extra?: unknown; full: Person; again?: Pick<Person, "name"> }`,
    Lists: "{ a: string[]; b: readonly string[]; c?: number[]; d?: Set<string> }",
    ByName: "Record<string, Person>",
    Any: "unknown",
  },
);

describe.each(policies.cases)("$name", ({ type, preserve, key }) => {
  const graph = fromPreserved(preserve);

  it("comes back from preserve", () => expectIsomorphic(read(as[nameOf(type)], preserve), graph));

  if (/^(Person|Book|Tag)/.test(type)) {
    it("comes back from key", () => expectIsomorphic(read(as[nameOf(type)], key), graph));
  }
});

describe("$id and $ref", () => {
  it("takes them in any key order, with any ids, forwards and backwards", () => {
    const [luke, anakin, again] = read(as.Persons, [
      { parent: { $ref: "a" }, name: "Luke", id: 2, $id: 7 },
      { id: 1, name: "Anakin", children: { $values: [{ $ref: "7" }], $id: "list" }, $id: "a" },
      { $ref: 7 },
    ]);
    expect(luke.parent).toBe(anakin);
    expect(anakin.children[0]).toBe(luke);
    expect(again).toBe(luke);
    expect(Object.keys(luke)).toEqual(["parent", "name", "id"]);
  });

  it("reads an object that only an undeclared key holds", () => {
    const person = read(as.Person, { id: 1, name: "a", boss: { $id: "2", id: 2, name: "b" }, parent: { $ref: "2" } });
    expect(person).toEqual({ id: 1, name: "a", parent: { id: 2, name: "b" } });
  });

  it("gives a view and `unknown` the full object, wherever that is written", () => {
    const person = { $id: "2", id: 1, name: "a", children: [{ $id: "3", id: 2, name: "b", parent: { $ref: "2" } }] };
    for (const holder of ["brief", "extra", "full"]) {
      const ref = { $ref: "2" };
      const views = read(as.Views, { $id: "1", brief: ref, extra: ref, full: ref, again: ref, [holder]: person });
      for (const view of Object.values(views)) expect(view).toBe(views.full);
      expect(views.full.children[0].parent).toBe(views.full);
    }
  });

  it("lets a reference say which member of a union an object is", () => {
    const either = { $id: "2", id: 1, name: "a" };
    for (const name of ["club", "member"]) {
      const made = read(as.Either, { $id: "1", either, [name]: { $ref: "2" } });
      expect(made[name]).toBe(made.either);
    }
    const club = { ...either, lead: { id: 2, name: "b" } };
    expectRefusal(as.Either, { $id: "1", either: club, member: { $ref: "2" } }, "$.member", /Member.*Club/);
  });

  it("takes an `$id` that is no id for an unknown key", () => {
    expect(read(as.Person, { $id: { a: 1 }, id: 1, name: "a" })).toEqual({ id: 1, name: "a" });
  });

  it("shares wrapped lists", () => {
    const list = ["x"];
    const lists = as.Lists.parse(as.Lists.write({ a: list, b: list }, { cycles: "preserve", arrays: "wrapped" }));
    expect(lists.a).toEqual(["x"]);
    expect(lists.b).toBe(lists.a);
    const empty = read(as.Lists, { $id: "1", a: { $id: "2", $values: [] }, b: [], c: { $ref: "2" } });
    expect(empty.c).toBe(empty.a);
  });

  it("refuses a reference to the wrong type, even one that looks alike", () => {
    const club = { $id: "1", id: 1, name: "a", lead: { $ref: "1" } };
    expectRefusal(as.Club, club, "$.lead", /Expected an object \(Member\) but found a reference to "1".*Club/);
    const pets = [
      { $id: "1", $type: "Dog", id: 1, breed: "a", pack: [{ $ref: "2" }] },
      { $id: "2", $type: "Cat", id: 2, lives: 9 },
    ];
    expectRefusal(as.Animals, pets, "$[0].pack[0]", /Dog.*Cat/);
    const lists = { $id: "1", a: { $id: "2", $values: ["x"] }, b: [] };
    expectRefusal(as.Lists, { ...lists, c: { $ref: "2" } }, "$.c", /number\[\].*string\[\]/);
    expectRefusal(as.Lists, { ...lists, d: { $ref: "2" } }, "$.d", /Set<string>/);
  });

  it.each([
    [{ $id: "1", id: 1, name: "a", parent: { $ref: "9" } }, "$.parent", /"9" leads nowhere/],
    [{ id: 1, name: "a", parent: { $ref: "9" } }, "$.parent", /"9" leads nowhere/],
    [{ $ref: "1" }, "$", /"1" leads nowhere/],
    [{ $id: "1", id: 1, name: "a", x: [{ $id: "2" }, { $id: "2" }] }, "$.x[1]", /Two objects have the id "2"/],
    [{ $id: "1", id: 1, name: "a", parent: { $ref: "1", name: "b" } }, "$.parent", /no other key/],
    [{ $id: "1", id: 1, name: "a", parent: { $ref: null } }, "$.parent", /a string or a number as \$ref/],
    [{ $id: "1", id: 1, name: "a", children: { $values: 1 } }, "$.children", /has to hold a list/],
    ['{"$id":"1","$id":"2"}', "$", /"\$id" is there twice/],
  ])("refuses %j", (document, path, message) => expectRefusal(as.Person, document, path, message));

  it("knows them in a dictionary and in `unknown` only if the document uses references", () => {
    const byName = read(as.ByName, { $id: "1", a: { $id: "2", id: 1, name: "a" }, b: { $ref: "2" } });
    expect(Object.keys(byName)).toEqual(["a", "b"]);
    expect(byName.b).toBe(byName.a);
    expect(Object.keys(read(as.ByName, { $id: "x", a: { $id: "y", id: 1, name: "a" } }))).toEqual(["a"]);
    const schema = { $id: "https://example.com/a", items: { $ref: "#/$defs/a" }, "@id": 1, $$id: 2, $type: "t" };
    expect(read(as.Any, schema)).toEqual(schema);
  });

  it("takes `$id` for data where the type requires such a field", () => {
    const row = { $id: "1", title: "a" };
    expect(read(as.Appwrite, row)).toEqual(row);
    for (const cycles of ["key", "preserve"])
      expect(read(as.Appwrite, as.Appwrite.write(row, { cycles }))).toEqual(row);
  });
});

describe("Jackson's @id", () => {
  it("resolves bare ids, forwards too", () => {
    const [luke, anakin] = read(as.Persons, [
      { "@id": 1, id: 20, name: "Luke", parent: 2 },
      { "@id": 2, id: 10, name: "Anakin", children: [1] },
    ]);
    expect(luke.parent).toBe(anakin);
    expect(anakin).toEqual({ id: 10, name: "Anakin", children: [luke] });
  });

  it("refuses duplicate, dangling and wrong ids", () => {
    const person = { "@id": 1, id: 10, name: "a" };
    expectRefusal(as.Persons, [person, person], "$[0]", /Two objects have the id "1"/);
    expectRefusal(as.Person, { ...person, parent: 5 }, "$.parent", /the number 5.*No one object/);
    expectRefusal(as.Club, { ...person, lead: 1 }, "$.lead", /Member.*Club/);
  });

  it("leaves the @id of JSON-LD alone", () => {
    const child = { "@id": "/people/2", id: 2, name: "b" };
    const document = { "@context": "/contexts/Person", "@id": "/people/1", id: 1, name: "a", children: [child, child] };
    expect(read(as.Person, document).children).toHaveLength(2);
  });
});

describe("keys", () => {
  it("finds the object of a stub that comes first", () => {
    const invoice = read(as.Invoice, { payer: { id: 1 }, payees: [1, 2, 2], known: [{ id: 1, active: false }] });
    expect(invoice.payer).toBe(invoice.known[0]);
    expect(invoice.payees[0]).toBe(invoice.payer);
    expect(invoice.payees[2]).toBe(invoice.payees[1]);
  });

  it("leaves a stub with no match an instance that has its key and nothing else", () => {
    const { payer } = read(as.Invoice, { payer: { id: 1 }, payees: [] });
    expect(payer).toBeInstanceOf(Account);
    expect(Object.entries(payer)).toEqual([["id", 1]]);
  });

  it("takes a key for an object only where a relation is declared", () => {
    expectRefusal(as.Person, { id: 1 }, "$.name", /missing/);
    expectRefusal(as.Persons, [{ id: 1 }], "$[0].name", /missing/);
    expectRefusal(as.Person, { id: 1, name: "a", parent: { id: "1" } }, "$.parent.id", /Expected a number/);
    expectRefusal(as.Person, { id: 1, name: "a", parent: "1" }, "$.parent", /Expected an object \(Person\)/);
    expectRefusal(as.Person, { id: 1, name: "a", parent: 2 }, "$.parent", /Expected an object \(Person\)/);
  });

  it("keeps objects apart that share a key but differ, and gives a cut its own", () => {
    const family = (name) => ({ id: 0, name, children: [{ id: 5, name: "child", parent: { id: 0 } }] });
    const [a, b] = read(as.Persons, [family("a"), family("b")]);
    expect([a.name, b.name]).toEqual(["a", "b"]);
    expect(a.children[0].parent).toBe(a);
    expect(b.children[0].parent).toBe(b);
  });

  it("loses nothing when repeats differ further down", () => {
    const people = ["x", "y"].map((name) => ({ id: 1, name: "a", parent: { id: 2, name } }));
    expect(read(as.Persons, people)).toEqual(people);
  });

  it("leaves a stub that could be either of two objects", () => {
    const known = [true, false].map((active) => ({ id: 1, active, friends: [] }));
    expect({ ...read(as.Invoice, { payer: { id: 1 }, payees: [], known }).payer }).toEqual({ id: 1 });
  });

  it("never joins objects that have ids of their own", () => {
    const [a, b] = read(
      as.Persons,
      ["1", "2"].map(($id) => ({ $id, id: 1, name: "a" })),
    );
    expect(a).not.toBe(b);
  });

  it("matches a stub to a subtype, and tells subtypes with one key apart", () => {
    const [cat, dog] = [Object.assign(new Cat(), { id: 1, lives: 9 }), Object.assign(new Dog(), { id: 1, breed: "a" })];
    Object.assign(cat, { mate: cat });
    Object.assign(dog, { mate: dog, pack: [dog] });
    expectIsomorphic(as.Animals.parse(as.Animals.write([cat, dog])), [cat, dog]);
  });

  it("matches composite keys, keys that are objects, and generic types", () => {
    const seat = { row: "a", number: 1, label: "x", next: { row: "a", number: 2, label: "y" } };
    seat.next.next = seat;
    expectIsomorphic(as.Seat.parse(as.Seat.write(seat)), seat);
    const profile = { owner: { id: 1, name: "a" }, bio: "x", twin: { owner: { id: 2, name: "b" }, bio: "y" } };
    profile.twin.twin = profile;
    expectIsomorphic(as.Profile.parse(as.Profile.write(profile)), profile);
    const tree = { id: 1, value: 1, children: [] };
    tree.children.push({ id: 2, value: 2, parent: tree, children: [] });
    expectIsomorphic(as.Numbers.parse(as.Numbers.write(tree)), tree);
  });

  it("wants the required fields that a shortened repeat lacks from a fuller one", () => {
    const pages = [1, 2, 3].map((id) => ({ id, meta: { n: id }, links: [] }));
    for (const page of pages) page.links.push(...pages);
    expectIsomorphic(as.Pages.parse(as.Pages.write(pages)), pages);
    expectRefusal(as.Pages, [{ id: 1 }], "$[0].meta", /missing/);
  });

  it("matches by an output-only key, and assigns it only in a `ref` field", () => {
    const draft = read(as.Draft, { id: 1, text: "a", replyTo: { id: 1 }, root: { id: 9 } });
    expect(draft).toEqual({ text: "a", replyTo: draft, root: { id: 9 } });
    expectRefusal(as.Draft, { text: "a", replyTo: { id: 9 } }, "$.replyTo.text", /missing/);
  });

  it("names the cause when a loop was cut without a key", () => {
    expectRefusal(as.Link, { label: "a", next: "[Circular]" }, "$.next", /Give Link a key/);
  });
});

describe("loops through a codec", () => {
  it.each(["key", "preserve"])("are closed once it has decoded, under %s", (cycles) => {
    const team = new Team(1, [{ name: "a" }]);
    team.players[0].team = team;
    expectIsomorphic(as.Team.parse(as.Team.write(team, { cycles })), team);
  });

  it("are refused where the codec would need its own result", () => {
    const shelf = new Shelf(undefined);
    shelf.next = shelf;
    expectRefusal(as.Shelf, as.Shelf.write(shelf, { cycles: "preserve" }), "$.next", /inside itself/);
  });
});
