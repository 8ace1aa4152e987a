import { Collection, Entity, ManyToOne, MikroORM, OneToMany, PrimaryKey, Property } from "@mikro-orm/libsql";
import { stringify, toPlain } from "cyclesafe";

@Entity()
class Department {
  @PrimaryKey({ type: "number" }) id!: number;
  @Property({ type: "string" }) name!: string;
  @OneToMany(() => Employee, "department") staff = new Collection<Employee>(this);
}

@Entity()
class Employee {
  @PrimaryKey({ type: "number" }) id!: number;
  @Property({ type: "string" }) name!: string;
  @Property({ type: "string" }) email!: string;
  @Property({ type: "number" }) age!: number;
  @Property({ type: "boolean" }) active!: boolean;
  @Property({ type: "Date" }) hiredAt!: Date;
  @Property({ type: "Date" }) updatedAt!: Date;
  @ManyToOne(() => Department) department!: Department;
}

export const write = (department: Department) => stringify(department);
export const copy = (department: Department) => toPlain(department);

export async function load(rows: Omit<Employee, "department">[]) {
  const orm = await MikroORM.init({ entities: [Department, Employee], dbName: ":memory:" });
  await orm.schema.createSchema();
  await orm.em.fork().insert(Department, { id: 1, name: "Engineering" });
  await orm.em.fork().insertMany(
    Employee,
    rows.map((row) => ({ ...row, department: 1 })),
  );
  const department = await orm.em.fork().findOneOrFail(Department, 1, { populate: ["staff"] });
  await orm.close();
  return department;
}
