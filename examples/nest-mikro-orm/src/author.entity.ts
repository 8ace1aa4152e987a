import { Collection, Entity, OneToMany, PrimaryKey, Property } from "@mikro-orm/core";
import { Book } from "./book.entity";

/** @serializable */
@Entity()
export class Author {
  @PrimaryKey()
  id!: number;

  @Property()
  name!: string;

  @Property({ hidden: true })
  passwordHash!: string;

  @OneToMany(() => Book, (book) => book.author)
  books = new Collection<Book>(this);
}
