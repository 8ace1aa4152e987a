import { beforeAll, expect, it } from "vitest";
import { describeWithoutQueries, itCutsTheLoop, runFixture, written } from "./support.js";

const app = runFixture("mikro-orm", {
  author: "Author",
  book: "Book",
  tag: "Tag",
  review: "Review",
  shelf: "Shelf",
  bookWithAuthor: "BookWithAuthor",
  bookTitle: "BookTitle",
  authorWithoutAddress: "AuthorWithoutAddress",
  bookRow: "BookRow",
  order: "Order",
  orderRow: "OrderRow",
  shop: "Shop",
  city: "City",
  page: `import("@mikro-orm/core").Cursor<Book>`,
  books: "Collection<Book>",
  authorRef: "Ref<Author>",
});
const { as, Author, Book, Tag, Review, Shelf, Order, ShopSchema, TillSchema, City } = app;

const ann = { id: 1, fullName: "Ann", address: { city: "Oslo" } };
const dune = { id: 1, title: "Dune", author: { id: 1 } };
const emma = { id: 2, title: "Emma", author: { id: 1 } };
const queries = [];
const loaded = {};
let orm;
const close = () => orm.close();

beforeAll(async () => {
  orm = await app.connect(queries);
  const em = orm.em.fork();
  const author = em.create(Author, {
    id: 1,
    name: "Ann",
    password: "secret",
    address: { city: "Oslo", doorCode: "secret" },
  });
  em.create(Author, { id: 2, name: "Bob", password: "secret", address: { city: "Rome", doorCode: "secret" } });
  const tag = em.create(Tag, { slug: "old", uses: 12n });
  const book = em.create(Book, { id: 1, title: "Dune", text: "Sand", author, tags: [tag] });
  em.create(Book, { id: 2, title: "Emma", text: "Tea", author, tags: [tag] });
  const pick = em.create(Review, { book, critic: author, stars: 3 });
  em.create(Shelf, { id: 1, owner: author, books: [book], pick });
  em.create(Order, { id: 1, card: "secret4242", buyer: author });
  em.create(ShopSchema, { code: "s1", name: "Corner", alarm: "secret", tills: [{ id: 1 }] });
  em.create(City, { id: 1, name: "Oslo", gate: "secret", streets: [{ id: 1 }] });
  await em.flush();

  const find = (entity, where, options) => orm.em.fork().findOneOrFail(entity, where, options);
  Object.assign(loaded, {
    saved: author,
    author: await find(Author, 1),
    authorWithBooks: await find(Author, 1, { populate: ["books"] }),
    authorWithKeys: await find(Author, 1, { populate: ["books:ref"] }),
    authorWithNoBooks: await find(Author, 2, { populate: ["books"] }),
    book: await find(Book, 1),
    bookWithText: await find(Book, 1, { populate: ["text"] }),
    bookWithAuthor: await find(Book, 1, { populate: ["author"] }),
    bookTitle: await find(Book, 1, { fields: ["title", "author.name"] }),
    tag: await find(Tag, "old"),
    review: await find(Review, { stars: 3 }),
    shelf: await find(Shelf, 1, { populate: ["owner", "books"] }),
    order: await find(Order, 1, { populate: ["buyer"] }),
    shop: await find(ShopSchema, "s1", { populate: ["tills"] }),
    till: await find(TillSchema, 1),
    city: await find(City, 1, { populate: ["streets"] }),
    page: await orm.em.fork().findByCursor(Book, {}, { first: 1, orderBy: { id: "asc" } }),
    bareShelf: await find(Shelf, 1),
  });
});

