// A NestJS and Express app of 200 entities in 1,000 files, for bench/lint.mjs.
import { createProject } from "../test/support/project.js";

const ENTITIES = 200;
const STEPS = [1, 7];

const after = (index, step) => (index + step + ENTITIES) % ENTITIES;

function relations(index, step) {
  const [parent, child] = [`Item${after(index, step)}`, `Item${after(index, -step)}`];
  return `  @ManyToOne(() => ${parent}, (other) => other.parts${step}) whole${step}!: Relation<${parent}>;
  @OneToMany(() => ${child}, (other) => other.whole${step}) parts${step}!: Relation<${child}>[];`;
}

/** Every entity has two parents and two lists of children, so all of them form one loop. Every other one is tagged. */
function entity(index) {
  const imports = STEPS.flatMap((step) => [after(index, step), after(index, -step)]);
  return `import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn, type Relation } from "typeorm";
${imports.map((other) => `import { Item${other} } from "../item${other}/entity";`).join("\n")}

${index % 2 === 0 ? "/** @serializable */" : ""}
@Entity()
export class Item${index} {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column({ nullable: true }) note?: string;
  @Column() price!: number;
  @Column() createdAt!: Date;
  @Column({ select: false }) secret!: string;
${STEPS.map((step) => relations(index, step)).join("\n")}
}
`;
}

const view = (index) => `import type { Item${index} } from "./entity";

export interface View${index} { id: number; name: string; note?: string; whole: { id: number }; parts: number[] }
export interface Draft${index} { name: string; price: number }

export function toView(item: Item${index}): View${index} {
  const { id, name, note } = item;
  return { id, name, note, whole: { id: item.whole1.id }, parts: item.parts1.map((part) => part.id) };
}
`;

const service = (index) => `import { Injectable, NotFoundException } from "@nestjs/common";
import type { Repository } from "typeorm";
import type { Item${index} } from "./entity";
import type { Draft${index} } from "./view";

@Injectable()
export class Service${index} {
  constructor(private readonly items: Repository<Item${index}>) {}

  list(page: number) {
    return this.items.find({ skip: page * 20, take: 20, relations: { whole1: true } });
  }

  async get(id: number) {
    const item = await this.items.findOneBy({ id });
    if (!item) throw new NotFoundException(\`No item \${id}\`);
    return item;
  }

  async update(id: number, draft: Draft${index}) {
    const item = await this.get(id);
    item.name = draft.name.trim();
    item.price = Math.round(draft.price);
    return this.items.save(item);
  }
}
`;

const controller = (index) => `import { Body, Controller, Get, Param, Put, Query } from "@nestjs/common";
import { Service${index} } from "./service";
import { type Draft${index}, toView } from "./view";

@Controller("item${index}")
export class Controller${index} {
  constructor(private readonly service: Service${index}) {}

  @Get()
  async list(@Query("page") page: number) {
    return { page, rows: (await this.service.list(page)).map(toView) };
  }

  @Get(":id")
  async get(@Param("id") id: number) {
    return toView(await this.service.get(id));
  }

  @Put(":id")
  update(@Param("id") id: number, @Body() draft: Draft${index}) {
    return this.service.update(id, draft);
  }
}
`;

const routes = (index) => `import { type Response, Router } from "express";
import type { Service${index} } from "./service";
import { toView } from "./view";

const ok = <T>(res: Response, data: T) => res.status(200).json({ data });

export function routes(service: Service${index}) {
  return Router()
    .get("/", async (_req, res) => {
      ok(res, (await service.list(0)).map(toView));
    })
    .get("/:id", async (req, res) => {
      const item = await service.get(Number(req.params.id));
      res.setHeader("etag", JSON.stringify([item.id, item.createdAt]));
      res.json(toView(item));
    });
}
`;

export function generateProject() {
  const kinds = Object.entries({ entity, view, service, controller, routes });
  const files = Array.from({ length: ENTITIES }, (_, index) =>
    kinds.map(([name, text]) => [`src/item${index}/${name}.ts`, text(index)]),
  );
  return createProject(Object.fromEntries(files.flat()), { compilerOptions: { experimentalDecorators: true } });
}
