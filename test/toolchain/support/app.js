import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PLUGIN, writeFiles } from "../../support/project.js";
import { emptyDirectory } from "./install.js";

/** Entities that import each other, a type-only file two imports away, a codec that only a tag uses, and a read. */
export const APP = {
  "src/address.ts": `export interface Address {
  city: string;
  /** @serialize ignore */
  doorCode: string;
}
`,
  "src/codecs.ts": `export const cents = {
  encode: (amount: number): string => amount.toFixed(2),
  decode: (text: string): number => Number(text),
};
`,
  "src/entity.ts": `export const entities: unknown[] = [];
export function Entity(related: () => unknown) {
  return (target: unknown, _context?: unknown): void => void entities.push(target, related);
}
`,
  "src/author.ts": `import type { Address } from "./address.js";
import { Book } from "./book.js";
import { Entity } from "./entity.js";

/** @serializable */
@Entity(() => Book)
export class Author {
  id = 1;
  /** @serialize ignore */
  password = "secret";
  address: Address = { city: "Oslo", doorCode: "1234" };
  books: Book[] = [];
}
`,
  "src/book.ts": `import { Author } from "./author.js";
import { cents } from "./codecs.js";
import { Entity } from "./entity.js";

/** @serializable */
@Entity(() => Author)
export class Book {
  id = 2;
  /** @serialize with=cents */
  price = 9.5;
  author?: Author;
}
`,
  "src/note.ts": `export class Note {
  text = "";
  shout(): string {
    return this.text.toUpperCase();
  }
}
`,
  "src/report.ts": `import { assertCompiled, parse, stringify } from "cyclesafe";
import { Author } from "./author.js";
import { Book } from "./book.js";
import type { Note } from "./note.js";

export function report(): string {
  assertCompiled();
  const [author, book] = [new Author(), new Book()];
  author.books.push(book);
  book.author = author;
  const hidden: unknown = author;
  const texts = [stringify(author), JSON.stringify(author), JSON.stringify(hidden)];
  return [...new Set(texts), parse<Note>('{"text":"read"}').shout()].join(" ");
}

export function fail(): never {
  throw new Error("mapped");
}
`,
  "src/main.ts": `import { fail, report } from "./report.js";

declare const console: { log(text: unknown): void };

console.log(report());
try {
  fail();
} catch (error) {
  console.log(/report\\.\\w+:\\d+/.exec(String((error as Error).stack))?.[0]);
}
`,
};

export const REPORT = '{"id":1,"address":{"city":"Oslo"},"books":[{"id":2,"price":"9.50","author":{"id":1}}]} READ';

/** What src/main.ts prints where source maps work. */
export const OUTPUT = `${REPORT}\nreport.ts:17`;

export function tsconfig(compilerOptions, config) {
  return {
    compilerOptions: {
      target: "es2022",
      lib: ["es2022"],
      module: "nodenext",
      types: [],
      strict: true,
      noUnusedLocals: true,
      skipLibCheck: true,
      sourceMap: true,
      rootDir: "src",
      outDir: "dist",
      plugins: [{ ...PLUGIN, ...config }],
      ...compilerOptions,
    },
    include: ["src"],
  };
}

/** Writes the app into a new folder of a workspace. */
export function createApp(workspace, name, { type = "commonjs", compilerOptions, files } = {}) {
  const directory = emptyDirectory(name.replace(/\W+/g, "-"), workspace);
  writeFiles(directory, {
    "package.json": { name: "app", private: true, type },
    "tsconfig.json": tsconfig(compilerOptions),
    ...APP,
    ...files,
  });
  return directory;
}

export function edit(directory, name, from, to) {
  const file = path.join(directory, name);
  const text = readFileSync(file, "utf8");
  if (!text.includes(from)) throw new Error(`${name} has no ${from}`);
  writeFileSync(file, text.replace(from, to));
}

/** Edits that each change the report from a file other than the one that serializes. They build on each other. */
export const CHANGES = [
  {
    what: "a tag in a file of types",
    apply: (directory) => edit(directory, "src/address.ts", "  city", "  /** @serialize name=town */\n  city"),
    shows: '"address":{"town":"Oslo"}',
  },
  {
    what: "a field",
    apply: (directory) => edit(directory, "src/book.ts", "  id = 2;", "  id = 2;\n  pages = 7;"),
    shows: '"pages":7',
  },
  {
    what: "the config",
    apply: (directory) =>
      edit(directory, "tsconfig.json", '"transformProgram"', '"cycles": "null", "transformProgram"'),
    shows: '"author":null',
  },
];

export const BREAK = (directory) => edit(directory, "src/address.ts", "@serialize ignore", "@serialize ignor");
export const MEND = (directory) => edit(directory, "src/address.ts", "@serialize ignor", "@serialize ignore");
export const BROKEN = /address\.ts.*TS95103.*Did you mean `ignore`/;
