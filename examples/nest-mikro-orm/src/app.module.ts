import { MikroORM } from "@mikro-orm/libsql";
import { Module } from "@nestjs/common";
import { BeforeController } from "./before.controller";
import { openDatabase } from "./database";
import { LibraryController } from "./library.controller";
import { LibraryService } from "./library.service";

@Module({
  controllers: [BeforeController, LibraryController],
  providers: [{ provide: MikroORM, useFactory: openDatabase }, LibraryService],
})
export class AppModule {}
