import fc from "fast-check";
import { expect, it } from "vitest";
import { run } from "../support/compile.js";
import { INTERPRETED } from "../support/graphs.js";

const { write, writeBooks } = run(`
  import { stringify, type StringifyOptions } from "cyclesafe";
  interface Node { id: number; label: string; one?: Node; many: Node[] }
  interface Book { id: number; title: string; tags: Tag[] }
  interface Tag { id: number; label: string; books: Book[] }
  export const write = (nodes: Node[], options: StringifyOptions) => stringify(nodes, options);
  export const writeBooks = (book: Book) => stringify(book);
`);

/** The policy as the manual words it, with no regard for speed. */
function byTheBook(roots) {
  const closed = new Set();
  const visit = (node, open, isToOne) => {
    if (open.some((frame) => frame.node === node) || (open.length > 0 && closed.has(node))) {
      for (const frame of isToOne ? open.slice(0, -1) : open) frame.hasCut = true;
      return open.some((frame) => frame.node === node) ? { id: node.id } : { id: node.id, label: node.label };
    }
    const inner = [...open, { node }];
    const one = node.one && visit(node.one, inner, true);
    const plain = { id: node.id, label: node.label, one, many: node.many.map((other) => visit(other, inner, false)) };
    if (inner.at(-1).hasCut) closed.add(node);
    return plain;
  };
  return JSON.stringify(roots.map((root) => visit(root, [], false)));
}

it("follows the rules of key on random graphs, and loses no object", () => {
  const links = fc.record({ one: fc.option(fc.nat(), { freq: 3 }), many: fc.array(fc.nat(), { maxLength: 3 }) });
  fc.assert(
    fc.property(fc.array(links, { minLength: 1, maxLength: 24, size: "max" }), (shape) => {
      const nodes = shape.map((_, id) => ({ id, label: `n${id}` }));
      const at = (index) => nodes[index % nodes.length];
      shape.forEach(({ one, many }, id) =>
        Object.assign(nodes[id], { one: one === null ? undefined : at(one), many: many.map(at) }),
      );
      const roots = nodes.slice(0, 3);
      const json = write(roots, {});
      expect(json).toBe(byTheBook(roots));
      expect(write(roots, INTERPRETED)).toBe(json);

      const reached = new Set(roots);
      for (const { one, many } of reached) for (const other of one ? [one, ...many] : many) reached.add(other);
      for (const { label } of reached) expect(json).toContain(`"${label}"`);
    }),
    { seed: 7, numRuns: 400 },
  );
});

it("writes 500 books that share 100 tags in under 2 MB", () => {
  const tags = Array.from({ length: 100 }, (_, id) => ({ id, label: `Tag ${id}`, books: [] }));
  const books = Array.from({ length: 500 }, (_, id) => ({ id, title: `Book ${id}`, tags: [] }));
  for (const book of books) {
    for (let step = 0; step < 20; step++) {
      const tag = tags[(book.id * 7 + step * 3) % 100];
      book.tags.push(tag);
      tag.books.push(book);
    }
  }
  const json = writeBooks(books[0]);
  expect(json.length).toBeLessThan(2_000_000);
  expect(new Set(json.match(/Book \d+/g)).size).toBe(500);
});
