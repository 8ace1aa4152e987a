import { Controller, Get, Param, ParseIntPipe } from "@nestjs/common";
import { toPlain } from "cyclesafe";
import { LibraryService } from "./library.service";

@Controller()
export class LibraryController {
  constructor(private readonly library: LibraryService) {}

  @Get("authors/:id")
  async author(@Param("id", ParseIntPipe) id: number) {
    const author = await this.library.author(id);
    return { ...toPlain(author), bookCount: author.books.length };
  }

  @Get("books/:id")
  async book(@Param("id", ParseIntPipe) id: number) {
    const book = await this.library.book(id);
    return { ...toPlain(book), isBestseller: book.copiesSold > 100_000n };
  }

  /** An entity that is returned as it is needs no call: Nest finds the generated `toJSON`. */
  @Get("authors/:id/books")
  async booksOf(@Param("id", ParseIntPipe) id: number) {
    const author = await this.library.author(id);
    return author.books.getItems();
  }
}
