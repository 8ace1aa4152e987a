import { expect, it } from "vitest";
import { run } from "../support/compile.js";

// TypeORM's `save` gives the plain object that it was handed, typed as `Given & Entity`.
const app = run(
  `
  import { Exclude, Expose, Transform } from "class-transformer";
  import { stringify } from "cyclesafe";
  import { Column, Entity, type Repository } from "typeorm";

  /** @serializable opt-in naming=snake */
  export class User {
    /** @serialize include */
    fullName = "";
    pin = "";
  }
  /** @serializable */
  @Exclude()
  export class Account {
    @Expose() fullName = "";
    pin = "";
  }
  const Secret = (): PropertyDecorator => Exclude();
  const unselected = JSON.parse('{ "select": false }') as object;
  /** @serializable */
  @Entity()
  export class Member {
    @Transform(({ value }) => value.toUpperCase()) fullName: string = "";
    @Column("text", unselected) pin = "";
    @Secret() invitedBy = "";
  }
  class Dto {
    fullName = "";
    pin = "";
    invitedBy = "";
  }
  const given: Dto = { fullName: "Ann", pin: "secret", invitedBy: "Bob" };
  const repository = { save: async (value: unknown) => value };
  const [users, accounts] = [repository as Repository<User>, repository as Repository<Account>];

  export async function fromLiteral() {
    const saved = await users.save({ fullName: "Ann", pin: "secret", invitedBy: "Bob" });
    return [stringify(saved), JSON.stringify(saved)];
  }
  export async function fromDto() {
    const saved = await users.save(given);
    return [stringify(saved), JSON.stringify(saved), stringify(saved as User & Dto)];
  }
  export async function hiddenAtRunTime() {
    const members = repository as Repository<Member>;
    const [saved, literal] = [await members.save(given), await members.save({ ...given })];
    return [stringify(saved), JSON.stringify(saved), stringify(literal), JSON.stringify(literal)];
  }
  export async function excluded() {
    const saved = await accounts.save(given);
    return [stringify(saved), JSON.stringify(saved)];
  }
  `,
  { config: { guard: true }, compilerOptions: { experimentalDecorators: true } },
);

it.each([
  ["opt-in and naming hold for what was saved from a literal", "fromLiteral", { full_name: "Ann", invitedBy: "Bob" }],
  ["opt-in and naming hold for what was saved from a DTO", "fromDto", { full_name: "Ann", invitedBy: "Bob" }],
  [
    "a class's @Exclude() holds for the members that it shares with a DTO",
    "excluded",
    { fullName: "Ann", invitedBy: "Bob" },
  ],
  ["what the entity hides or masks only at run time holds too", "hiddenAtRunTime", { fullName: "ANN" }],
])("%s", async (_, name, expected) => {
  for (const text of await app[name]()) expect(JSON.parse(text)).toEqual(expected);
});
