export type { OrmAdapter } from "./adapter.js";
export { mikroOrmAdapter } from "./mikro-orm.js";
export { mongooseAdapter } from "./mongoose.js";
export { sequelizeAdapter } from "./sequelize.js";
export { typeormAdapter } from "./typeorm.js";
