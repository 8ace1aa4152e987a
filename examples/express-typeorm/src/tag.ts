import { Entity, ManyToMany, PrimaryColumn } from "typeorm";
import { Book } from "./book.js";

@Entity()
export class Tag {
  @PrimaryColumn()
  name!: string;

  @ManyToMany(() => Book, (book) => book.tags)
  books!: Book[];
}
