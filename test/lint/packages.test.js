import { test } from "vitest";
import { expectMarks, lintable, ts } from "./support.js";

const TYPEORM = `import { Column, Entity as Table, ManyToOne, OneToMany, type Relation } from "typeorm";
@Table() export class Author {
  @Column() name!: string;
  @OneToMany(() => Book, (book) => book.author) books!: Relation<Book>[];
}
@Table() export class Book { @ManyToOne(() => Author, (author) => author.books) author!: Author; }
@Table() export class Login { @Column({ select: false }) password!: string; }
export class Card { name!: string; }`;
const MIKRO_ORM = `import { Collection, Entity, OneToMany } from "@mikro-orm/core";
@Entity() export class Artist { @OneToMany(() => Artist, "teacher") pupils: Collection<Artist> = new Collection<Artist>(this); }`;

/** What the compiler makes of the source, installed as a package. */
function installed(name, source, module) {
  const compilerOptions = { module, target: "es2022", experimentalDecorators: true, useDefineForClassFields: false };
  const home = `node_modules/${name}`;
  return {
    [`${home}/package.json`]: { name, types: "index.d.ts" },
    [`${home}/index.d.ts`]: ts.transpileDeclaration(source, { compilerOptions }).outputText,
    ...(module && { [`${home}/index.js`]: ts.transpileModule(source, { compilerOptions }).outputText }),
  };
}

const USES = `declare function make<T>(): T;
import * as common from "built-as-commonjs";
import * as module from "built-as-module";
import * as types from "only-types";
import { Artist } from "only-mikro-types";
JSON.stringify(make<common.Author>()); // entity:loop
JSON.stringify(make<common.Login>()); // secret:hidden
JSON.stringify(make<common.Card>());
JSON.stringify(make<module.Book>()); // entity:loop
JSON.stringify({ ...make<module.Login>() }); // secret:hidden
JSON.stringify(make<types.Author>()); // entity:loop
JSON.stringify(make<types.Card>());
JSON.stringify(new Artist()); // entity:wholeEntity`;

const ROUTES = `import { Controller, Get } from "@nestjs/common";
/** @serializable */
class Tree { parent?: Tree; children: Tree[] = [] }
@Controller() export class Routes {
  @Get() tree() { return new Tree(); } // cyclic:wayBack
}`;

test("entities of another package, and an interceptor that another file registers for all routes", () => {
  const project = lintable({
    ...installed("built-as-commonjs", TYPEORM, "commonjs"),
    ...installed("built-as-module", TYPEORM, "esnext"),
    ...installed("only-types", TYPEORM),
    ...installed("only-mikro-types", MIKRO_ORM),
    "src/uses.ts": USES,
    "src/routes.ts": ROUTES,
    "src/module.ts": `import { ClassSerializerInterceptor } from "@nestjs/common";
      import { APP_INTERCEPTOR } from "@nestjs/core";
      export const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];`,
  });
  expectMarks(project, "src/uses.ts");
  expectMarks(project, "src/routes.ts");
});
