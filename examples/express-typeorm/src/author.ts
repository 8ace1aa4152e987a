import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from "typeorm";
import { Book } from "./book.js";

/** @serializable */
@Entity()
export class Author {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column()
  name!: string;

  @Column({ select: false })
  passwordHash!: string;

  @OneToMany(() => Book, (book) => book.author, { cascade: true })
  books!: Book[];
}
