import { stringify, toPlain } from "cyclesafe";
import { type HydratedDocument, model, Schema, Types } from "mongoose";

interface Department {
  name: string;
  staff: HydratedDocument<Employee>[];
}

interface Employee {
  name: string;
  email: string;
  age: number;
  active: boolean;
  hiredAt: Date;
  updatedAt: Date;
  department: Types.ObjectId;
}

const Departments = model(
  "Department",
  new Schema<Department>({ name: String, staff: [{ type: Schema.Types.ObjectId, ref: "Employee" }] }),
);
model(
  "Employee",
  new Schema<Employee>({
    name: String,
    email: String,
    age: Number,
    active: Boolean,
    hiredAt: Date,
    updatedAt: Date,
    department: { type: Schema.Types.ObjectId, ref: "Department" },
  }),
);

export const write = (department: HydratedDocument<Department>) => stringify(department);
export const copy = (department: HydratedDocument<Department>) => toPlain(department);

/** Builds the documents as a query with `populate` builds its result, which takes no server. */
export function load(rows: { id: number }[]) {
  const department = new Types.ObjectId();
  const staff = rows.map(({ id, ...row }) => ({ _id: Types.ObjectId.createFromTime(id), ...row, department }));
  return Departments.hydrate({ _id: department, name: "Engineering", staff }, null, { hydratedPopulatedDocs: true });
}
