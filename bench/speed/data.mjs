const NAMES = ["Ada Byron", "Grace Hopper", "Alan Turing", "Edsger Dijkstra", "Barbara Liskov", "Ken Thompson"];
const WORLD_NAMES = ["Zoë Müller", "José Núñez", "Åsa Lindström", "山田 太郎", "Дмитрий Орлов", "Łukasz Żak"];
const TITLES = ["Engineer", "Senior Engineer", "Manager"];
const SENTENCE = "This line is plain text from start to end, so that no serializer has anything to escape in it. ";
const PARAGRAPH = 'She said "naïve" twice.\nThe café at C:\\temp costs 5 €, and the rest of this line is plain text. ';

/** What each kind of row has besides a person's fields. */
const EXTRAS = {
  plain: () => ({}),
  dates: (id) => ({ hiredAt: new Date(1.5e12 + id * 86_400_123), updatedAt: new Date(1.7e12 + id * 61_001) }),
  floats: (id) => ({
    salary: (5_000_000 + id * 1237) / 100,
    rating: (id % 50) / 10,
    latitude: Math.sin(id) * 90,
    longitude: Math.cos(id) * 180,
  }),
  untyped: (id) => ({ settings: { theme: "dark", fontSize: 10 + (id % 8), panels: ["inbox", "tasks"] } }),
  article: (id) => ({ biography: id + SENTENCE.repeat(20) }),
  prose: (id) => ({ biography: id + PARAGRAPH.repeat(20) }),
};

/** Strings from a database driver are flat; those that a script has just joined are not. */
const flat = (text) => Buffer.from(text).toString();

/** A department whose staff refer back to it, and the same data without the loop. */
export function departmentOf(kind, size, { worldNames = false, titles = false } = {}) {
  const names = worldNames ? WORLD_NAMES : NAMES;
  const graph = { id: 1, name: "Engineering", staff: [] };
  const loopFree = { id: 1, name: "Engineering", staff: [] };
  for (let id = 1; id <= size; id++) {
    const name = flat(names[id % names.length]);
    const email = flat(`user${id}@example.test`);
    const extra = Object.entries({ ...(titles && { title: TITLES[id % TITLES.length] }), ...EXTRAS[kind](id) }).map(
      ([key, one]) => [key, typeof one === "string" ? flat(one) : one],
    );
    const rowOf = (department) => {
      const row = { id, name, email, age: 20 + (id % 45), active: id % 3 > 0 };
      for (const [key, value] of extra) row[key] = value;
      row.department = department;
      return row;
    };
    graph.staff.push(rowOf(graph));
    loopFree.staff.push(rowOf({ id: 1 }));
  }
  return { graph, loopFree };
}

/** The department that writing is measured on. */
export const staffOf = (kind, size, options) => departmentOf(kind, size, { ...options, titles: true });

export function library(bookCount, tagCount) {
  const tags = Array.from({ length: tagCount }, (_, id) => ({ id, label: flat(`Tag ${id}`), books: [] }));
  return Array.from({ length: bookCount }, (_, id) => {
    const book = { id, title: flat(`Book ${id}`), tags: [0, 17, 43].map((step) => tags[(id * 7 + step) % tagCount]) };
    for (const tag of book.tags) tag.books.push(book);
    return book;
  });
}

export function jsonSchemaOf(loopFree) {
  const describe = (value) => {
    if (value instanceof Date) return { type: "string", format: "date-time" };
    if (Array.isArray(value)) return { type: "array", items: describe(value[0]) };
    if (typeof value !== "object") return { type: Number.isInteger(value) ? "integer" : typeof value };
    const properties = Object.fromEntries(Object.entries(value).map(([key, one]) => [key, describe(one)]));
    return { type: "object", properties, required: Object.keys(value) };
  };
  return describe(loopFree);
}
