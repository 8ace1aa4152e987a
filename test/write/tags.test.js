import { describe, expect, it } from "vitest";
import { compile, run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";

const app = run(`
  import { stringify, toPlain } from "cyclesafe";

  /** @serializable naming=snake */
  export class Account {
    id = 1;
    firstName = "Ada";
    /** @serialize name=e-mail */
    emailAddress = "ada@example.test";
    /** @serialize ignore */
    passwordHash = "secret";
    /** @serialize input-only */
    newPassword = "secret";
    /** @serialize output-only */
    createdByURL = "here";
    /** @serialize include */
    #loginCount = 3;
    #token = "secret";
    /** @serialize include */
    get displayName() { return this.firstName + "!"; }
    get token() { return this.#token; }
    onSave = () => {};
    static table = "accounts";
    constructor(private readonly tenantId = 7, /** @serialize ignore */ public salt = "secret") {}
  }

  /** @serializable opt-in */
  export class Session {
    /** @serialize include */
    user = "ada";
    token = "secret";
  }

  /** @serializable naming=pascal */ interface Pascal { userID: number; first_name: string }
  /** @serializable naming=kebab */ interface Kebab { userID: number; first_name: string }
  /** @serializable naming=camel */ interface Camel { userID: number; first_name: string }
  export const namings = (value: Camel) => [stringify<Pascal>(value), stringify<Kebab>(value), stringify<Camel>(value)];

  interface Seat { /** @serialize key */ row: string; /** @serialize key name=no */ number: number; id: number; next?: Seat }
  export const seat = (value: Seat) => stringify(value);
  interface Doc { _id: string; next?: Doc }
  export const doc = (value: Doc) => stringify(value);

  interface Author { id?: number; name: string }
  interface Post {
    /** @serialize ref */ author: Author | null;
    /** @serialize ref=bare */ editor?: Author;
    /** @serialize ref */ readers?: Author[];
    /** @serialize ref=bare */ fans?: Set<Author>;
    /** @serialize ref */ seat?: Seat;
  }
  export const post = (value: Post, cycles?: "preserve") => stringify(value, { cycles });

  interface Folder { name: string; /** @serialize acyclic */ folders: Folder[] }
  export const folder = (value: Folder) => stringify(value);

  /** @serializable with=moneyCodec */
  export class Money { constructor(readonly cents: number) {} }
  const moneyCodec = { encode: (money: Money) => (money.cents / 100).toFixed(2), decode: (text: string) => new Money(+text * 100) };
  export const codecs = { seconds: { encode: (date: Date) => +date / 1000, decode: (seconds: number) => new Date(seconds * 1000) } };
  interface Sale { price: Money | null; extras?: Money[]; /** @serialize with=codecs.seconds */ at: Date | null }
  export const sale = (value: Sale) => stringify(value);

  /** @serializable subtypes=Circle,Square */
  export abstract class Shape { id = 1; twin?: Shape }
  export class Circle extends Shape { radius = 2; }
  /** @serializable name=box */
  export class Square extends Shape { side = 3; }
  export class Blob2 extends Shape { secret = "secret"; }
  export const shapes = (value: Shape[], cycles?: "preserve") => stringify(value, { cycles });

  /** @serializable subtypes=Cat,Dog */ interface Pet { name: string }
  interface Cat extends Pet { lives: number }
  interface Dog extends Pet { tricks: string[] }
  export const pets = (value: Pet[]) => stringify(value);

  /** @serializable cycles=null */
  export class Ring { id = 1; next: Ring = this; }
  /** @serializable cycles=preserve */
  export class Kept { id = 1; next: Kept = this; }
  export const ring = (cycles?: "omit") => [stringify(new Ring(), { cycles }), stringify([new Ring()]), JSON.stringify(toPlain(new Ring()))];
  export const kept = () => JSON.stringify(new Kept());
`);

describe("field tags", () => {
  it("rename, hide and add members", () => {
    expect(JSON.stringify(new app.Account())).toBe(
      '{"id":1,"first_name":"Ada","e-mail":"ada@example.test","created_by_url":"here","login_count":3,"display_name":"Ada!","tenant_id":7}',
    );
  });

  it("leave out all but included members of an opt-in type", () => {
    expect(JSON.stringify(new app.Session())).toBe('{"user":"ada"}');
  });

  it("respell keys", () => {
    expect(app.namings({ userID: 1, first_name: "a" })).toEqual([
      '{"UserId":1,"FirstName":"a"}',
      '{"user-id":1,"first-name":"a"}',
      '{"userId":1,"firstName":"a"}',
    ]);
  });

  it("make composite keys, with _id as the last default", () => {
    const seat = { row: "A", number: 4, id: 9 };
    expect(app.seat(Object.assign(seat, { next: seat }))).toBe('{"row":"A","no":4,"id":9,"next":{"row":"A","no":4}}');
    const doc = { _id: "x" };
    expect(app.doc(Object.assign(doc, { next: doc }))).toBe('{"_id":"x","next":{"_id":"x"}}');
  });

  it("cut an object whose key has no value as [Circular]", () => {
    const doc = { _id: null };
    expect(app.doc(Object.assign(doc, { next: doc }))).toBe('{"_id":null,"next":"[Circular]"}');
  });

  it("write ref fields as keys", () => {
    const ada = { id: 1, name: "Ada" };
    const post = { author: ada, editor: ada, readers: [ada, 2], fans: new Set([ada]), seat: { row: "A", number: 4 } };
    const members = '"author":{"id":1},"editor":1,"readers":[{"id":1},{"id":2}],"fans":[1],"seat":{"row":"A","no":4}}';
    expect(app.post(post)).toBe(`{${members}`);
    expect(app.post(post, "preserve")).toBe(`{"$id":"1",${members}`);
    expect(app.post({ author: null })).toBe('{"author":null}');
    expect(thrownBy(() => app.post({ author: { name: "unsaved" } }))).toMatchObject({
      code: "invalid",
      path: "$.author",
    });
  });

  it("end a loop through an acyclic field with a limit error", () => {
    const folder = { name: "a", folders: [] };
    expect(app.folder({ name: "b", folders: [folder] })).toBe('{"name":"b","folders":[{"name":"a","folders":[]}]}');
    folder.folders.push(folder);
    expect(thrownBy(() => app.folder(folder))).toMatchObject({
      code: "limit",
      message: expect.stringContaining("acyclic"),
    });
  });
});

describe("type tags", () => {
  it("convert with codecs, which null does not reach", () => {
    expect(app.sale({ price: new app.Money(150), extras: [new app.Money(5)], at: new Date(2000) })).toBe(
      '{"price":"1.50","extras":["0.05"],"at":2}',
    );
    expect(app.sale({ price: null, at: null })).toBe('{"price":null,"at":null}');
    expect(JSON.stringify([new app.Money(150)])).toBe('["1.50"]');
  });

  it("write subtypes with $type first, after $id", () => {
    const circle = new app.Circle();
    circle.twin = circle;
    expect(app.shapes([circle, new app.Square(), new app.Blob2()])).toBe(
      '[{"$type":"Circle","id":1,"twin":{"id":1},"radius":2},{"$type":"box","id":1,"side":3},{"id":1}]',
    );
    expect(app.shapes([circle], "preserve")).toBe(
      '[{"$id":"1","$type":"Circle","id":1,"twin":{"$ref":"1"},"radius":2}]',
    );
    expect(JSON.stringify(new app.Circle())).toBe('{"$type":"Circle","id":1,"radius":2}');
  });

  it("tell the subtypes of an interface by their fields", () => {
    expect(
      app.pets([
        { name: "a", lives: 9 },
        { name: "b", tricks: [] },
        { name: "c", owner: "secret" },
      ]),
    ).toBe('[{"$type":"Cat","name":"a","lives":9},{"$type":"Dog","name":"b","tricks":[]},{"name":"c"}]');
  });

  it("set the policy of a root, which a call beats", () => {
    expect(app.ring()).toEqual(['{"id":1,"next":null}', '[{"id":1,"next":null}]', '{"id":1,"next":null}']);
    expect(app.ring("omit")[0]).toBe('{"id":1}');
  });

  it("give key in place of preserve through toJSON", () => {
    expect(app.kept()).toBe('{"$id":"1","id":1,"next":{"$ref":"1"}}');
    expect(JSON.stringify(new app.Kept())).toBe('{"id":1,"next":{"id":1}}');
  });
});

describe("the config", () => {
  const { load } = compile(
    {
      "src/generated.ts": `
        export interface Row { userName: string; code: string; hash: string; at: Date; parent?: Row }
        export class Model { id = 1; hash = "secret"; self = this; }`,
      "src/codecs.ts": `export default { encode: (date: Date) => +date, decode: (time: number) => new Date(time) };`,
      "src/tagged.ts": `
        import millis from "./codecs.js";
        export interface Visit { /** @serialize with=millis */ at: Date }
        /** @serializable cycles=key */ export class Own { id = 1; self: Own = this; note = null; }`,
      "src/index.ts": `
        import { stringify } from "cyclesafe";
        import type { Row } from "./generated.js";
        import type { Own, Visit } from "./tagged.js";
        export const row = (value: Row) => stringify(value);
        export const view = (value: Row) => stringify<Omit<Row, "at" | "parent">>(value);
        export const visit = (value: Visit) => stringify(value);
        export const own = (value: Own) => [stringify(value), stringify(value, { nulls: "keep" })];`,
    },
    {
      config: {
        cycles: "omit",
        nulls: "omit",
        types: [
          {
            from: "file",
            path: "src/generated.ts",
            name: "Row",
            serializable: "naming=snake cycles=key",
            fields: { code: "key", hash: "ignore", at: "with=./src/codecs.ts#default" },
          },
          { name: "Model", fields: { hash: "ignore" } },
        ],
      },
    },
  );
  const app = load();

  it("gives the options of tags to types that cannot be edited, and to their views", () => {
    const row = { userName: "a", code: "c", hash: "secret", at: new Date(5) };
    row.parent = row;
    expect(app.row(row)).toBe('{"user_name":"a","code":"c","at":5,"parent":{"code":"c"}}');
    expect(app.view(row)).toBe('{"user_name":"a","code":"c"}');
    expect(JSON.stringify(new (load("generated.js").Model)())).toBe('{"id":1}');
  });

  it("sets defaults, which tags and calls beat", () => {
    expect(app.own(new (load("tagged.js").Own)())).toEqual([
      '{"id":1,"self":{"id":1}}',
      '{"id":1,"self":{"id":1},"note":null}',
    ]);
  });

  it("loads a codec that only a tag in a file of types imports", () => {
    expect(app.visit({ at: new Date(5) })).toBe('{"at":5}');
  });
});
