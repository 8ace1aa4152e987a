import "reflect-metadata";
import { Exclude } from "class-transformer";
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn, type Relation } from "typeorm";

/** @serializable */
@Entity()
export class Department {
  @PrimaryGeneratedColumn() id!: number;
  @Column("text") name!: string;
  @OneToMany(() => Employee, (employee) => employee.department) staff!: Relation<Employee[]>;
}

/** @serializable */
@Entity()
export class Employee {
  @PrimaryGeneratedColumn() id!: number;
  @Column("text") name!: string;
  @Column("text") email!: string;
  @Column("text") title!: string;
  @Column("integer") age!: number;
  @Column("boolean") active!: boolean;
  @Column("datetime") hiredAt?: Date;
  @Column("datetime") updatedAt?: Date;
  @Exclude() @Column("text", { select: false }) passwordHash!: string;
  @ManyToOne(() => Department, (department) => department.staff) department!: Relation<Department>;
}

const NAMES = ["Ada", "Grace", "Alan", "Edsger", "Barbara", "Ken"];

/** Gives the first so many employees, as TypeORM loads them: with their Dates, or without. */
export async function loadEmployees(count: number, hasDates: boolean): Promise<Employee[]> {
  const database = new DataSource({ type: "sqljs", entities: [Department, Employee], synchronize: true });
  const employees = (await database.initialize()).getRepository(Employee);
  await employees.insert(
    Array.from({ length: count }, (_, at) => ({
      name: `${NAMES[at % NAMES.length]} Example`,
      email: `user${at}@example.test`,
      title: at % 4 === 0 ? "Staff engineer" : "Engineer",
      age: 20 + (at % 45),
      active: at % 3 > 0,
      hiredAt: new Date(1.5e12 + at * 86_400_123),
      updatedAt: new Date(1.7e12 + at * 61_001),
      passwordHash: "secret",
    })),
  );
  const select = { id: true, name: true, email: true, title: true, age: true, active: true };
  const loaded = await employees.find(hasDates ? {} : { select });
  await database.destroy();
  return loaded;
}
