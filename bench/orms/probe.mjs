// Times one ORM in the Node that runs this file. Arguments: the built subject, and how many employees to load.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { race } from "../measure.mjs";

const NAMES = ["Ada Byron", "Grace Hopper", "Alan Turing", "Edsger Dijkstra", "Barbara Liskov", "Ken Thompson"];

/** Strings from a database driver are flat; those that a script has just joined are not. */
const flat = (text) => Buffer.from(text).toString();

const employee = (id) => ({
  id,
  name: flat(NAMES[id % NAMES.length]),
  email: flat(`user${id}@example.test`),
  age: 20 + (id % 45),
  active: id % 3 > 0,
  hiredAt: new Date(1.5e12 + id * 86_400_123),
  updatedAt: new Date(1.7e12 + id * 61_001),
});

/** Where the loop closes, we write `"department":{"id":1}` and MikroORM writes `"department":1`. */
const parsed = (json) => JSON.parse(json, (key, value) => (key === "department" ? (value.id ?? value) : value));

const [subject, size] = process.argv.slice(2);
const { load, write, copy } = await import(pathToFileURL(subject));
const department = await load(Array.from({ length: Number(size) }, (_, index) => employee(index + 1)));

assert.equal(parsed(write(department)).staff.length, Number(size));
assert.deepEqual(parsed(write(department)), parsed(JSON.stringify(department)));
assert.equal(JSON.stringify(copy(department)), write(department));

const contenders = {
  stringify: () => write(department),
  ownJson: () => JSON.stringify(department),
  toPlain: () => copy(department),
  ownCopy: () => department.toJSON(),
};
console.log(JSON.stringify(race(contenders, { rounds: 15 })));
