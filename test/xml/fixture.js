import { run } from "../support/compile.js";
import { callsFor, CONTRACTS } from "./contracts.js";

const MORE = `
  export interface Link { id: number; next: Link | null }
  export interface Keyless { label: string; next: Keyless | null }
  export interface Note { text: string; author?: string }
  export interface Cell {
    /** @serialize key */
    row: number;
    /** @serialize key */
    column: number;
    next: Cell | null;
  }
  export interface Author { id: Xsd<"int">; name: string }
  export interface Book {
    /** @serialize ref */
    author: Author;
    /** @serialize ref=bare */
    editor: Author;
    /** @serialize ref=bare */
    readers: Author[];
  }
  /** @serializable name=Circle */
  export interface Round { radius: number }
  export interface Square { side: number }
  export type Shape = Round | Square;
  export type Event = { kind: "start"; at: number } | { kind: "stop"; why: string };
  export type Mixed = string | number | bigint | boolean | Date | string[] | Square | { label?: string };
  export type Nest = Nest[];
  export interface Scores { title: string; [player: string]: string | number }
  /** @serializable name=State namespace=urn:states */
  export type Status = "open" | "closed";
  export enum Level { Low, High }
  /** @serializable namespace=urn:levels */
  export type LevelContract = Level;
  /** @serializable namespace=urn:a&b */
  export interface Odd { "<x> y": string; "1st": number; __proto__?: string }
  /** @serializable namespace=urn:zoo subtypes=Stray */
  export class Pet { name = "" }
  /** @serializable namespace="" */
  export class Stray extends Pet { found = true }
  /** @serializable */
  export class Puppy extends Dog { weeks = 6 }
  export const cents = {
    encode: (money: Money) => ({ amount: money.cents / 100 }),
    decode: (wire: { amount: number }) => new Money(wire.amount * 100),
  };
  /** @serializable with=cents namespace=urn:money */
  export class Money { constructor(readonly cents: number) {} }
  /** @serializable subtypes=Boss */
  export abstract class Person { id = 1; name = ""; boss: Person | null = null }
  export class Boss extends Person { level = 2 }
  export interface Secretive {
    name: string;
    /** @serialize ignore */
    password?: string;
    zip?: string;
  }
  /** @serializable namespace=urn:kinds */
  export interface Profile { name: string }
  export interface Shelter {
    title: string;
    star: Animal;
    animals: (Animal | null)[];
    capacity: number | null;
    motto: string | null;
    rooms: number[][];
    opened: Date;
    access: Access;
    logo: Uint8Array;
    extra: unknown;
  }
`;

const TYPES = [
  ...["Zoo", "Department", "Account", "Kinds", "Shelter", "Profile", "Animal", "Animal[]", "Desk", "Department[]"],
  ...["Link", "Keyless", "Note", "Note[]", "Cell", "Book", "Shape", "Shape[]", "Event[]", "Mixed[]", "Nest", "Scores"],
  ...[
    "Status[]",
    "Level[]",
    "Odd",
    "Pet",
    "Money[]",
    "Secretive",
    "Person",
    "string[] | number[]",
    '(Xsd<"decimal", string> | number)[]',
    "Access",
    "Size",
    "unknown",
  ],
  ...["string", "number", "bigint", "boolean", "Date", "number[]", 'Pick<Dog, "bark" | "name">', "{ a: number }"],
  ...["Record<string, number | undefined>", "Map<number, string>", "[string, ...number[]]", "[string, number]"],
];

/** One build for every test of a file. */
export function buildFixture() {
  return run(CONTRACTS + MORE + callsFor(TYPES));
}
