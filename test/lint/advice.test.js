// Following the last sentence of a report has to end the reports at its place.
import { beforeAll, describe, expect, test } from "vitest";
import { lintable } from "./support.js";

const ENTITIES = `import { Column, Entity, ManyToOne, OneToMany } from "typeorm";
@Entity() export class Cook {
  @Column() name!: string;
  @Column() password!: string;
}
@Entity() export class Course { @OneToMany(() => Dish, (dish) => dish.course) dishes!: Dish[]; }
@Entity() export class Menu { @OneToMany(() => Dish, (dish) => dish.menu) dishes!: Dish[]; }
@Entity() export class Dish {
  @ManyToOne(() => Course, (course) => course.dishes) course!: Course;
  @ManyToOne(() => Menu, (menu) => menu.dishes) menu!: Menu;
}
export interface Row {
  passwordHash: string;
}`;
const ROUTES = `import type { Response } from "express";
import type { Repository } from "typeorm";
import type { Cook, Course, Dish, Row } from "./entities";
declare const res: Response, cooks: Repository<Cook>, courses: Repository<Course>, dish: Dish, course: Course, row: Row;
export const list = async () => res.json(await cooks.find());
export const saved = async (password: string) => res.json(await cooks.save({ name: "a", password }));
export const plain = () => res.json(row);
export const loaded = async () => res.json(await courses.find({ relations: { dishes: true } }));
export const twoRelations = () => res.json(dish);
export const oneRelation = () => res.json(course);`;
const files = { "src/entities.ts": ENTITIES, "src/routes.ts": ROUTES };

function messageOf(project, name) {
  const line = ROUTES.split("\n").findIndex((text) => text.includes(`const ${name} `)) + 1;
  return project.lint("src/routes.ts").find((message) => message.line === line)?.message;
}

/** Puts each tag that the message names above the line that it names. */
function followed(message) {
  const lines = ENTITIES.split("\n");
  for (const [, tag, line] of message.matchAll(/(@serializable|@serialize ignore)`? \(src\/entities\.ts:(\d+)\)/g))
    lines[line - 1] = `/** ${tag} */\n${lines[line - 1]}`;
  return { ...files, "src/entities.ts": lines.join("\n") };
}

describe.each([false, true])("with guard: %s", (guard) => {
  let project;
  beforeAll(() => {
    project = lintable(files, { config: { guard } });
  });

  test.each(["list", "saved", "plain", "twoRelations"])("the tags that %s is told to add are enough", (name) => {
    const message = messageOf(project, name);
    const config = { guard: guard || message.includes('"guard": true') };
    expect(messageOf(lintable(followed(message), { config }), name)).toBeUndefined();
  });

  test("a secret's report says where it was loaded", () => {
    expect(messageOf(project, "list")).toContain(
      "sends Cook → password. It is loaded by cooks.find() at src/routes.ts:5.",
    );
  });

  test("the place for a tag is the entity, and not the literal that was saved", () => {
    expect(messageOf(project, "saved")).toMatch(/@serialize ignore`? \(src\/entities\.ts:4\)/);
  });

  test("a tree from a query is not said to throw, nor told to drop what it loads", () => {
    expect(messageOf(project, "loaded")).not.toMatch(/throw|without/);
  });

  test("leaving out a relation is advised only if no other would be reported next", () => {
    expect(messageOf(project, "twoRelations")).not.toContain("without");
    expect(messageOf(project, "oneRelation")).toContain("send a view without `dishes`");
  });
});
