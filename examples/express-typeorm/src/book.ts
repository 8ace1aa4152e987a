import { Column, Entity, JoinTable, ManyToMany, ManyToOne, PrimaryGeneratedColumn, type Relation } from "typeorm";
import { Author } from "./author.js";
import { Tag } from "./tag.js";

/** @serializable */
@Entity()
export class Book {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column()
  title!: string;

  @ManyToOne(() => Author, (author) => author.books)
  author!: Relation<Author>;

  @ManyToMany(() => Tag, (tag) => tag.books)
  @JoinTable()
  tags!: Tag[];
}
