export type { OrmAdapter } from "./adapter.js";
export { mikroOrmAdapter } from "./mikro-orm.js";
