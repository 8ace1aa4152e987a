/** Prisma's install scripts download a schema engine, which `generate` only needs to find, never to run. */
export const PRISMA = ["--ignore-scripts", "prisma@7", "@prisma/client@7"];
export const OFFLINE = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };

/** A schema for PostgreSQL whose client is generated into src/generated. */
export const schemaOf = (models) => `
generator client {
  provider = "prisma-client"
  output   = "../src/generated"
}
datasource db {
  provider = "postgresql"
}${models}`;
