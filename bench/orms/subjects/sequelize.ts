import { stringify, toPlain } from "cyclesafe";
import { DataTypes, Model, Sequelize } from "sequelize";

class Department extends Model {
  declare id: number;
  declare name: string;
  declare staff?: Employee[];
}

class Employee extends Model {
  declare id: number;
  declare name: string;
  declare email: string;
  declare age: number;
  declare active: boolean;
  declare hiredAt: Date;
  declare updatedAt: Date;
  declare departmentId: number;
  declare department?: Department;
}

const { BOOLEAN, DATE, INTEGER, TEXT } = DataTypes;
const options = { sequelize: new Sequelize({ dialect: "postgres" }), timestamps: false };
Department.init({ name: TEXT }, options);
Employee.init({ name: TEXT, email: TEXT, age: INTEGER, active: BOOLEAN, hiredAt: DATE, updatedAt: DATE }, options);
Department.hasMany(Employee, { as: "staff", foreignKey: "departmentId" });
Employee.belongsTo(Department, { as: "department", foreignKey: "departmentId" });

export const write = (department: Department) => stringify(department);
export const copy = (department: Department) => toPlain(department);

/** Builds the instances as a query builds its result, which takes no server. */
export function load(rows: object[]) {
  const staff = rows.map((row) => ({ ...row, departmentId: 1 }));
  return Department.build({ id: 1, name: "Engineering", staff }, { raw: true, isNewRecord: false, include: "staff" });
}
