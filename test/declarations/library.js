/** A package with one value for each thing that a declaration file forgets. */
export const LIBRARY = {
  "src/index.ts": `export * from "./entities.js";
export * from "./models.js";
export * from "./values.js";
`,
  "src/address.ts": `export interface Address {
  city: string;
  /** @serialize ignore */
  doorCode: string;
}
`,
  "src/codecs.ts": `export const cents = {
  encode: (amount: number) => ({ cents: amount * 100 }),
  decode: (wire: { cents: number }) => wire.cents / 100,
};
`,
  "src/mixins.ts": `export function Audited<Base extends new (...args: any[]) => object>(base: Base) {
  return class extends base {
    revision = 1;
    /** @serialize ignore */
    editorIp = "10.0.0.1";
  };
}
`,
  "src/dog.ts": `import { Animal } from "./models.js";
export class Dog extends Animal {
  barks = true;
}
`,
  "src/entities.ts": `import type { ClientConfig } from "pg";
import { Column, Entity, ManyToOne, PrimaryColumn } from "typeorm";

const secret = { type: "text", select: false } as const;

@Entity()
export class Customer {
  @PrimaryColumn("text") code = "c1";
  @Column(secret) passwordHash = "hash";
  @ManyToOne(() => Customer) parent?: Customer;
  @ManyToOne(() => Customer, { lazy: true }) referrer?: Promise<Customer>;
}

export const foreign: Pick<ClientConfig, "user" | "password"> = { user: "ann", password: "secret" };
export const customer = new Customer();
customer.parent = customer;
Object.assign(customer, { __referrer__: Object.assign(new Customer(), { code: "c2" }) });
`,
  "src/models.ts": `import type { Address } from "./address.js";
import { cents } from "./codecs.js";
import { Audited } from "./mixins.js";

/** @serializable naming=snake */
export interface Contact {
  fullName: string;
  /** @serialize ignore */
  notes: string;
  phone: {
    number: string;
    /** @serialize ignore */
    pin: string;
  };
}

export type Event =
  | { kind: "open"; token: string }
  | {
      kind: "login";
      /** @serialize ignore */
      token: string;
    };

enum Level {
  Low,
  High,
}

interface State {
  level: Level;
  /** @serialize ignore */
  draft: string;
}

export class Account<Extra> {
  id = 1;
  /** @serialize include */
  #nickname = "ann";
  #token = "secret";
  private address: Address = { city: "Oslo", doorCode: "1234" };
  private state: State = { level: Level.High, draft: "secret" };
  /** @serialize with=cents */
  balance = 2;
  constructor(
    private extra: Extra,
    /** @serialize ignore */
    public password: string,
  ) {}
  /** @serialize include */
  private get label() {
    return this.#nickname + this.check();
  }
  private check(): number {
    return this.#token.length;
  }
}

/** @serializable subtypes=Dog */
export class Animal {
  name = "Rex";
}

export class Page extends Audited(Object as new () => object) {
  title = "Home";
}

/** @serializable opt-in */
export class Session {
  /** @serialize include */
  user = "ann";
  key = "secret";
}

export interface Configured {
  shown: number;
  hidden: number;
}

class Content {
  address: Address = { city: "Oslo", doorCode: "1234" };
}

export class Vault {
  private content = new Content();
}
`,
  "src/values.ts": `import type { Address } from "./address.js";
import { Dog } from "./dog.js";
import { Account, type Animal, type Configured, type Contact, type Event, Page, Session } from "./models.js";

const address: Address = { city: "Oslo", doorCode: "1234" };

export const contact: Contact = { fullName: "Ann", notes: "secret", phone: { number: "1", pin: "secret" } };
export const events: Event[] = [{ kind: "open", token: "public" }, { kind: "login", token: "secret" }];
export const account = new Account(true, "secret");
export const generic = [new Account(address, "secret")];
export const animal: Animal = new Dog();
export const page = new Page();
export const spread = { rows: [{ ...address, floor: 2 }], session: { ...new Session() } };
export const configured: Configured = { shown: 1, hidden: 2 };
`,
};

export const CONFIG = {
  types: [
    { from: "file", name: "Configured", fields: { hidden: "ignore" } },
    { from: "package", package: "pg", name: "ClientConfig", fields: { password: "ignore" } },
  ],
};

const account = (extra) => ({
  id: 1,
  nickname: "ann",
  address: { city: "Oslo" },
  state: { level: 1 },
  balance: { cents: 200 },
  extra,
  label: "ann6",
});

/** What each exported value is written as. The last two are in src/entities.ts, the one file that needs other packages. */
export const VALUES = {
  contact: { full_name: "Ann", phone: { number: "1" } },
  events: [{ kind: "open", token: "public" }, { kind: "login" }],
  account: account(true),
  generic: [account({ city: "Oslo" })],
  animal: { $type: "Dog", name: "Rex", barks: true },
  page: { revision: 1, title: "Home" },
  spread: { rows: [{ floor: 2, city: "Oslo" }], session: { user: "ann" } },
  configured: { shown: 1 },
  foreign: { user: "ann" },
  customer: { code: "c1", parent: { code: "c1" }, referrer: { code: "c2" } },
};
