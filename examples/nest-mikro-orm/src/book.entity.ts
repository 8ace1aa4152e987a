import { Entity, ManyToOne, PrimaryKey, Property, type Ref } from "@mikro-orm/core";
import { Author } from "./author.entity";

/** @serializable */
@Entity()
export class Book {
  @PrimaryKey()
  id!: number;

  @Property()
  title!: string;

  @Property({ type: "bigint" })
  copiesSold!: bigint;

  /** @serialize ignore */
  @Property()
  royaltyPercent!: number;

  @ManyToOne(() => Author, { ref: true })
  author!: Ref<Author>;
}