describeWithoutQueries("MikroORM", queries, close, () => {
  it("leaves out a collection that is not loaded, and keeps an empty one", async () => {
    expect(await written(as.author, loaded.author)).toEqual(ann);
    expect((await written(as.author, loaded.authorWithNoBooks)).books).toEqual([]);
    expect(loaded.author.books.isInitialized()).toBe(false);
  });

  it("cuts the loop through a loaded collection", async () => {
    expect(await written(as.author, loaded.authorWithBooks)).toEqual({ ...ann, books: [dune, emma] });
  });

  it("writes what is not loaded, but known by its key, as the key", async () => {
    expect(await written(as.book, loaded.book)).toEqual(dune);
    expect(await written(as.book, loaded.book, { cycles: "error" })).toEqual(dune);
    expect(await written(as.book, loaded.book, { cycles: "preserve" })).toEqual({ $id: "1", ...dune });
    expect((await written(as.author, loaded.authorWithKeys)).books).toEqual([{ id: 1 }, { id: 2 }]);
    expect(loaded.book.author.isInitialized()).toBe(false);
  });

  it("writes a lazy scalar only once it is loaded", async () => {
    expect(await written(as.book, loaded.bookWithText)).toEqual({ ...dune, text: "Sand" });
  });

  it("takes a wrapper as the root", async () => {
    expect(await written(as.authorRef, loaded.bookWithAuthor.author)).toEqual(ann);
    expect(await written(as.authorRef, loaded.book.author)).toEqual({ id: 1 });
    expect(await written(as.books, loaded.authorWithNoBooks.books)).toEqual([]);
    expect(await written(as.books, loaded.author.books)).toBe(null);
  });

  it("writes a page of findByCursor", async () => {
    expect(await written(as.page, loaded.page)).toEqual({
      items: [dune],
      totalCount: 2,
      hasPrevPage: false,
      hasNextPage: true,
    });
  });

  it("writes no member of BaseEntity, and a bigint as text", async () => {
    expect(await written(as.tag, loaded.tag)).toEqual({ slug: "old", uses: "12" });
  });

  it("writes included hidden properties and mapped getters", async () => {
    expect(await written(as.review, loaded.review)).toEqual({
      book: { id: 1 },
      critic: { id: 1 },
      stars: 3,
      label: "***",
    });
  });

  it("writes ref fields and composite keys", async () => {
    const shelf = { id: 1, owner: 1, pick: { book: { id: 1 }, critic: { id: 1 } } };
    expect(await written(as.shelf, loaded.shelf)).toEqual({ ...shelf, books: [{ id: 1 }] });
    expect(await written(as.shelf, loaded.bareShelf)).toEqual(shelf);
  });

  it("follows Loaded, with its fields and exclusions", async () => {
    expect(await written(as.bookWithAuthor, loaded.bookWithAuthor)).toEqual({ ...dune, author: ann });
    const title = { id: 1, title: "Dune", author: { id: 1, fullName: "Ann" } };
    expect(await written(as.bookTitle, loaded.bookTitle)).toEqual(title);
    expect(await written(as.bookTitle, loaded.bookWithAuthor)).toEqual(title);
    expect(await written(as.book, loaded.bookTitle)).toEqual(title);
    expect(await written(as.authorWithoutAddress, loaded.author)).toEqual({ id: 1, fullName: "Ann" });
  });

  it("keeps a hidden property out of a DTO that names it", async () => {
    expect(await written(as.bookRow, loaded.bookWithAuthor)).toEqual({ title: "Dune", author: { id: 1 } });
  });

  it("serves toJSON and the replaced JSON.stringify", () => {
    expect(JSON.parse(app.nativeJson(loaded.authorWithBooks))).toEqual({ ...ann, books: [dune, emma] });
    expect(JSON.parse(app.replacedJson([loaded.bookWithAuthor]))).toEqual({ books: [{ ...dune, author: ann }] });
  });

  it("hides as much in a spread", () => {
    expect(JSON.parse(app.spreadJson(loaded.author))).toEqual({ ...ann, fresh: true });
  });

  it("writes the same through any", async () => {
    const { author, book, tag } = loaded;
    expect(await written(as.unknown, { author, book, tag, books: author.books, ref: book.author })).toEqual({
      author: ann,
      book: dune,
      tag: { slug: "old", uses: "12" },
      ref: { id: 1 },
    });
  });

  itCutsTheLoop([as.author, as.unknown], () => loaded.saved, ["books", 0, "author"], { id: 1 });

  it("applies a property's serializer", async () => {
    const order = { id: 1, card: "…4242", buyerName: "Ann" };
    expect(await written(as.order, loaded.order)).toEqual(order);
    expect(await written(as.unknown, loaded.order)).toEqual(order);
    expect(await written(as.orderRow, loaded.order)).toEqual({ card: "…4242", buyer: { id: 1, name: "Ann" } });
  });

  it("knows entities of an EntitySchema", async () => {
    const shop = { code: "s1", label: "Corner", tills: [{ id: 1, shop: { code: "s1" } }] };
    expect(await written(as.shop, loaded.shop)).toEqual(shop);
    expect(await written(as.unknown, loaded.shop)).toEqual(shop);
    expect(await written(as.unknown, loaded.till)).toEqual(shop.tills[0]);
  });

  it("knows entities of defineEntity", async () => {
    const city = { id: 1, streets: [{ id: 1, city: { id: 1 } }] };
    expect(await written(as.city, loaded.city)).toEqual({ ...city, label: "Oslo" });
    expect(await written(as.unknown, loaded.city)).toEqual({ ...city, name: "Oslo" });
  });

  it("obeys relations", async () => {
    const write = (relations) => written(as.author, loaded.saved, { relations });
    expect(await write("none")).toEqual(ann);
    expect(await write("keys")).toEqual({ ...ann, books: [{ id: 1 }, { id: 2 }] });
    expect((await write(1)).books[0]).toEqual({ id: 1, title: "Dune", text: "Sand" });
    expect(await written(as.author, loaded.author, { relations: "keys" })).toEqual(ann);
  });

  it("does not take data for an entity", async () => {
    const data = { __meta: 1, __helper: 2, $: 3, isInitialized: 4 };
    expect(await written(as.unknown, data)).toEqual(data);
  });
});
