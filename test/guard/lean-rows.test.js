import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { run } from "../support/compile.js";

const { Types } = createRequire(import.meta.url)("mongoose");

// The interfaces leave out what the schemas hide, as those of many apps do.
const app = run(
  `
  import { stringify } from "cyclesafe";
  import { model, Schema, type Types } from "mongoose";

  const hidden = { type: String, select: false };
  interface Visit { kind?: string }
  interface User {
    name: string;
    code?: string;
    /** @serialize ignore */
    note?: string;
    visits?: Visit[];
  }
  interface Team {
    /** @serialize ignore */
    note?: string;
    lead: Types.ObjectId;
  }

  const visit = new Schema({ token: hidden }, { _id: false, discriminatorKey: "kind" });
  const user = new Schema({ name: String, password: hidden, visits: [visit] });
  user.path<Schema.Types.DocumentArray>("visits").discriminator("Login", new Schema({ ip: hidden }, { _id: false }));
  export const Users = model<User>("LeanUser", user as any);
  Users.discriminator("LeanAdmin", new Schema({ otp: hidden, code: hidden }), "admin");
  Users.discriminator("LeanGuest", new Schema({ otp: String, code: String }), "guest");
  export const Teams = model<Team>("LeanTeam", new Schema({ lead: { type: Schema.Types.ObjectId, ref: "LeanUser" } }) as any);

  interface Card { label?: string }
  interface Wallet {
    /** @serialize ignore */
    note?: string;
    cards: Card[];
  }
  const card = new Schema({ label: String, number: hidden }, { _id: false });
  export const Wallets = model<Wallet>("LeanWallet", new Schema({ pin: hidden, cards: [card] }) as any);

  export const send = {
    users: [(rows: User[]) => JSON.stringify(rows), (rows: User[]) => Response.json(rows).text()],
    teams: [(rows: Team[]) => JSON.stringify(rows), (rows: Team[]) => Response.json(rows).text()],
    wallets: [(rows: Wallet[]) => JSON.stringify(rows), (rows: Wallet[]) => Response.json(rows).text()],
  };
  export const declaredOnly = (rows: User[]) => stringify(rows);
  `,
  { config: { guard: true } },
);

const withoutSecrets = (rows) => JSON.parse(JSON.stringify(rows), (_, one) => (one === "secret" ? undefined : one));

const admin = { name: "Ann", __t: "admin", otp: "secret", code: "secret" };
const guest = { name: "Bob", __t: "guest", otp: "public", code: "public" };

describe("a guarded lean row loses what its schema hides, and nothing else", () => {
  it.each([
    ["a path that its type leaves out", "wallets", [{ cards: [], pin: "secret", colour: "red" }]],
    ["such a path of a subdocument", "wallets", [{ cards: [{ label: "a", number: "secret", colour: "red" }] }]],
    ["such a path of a populated row", "teams", [{ lead: { name: "Ann", password: "secret", age: 3 } }]],
    ["an id that is not populated", "teams", [{ lead: new Types.ObjectId() }]],
    ["the paths of its own discriminator", "users", [guest, guest, guest, admin, guest]],
    ["those of a populated row's discriminator", "teams", [{ lead: guest }, { lead: guest }, { lead: admin }]],
    [
      "those of an embedded one",
      "users",
      [{ name: "Ann", visits: [{ kind: "Login", ip: "secret", token: "secret" }] }],
    ],
    ["the base's paths, under an unknown discriminator", "users", [{ name: "Cy", __t: "other", password: "secret" }]],
  ])("%s", async (_, type, rows) => {
    // Plans take over once the same keys have come twice.
    for (let round = 0; round < 3; round++) {
      for (const send of app.send[type]) expect(JSON.parse(await send(rows))).toEqual(withoutSecrets(rows));
    }
  });
});

it("a document follows its own discriminator, as in Mongoose's JSON", async () => {
  const documents = [guest, admin, guest].map((row) => app.Users.hydrate(row));
  for (const send of app.send.users) expect(JSON.parse(await send(documents))).toEqual(withoutSecrets(documents));
});

it("a view keeps its extra keys, although its class hides all that it does not expose", () => {
  const { sendView } = run(
    `
    import { Exclude, Expose } from "class-transformer";
    /** @serializable */
    @Exclude()
    export class Account { @Expose() id = 0; @Expose() name = ""; }
    type View = Pick<Account, "id"> & {
      /** @serialize ignore */
      note?: string;
    };
    export const sendView = (view: View) => JSON.stringify(view);
    `,
    { config: { guard: true }, compilerOptions: { experimentalDecorators: true } },
  );
  expect(JSON.parse(sendView({ id: 1, count: 2, note: "secret" }))).toEqual({ id: 1, count: 2 });
});

it("stringify leaves out a declared field only in the rows whose discriminator hides it", () => {
  expect(JSON.parse(app.declaredOnly([guest, admin, guest]))).toEqual([
    { name: "Bob", code: "public" },
    { name: "Ann" },
    { name: "Bob", code: "public" },
  ]);
});
