export type { OrmAdapter } from "./adapter.js";
