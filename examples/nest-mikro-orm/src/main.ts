import { NestFactory } from "@nestjs/core";
import { assertCompiled } from "cyclesafe";
import { AppModule } from "./app.module";

async function bootstrap(): Promise<void> {
  // A build that skipped the transformer stops here, before it can send an ignored field.
  assertCompiled();
  const app = await NestFactory.create(AppModule, { logger: ["error"] });
  await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
  console.log(`Listening on ${await app.getUrl()}`);
}

void bootstrap();
