import { describe, expect, it } from "vitest";
import { diagnose } from "../support/compile.js";

const decorators = { experimentalDecorators: true, useDefineForClassFields: false };

describe("a type that could only be read wrongly", () => {
  const errors = diagnose(
    `import { parse, stringify } from "cyclesafe";
    import { Collection, Entity, ManyToOne, OneToMany, PrimaryKey, Property, type Ref } from "@mikro-orm/core";
    import type { ObjectId } from "bson";
    class Price { cents = 0; toJSON() { return this.cents / 100; } }
    class Itself { id = 0; toJSON() { return this; } }
    class Registry extends Map<string, number> {}
    interface Values extends Array<number> {}
    @Entity() class Author { @PrimaryKey() id!: number; @OneToMany(() => Book, "author") books = new Collection<Book>(this); }
    @Entity() class Book { @PrimaryKey() id!: number; @ManyToOne(() => Shelf) author!: Ref<Shelf>; }
    @Entity() class Shelf { @PrimaryKey() id!: number; @Property({ hidden: true }) code!: string; }
    interface Loan { /** @serialize ref */ shelf: Shelf }
    interface Shown { /** @serialize output-only */ price: Price }
    parse<{ lines: { price: Price }[] }>("");
    parse<{ _id: ObjectId }>("");
    parse<Registry>("");
    parse<Author>("");
    parse<Book>("");
    parse<Loan>("");
    parse<Pick<Shelf, "id" | "code">>("");
    parse<[Itself, Values, Shelf, Shown, URL, Buffer]>("");
    stringify(new Price());`,
    { compilerOptions: decorators },
  );

  it("is a compile error at the call, which names the way to it", () => {
    expect(errors.map(({ code, at, message }) => [code, at, message.split(":")[0].replace(/^\{.*\}/, "T")])).toEqual([
      [95125, "{ lines: { price: Price }[] }", expect.stringMatching(/lines\[\].*price cannot be read/)],
      [95125, "{ _id: ObjectId }", expect.stringMatching(/_id cannot be read/)],
      [95127, "Registry", "Registry cannot be read"],
      [95126, "Author", "Author cannot be read"],
      [95126, "Book", "Book cannot be read"],
      [95126, "Loan", "Loan.shelf cannot be read"],
      [95129, 'Pick<Shelf, "id" | "code">', expect.stringMatching(/code is picked, but its ORM hides it/)],
    ]);
  });
});
