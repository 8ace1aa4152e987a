import { readFileSync } from "node:fs";

/** The types of test/interop/xml-peer.cs, and the same sample values. */
export const CONTRACTS = `
  import type { Xsd } from "cyclesafe/xml";

  /** @serializable namespace=urn:zoo subtypes=Dog,Cat */
  export abstract class Animal {
    name = "";
    friend: Animal | null = null;
  }
  /** @serializable namespace=urn:dogs */
  export class Dog extends Animal {
    bark = 0;
    Breed: string | null = null;
  }
  /** @serializable name=Feline */
  export class Cat extends Animal {
    lives = 9;
  }
  /** @serializable namespace=urn:zoo */
  export class Zoo {
    animals: Animal[] = [];
    byName = new Map<string, Animal>();
    favourites: Animal[] = [];
    star: Animal | null = null;
  }

  /** @serializable namespace=urn:company cycles=preserve naming=pascal */
  export class Department {
    name = "";
    staff: Employee[] = [];
  }
  /** @serializable namespace=urn:company cycles=preserve naming=pascal */
  export class Employee {
    id = 0;
    department: Department | null = null;
    desk: Desk | null = null;
  }
  export interface Desk { floor: number; owner: Employee | null }

  export enum Color { Red, Green }
  export enum Access { Read = 1, Write = 2, Admin = 4 }
  export enum Size { Small = "small", Large = "large" }
  export interface Box<T> { content: T }
  /** @serializable name=PageOf{0} */
  export interface Page<T> { rows: T[] }
  /** @serializable name=TagList namespace=urn:tags */
  export type Tags = string[];
  /** @serializable namespace="" */
  export interface Loose { x: number }

  export const offset = {
    encode: (date: Date): DateTimeOffset => ({ DateTime: date, OffsetMinutes: 0 }),
    decode: (wire: DateTimeOffset): Date => wire.DateTime,
  };
  /** @serializable namespace=http://schemas.datacontract.org/2004/07/System cycles=error */
  export interface DateTimeOffset { DateTime: Date; OffsetMinutes: number }

  /** @serializable namespace=urn:kinds */
  export interface Kinds {
    text: string;
    texts: (string | null)[];
    big: bigint;
    flag: boolean;
    doubles: number[];
    ints: Xsd<"int">[];
    maybeInts: (Xsd<"int"> | null)[];
    longs: bigint[];
    guids: Set<Xsd<"guid">>;
    dates: Date[];
    /** @serialize with=offset */
    moment: Date;
    bytes: Uint8Array;
    color: Color;
    colors: Color[];
    access: Access;
    size: Size;
    grid: string[][];
    counts: Record<string, Xsd<"int">>;
    maybeCounts: Map<string, Xsd<"int"> | null>;
    byColor: Map<Color, string[]>;
    byId: Map<Xsd<"guid">, Desk>;
    pair: [string, Xsd<"int">];
    boxes: Box<Desk>[];
    pages: Page<string>[];
    tags: Tags;
    loose: Loose;
    anything: unknown[];
    /** @serialize name="unit price" */
    price: number;
    /** @serialize order=1 */
    zFirst: number;
    /** @serialize order=2 */
    aSecond: number;
  }

  /** @serializable namespace=urn:bank opt-in */
  export class Account {
    /** @serialize include */
    #balance = 0;
    /** @serialize include name=Holder */
    private holder = "";
    cache = "unread";
    static of(holder: string, balance: number): Account {
      const account = new Account();
      account.holder = holder;
      account.#balance = balance;
      return account;
    }
    describe(): string { return this.holder + " " + this.#balance; }
  }

  export const samples = {
    Zoo(): Zoo {
      const rex = Object.assign(new Dog(), { name: "Rex", bark: 3, Breed: "Collie" });
      const tom = Object.assign(new Cat(), { name: "Tom", friend: rex });
      rex.friend = tom;
      const animals = [rex, tom];
      return Object.assign(new Zoo(), { animals, favourites: animals, star: tom, byName: new Map([["first", rex]]) });
    },
    Department(): Department {
      const department = Object.assign(new Department(), { name: "R&D" });
      for (const id of [1, 2]) {
        const employee = Object.assign(new Employee(), { id, department });
        employee.desk = { floor: id + 4, owner: employee };
        department.staff.push(employee);
      }
      return department;
    },
    Account: (): Account => Account.of("Ada", 12.5),
    Kinds: (): Kinds => ({
      text: " <a href='x'>\\"é\\" & 😀\\r\\n\\t",
      texts: ["", null, " "],
      big: 9223372036854775807n,
      flag: true,
      doubles: [1.5, NaN, Infinity, -Infinity],
      ints: [1, -2],
      maybeInts: [3, null],
      longs: [4n],
      guids: new Set(["00000000-0000-0000-0000-000000000001"]),
      dates: [new Date("2020-01-02T03:04:05.060Z"), new Date("2020-01-02T03:04:00Z")],
      moment: new Date("2021-06-01T10:00:00Z"),
      bytes: new Uint8Array([1, 2, 255]),
      color: Color.Green,
      colors: [Color.Red],
      access: Access.Read | Access.Admin,
      size: Size.Large,
      grid: [["cell"], []],
      counts: { apples: 5 },
      maybeCounts: new Map([["pears", null]]),
      byColor: new Map([[Color.Red, ["rose"]]]),
      byId: new Map([["00000000-0000-0000-0000-000000000002", { floor: 1, owner: null }]]),
      pair: ["left", 6],
      boxes: [{ content: { floor: 2, owner: null } }],
      pages: [{ rows: ["row"] }],
      tags: ["new"],
      loose: { x: 7 },
      anything: ["word", 2.5, false, 8n, new Date(0), new Uint8Array([9]), null, [0.5], { key: "value" }],
      price: 9.99,
      zFirst: 10,
      aSecond: 11,
    }),
  };
`;

/** Source that exports `xml[name].write` and `xml[name].read` for each type. */
export function callsFor(types) {
  const rows = types.map(
    (type) => `${JSON.stringify(type)}: {
      write: (value: ${type}, options?: XmlOptions) => toXml<${type}>(value, options),
      read: (input: string | Uint8Array, options?: ParseOptions) => fromXml<${type}>(input, options),
    }`,
  );
  return `
    import type { ParseOptions } from "cyclesafe";
    import { fromXml, toXml, type XmlOptions } from "cyclesafe/xml";
    export const xml = { ${rows.join(",")} };
  `;
}

/** Mono wrote these files, which the interop suite checks. */
export function golden(name) {
  return readFileSync(new URL(`golden/${name}.xml`, import.meta.url), "utf8");
}

/** A document without its namespace declarations. */
export function bare(xml) {
  return xml.replace(/ xmlns(:\w+)?="[^"]*"/g, "");
}
