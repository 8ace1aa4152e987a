import { expect, it } from "vitest";
import { PLUGIN, writeFiles } from "../support/project.js";
import { sh } from "./support/commands.js";
import { emptyDirectory, workspace } from "./support/install.js";

const PACKAGES = ["@nestjs/mongoose@11", "mongoose@9", "typescript@6.0", "ts-patch@3", "@types/node@20"];

const MAIN = `
import { Prop, Schema, SchemaFactory } from "@nestjs/mongoose";
import { toPlain } from "cyclesafe";
import { type HydratedDocument, model, Schema as Paths } from "mongoose";

@Schema()
class Toy {
  @Prop() _id!: string;
  @Prop({ select: false }) receipt!: string;
}

@Schema()
class Cat {
  @Prop() _id!: string;
  @Prop({ select: false }) chip!: string;
  @Prop({ type: [SchemaFactory.createForClass(Toy)] }) toys!: Toy[];
  @Prop({ type: Paths.Types.String, ref: "Cat" }) friend?: Cat;
}

const Cats = model("Cat", SchemaFactory.createForClass(Cat));
const cat: HydratedDocument<Cat> = new Cats({ _id: "tom", chip: "secret", toys: [{ _id: "ball", receipt: "secret" }] });
const row = cat.toObject();
cat.friend = cat;
console.log(JSON.stringify([toPlain(row), toPlain(cat), toPlain<unknown>(cat), toPlain(cat, { relations: "none" })]));
`;

it("writes the documents and rows of a class that @nestjs/mongoose makes a schema of", async () => {
  const directory = emptyDirectory("app", await workspace("nest-mongoose", PACKAGES));
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const compilerOptions = { target: "es2022", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
  writeFiles(directory, {
    "package.json": { name: "app", private: true },
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, ...decorators, rootDir: "src", outDir: "dist", plugins: [PLUGIN] },
    },
    "src/main.ts": MAIN,
  });
  const cat = { _id: "tom", toys: [{ _id: "ball" }] };
  const looped = { ...cat, friend: { _id: "tom" } };
  expect(JSON.parse(await sh(directory, "tspc && node dist/main.js"))).toEqual([cat, looped, looped, cat]);
});
