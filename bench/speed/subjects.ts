import "reflect-metadata";
import { Exclude } from "class-transformer";
import { stringify, stringifyStream, toPlain } from "cyclesafe";
import * as orm from "typeorm";
import typia from "typia";

interface Person {
  id: number;
  name: string;
  email: string;
  age: number;
  active: boolean;
  title: string;
}
interface Times {
  hiredAt?: Date;
  updatedAt?: Date;
}
interface Scores {
  salary: number;
  rating: number;
  latitude: number;
  longitude: number;
}
interface Prose {
  biography: string;
}

interface Department<Extra> {
  id: number;
  name: string;
  staff: (Person & Extra & { department: Department<Extra> })[];
}

/** What `key` makes of a department. Serializers that cannot take a loop are given this. */
interface LoopFree<Extra> {
  id: number;
  name: string;
  staff: (Person & Extra & { department: { id: number } })[];
}

interface Book {
  id: number;
  title: string;
  tags: Tag[];
}
interface Tag {
  id: number;
  label: string;
  books: Book[];
}

export const ours = {
  plain: (value: Department<Times>): string => stringify(value),
  dates: (value: Department<Times>): string => stringify(value),
  floats: (value: Department<Scores>): string => stringify(value),
  prose: (value: Department<Prose>): string => stringify(value),
  article: (value: Department<Prose>): string => stringify(value),
  untyped: (value: Department<{ settings: unknown }>): string => stringify(value),
  shortened: (value: Department<unknown>): string => stringify(value, { relations: 2 }),
  preserved: (value: Department<unknown>): string => stringify(value, { cycles: "preserve" }),
  preservedDates: (value: Department<Times>): string => stringify(value, { cycles: "preserve" }),
  books: (value: Book[]): string => stringify(value),
  entity: (value: DepartmentEntity): string => stringify(value),
  view: (value: DepartmentEntity): unknown => toPlain<DepartmentView>(value),
  stream: (value: Department<Times>): ReadableStream<Uint8Array> => stringifyStream(value),
  rows: (rows: Iterable<Person & Times> | AsyncIterable<Person & Times>): ReadableStream<Uint8Array> =>
    stringifyStream(rows),
};

export const typias = {
  plain: typia.json.createStringify<LoopFree<Times>>(),
  dates: typia.json.createStringify<LoopFree<Times>>(),
  floats: typia.json.createStringify<LoopFree<Scores>>(),
  article: typia.json.createStringify<LoopFree<Prose>>(),
  prose: typia.json.createStringify<LoopFree<Prose>>(),
};

/** @serializable */
@orm.Entity()
export class DepartmentEntity {
  @orm.PrimaryColumn("int") id!: number;
  @orm.Column("text") name!: string;
  @orm.OneToMany(() => EmployeeEntity, (employee) => employee.department, { cascade: true }) staff!: EmployeeEntity[];
}

@orm.Entity()
export class EmployeeEntity {
  @orm.PrimaryColumn("int") id!: number;
  @orm.Column("text") name!: string;
  @orm.Column("text") email!: string;
  @orm.Column("int") age!: number;
  @orm.Column("boolean") active!: boolean;
  @orm.Column("text") title!: string;
  @orm.Column("datetime") hiredAt!: Date;
  @orm.Column("datetime") updatedAt!: Date;
  @orm.ManyToOne(() => DepartmentEntity, (department) => department.staff) department!: DepartmentEntity;
}

/** For class-transformer alone: on the entity, these decorators would take the fields out of our other cases too. */
export class ExcludingEmployee {
  @Exclude() email!: string;
  @Exclude() updatedAt!: Date;
  @Exclude() department!: DepartmentEntity;
}

/** The same fields that class-transformer is told to keep. */
interface DepartmentView extends Pick<DepartmentEntity, "id" | "name"> {
  staff: Omit<EmployeeEntity, "email" | "updatedAt" | "department">[];
}
