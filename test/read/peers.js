import { compileTypes } from "./support.js";

export const JSON_NET_FORMS = ["objects", "all", "type-names", "wcf-dates"];
export const JACKSON_FORMS = ["sequence", "property"];

/** The types that the programs in test/interop declare too, and the graph that they write. */
export function compileShop() {
  const { as, Department, Employee, Manager } = compileTypes(
    `enum Level { Junior, Senior }
    export class Department { id!: number; name!: string; staff!: Employee[]; roles!: Map<string, Employee> }
    /** @serializable subtypes=Manager */
    export class Employee {
      id!: bigint;
      name!: string;
      level!: Level;
      hired!: Date;
      left!: Date | null;
      photo?: Uint8Array;
      department!: Department;
      mentor?: Employee;
    }
    export class Manager extends Employee { bonus!: number; reports!: Employee[] }`,
    { Department: "Department" },
  );
  const department = Object.assign(new Department(), { id: 1, name: 'R&D "Zoë" 😀' });
  const ada = Object.assign(new Manager(), {
    ...{ id: 9007199254740993n, name: "Ada", level: 1, hired: new Date("2020-02-29T12:00:00.123Z"), left: null },
    ...{ photo: Uint8Array.of(0, 251, 255), department, bonus: 0.1 },
  });
  const bob = Object.assign(new Employee(), {
    ...{ id: -(2n ** 63n), name: "Bob", level: 0, hired: new Date("2021-07-01T08:30:00Z") },
    ...{ left: new Date("2026-01-31T12:00:00Z"), department, mentor: ada },
  });
  ada.reports = [bob];
  Object.assign(department, { staff: [ada, bob], roles: new Map([["lead", ada]]) });
  return { ...as.Department, department };
}
