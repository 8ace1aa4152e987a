import express, { type ErrorRequestHandler, type Express } from "express";
import type { DataSource } from "typeorm";
import { Book } from "./book.js";
import { type NewAuthor, saveAuthor } from "./save-author.js";

const sendError: ErrorRequestHandler = (error: Error & { status?: number }, _req, res, next) => {
  if (res.headersSent) return next(error);
  res.status(error.status ?? 500).json({ error: error.message });
};

export function createApp(database: DataSource): Express {
  const app = express();
  app.use(express.json());

  app.post("/authors", async (req, res) => {
    const author = await database.transaction((manager) => saveAuthor(manager, req.body as NewAuthor));
    res.status(201).json(author);
  });

  app.get("/books", async (_req, res) => {
    const books = await database.manager.find(Book, { relations: { author: true, tags: true }, order: { id: "ASC" } });
    res.json(books);
  });

  return app.use(sendError);
}
