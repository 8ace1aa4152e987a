import { expect, it } from "vitest";
import { diagnose } from "../support/compile.js";

const HEAD = `
  import { toPlain, type Plain } from "cyclesafe";
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const same = <A, B>(proof: Same<A, B>) => proof;
  interface Department { id: number; name: string; opened: Date; staff: Employee[] }
  interface Employee { id: number; name: string; nickname: string | null; department: Department }
  declare const department: Department;
`;

it("types each kind of value as it is written", () => {
  expect(
    diagnose(`${HEAD}
      class Money { cents = 0; toJSON() { return "1.00"; } }
      class Account { id = 1; readonly since = new Date(); close() {} note: string | undefined }
      type Json = string | number | null | Json[] | { [key: string]: Json };
      same<Plain<{ at: Date; n: bigint; data: Buffer }>, { at: string; n: string; data: string }>(true);
      same<Plain<{ at: Date; n: bigint }, { dates: "native" }>, { at: Date; n: bigint }>(true);
      same<Plain<Set<Date>>, string[]>(true);
      same<Plain<Map<string, Date>>, Record<string, string>>(true);
      same<Plain<Map<Date, number>>, [string, number][]>(true);
      same<Plain<readonly [Date, 1]>, [string, 1]>(true);
      same<Plain<(number | undefined)[]>, (number | null)[]>(true);
      same<Plain<Record<string, Date>>, { [key: string]: string }>(true);
      same<Plain<{ price: Money; url: URL }>, { price: string; url: string }>(true);
      same<Plain<Account>, { id: number; since: string; note?: string }>(true);
      same<Plain<{ books: Promise<string[]> }>, { books?: string[] }>(true);
      same<Plain<{ a: { b: { c: Date } | null } }>, { a: { b: { c: string } | null } }>(true);
      same<Plain<{ meta: unknown }>, { meta: unknown }>(true);
      same<keyof Plain<Error>, "name" | "message" | "cause">(true);
      export const json: Plain<Json> = [{ a: [1] }];
    `),
  ).toEqual([]);
});

it("makes optional exactly what a cut can take away", () => {
  expect(
    diagnose(`${HEAD}
      const plain = toPlain(department);
      const [employee] = plain.staff;
      same<typeof plain.opened, string>(true);
      same<typeof employee.name, string>(true);
      // @ts-expect-error a repeated employee has no looping fields
      employee.department.id;
      same<NonNullable<typeof employee.department>["name"], string | undefined>(true);

      interface Link { label: string; next?: Link }
      export const ring: Plain<Link> = { label: "a", next: "[Circular]" };

      const flat = toPlain(department, { relations: "none" });
      same<typeof flat.name, string>(true);
      // @ts-expect-error the relation may be gone
      flat.staff.length;
      const native = toPlain<Pick<Department, "opened">>(department, { dates: "native" });
      same<typeof native, { opened: Date }>(true);
    `),
  ).toEqual([]);
});

it("lets a class use it in its own toJSON", () => {
  expect(
    diagnose(`${HEAD}
      class User { id = 1; born = new Date(); toJSON() { return { ...toPlain<Omit<User, "toJSON">>(this), kind: "user" }; } }
      class Note { id = 1; toJSON(): unknown { return toPlain(this); } }
      export const born: string = toPlain(new User()).born;
      export const note: unknown = toPlain(new Note());
    `),
  ).toEqual([]);
});

it("stays within the compiler's limits on 200 related entities", () => {
  const entities = Array.from(
    { length: 200 },
    (_, n) =>
      `interface E${n} { id: number; f${n}: Date; a: E${(n + 1) % 200}; b: E${(n * 7) % 200}[]; c?: E${(n * 13 + 5) % 200} }`,
  );
  expect(
    diagnose(`${HEAD} ${entities.join("\n")}
      declare const entity: E3;
      export const deep: string | undefined = toPlain(entity).a.b?.[0]?.f28;
      export const whole: Plain<E3> = toPlain(entity);
    `),
  ).toEqual([]);
});
