export { fromXml } from "./from-xml.js";
export { toXml, type XmlOptions } from "./to-xml.js";
export type { Xsd } from "./xsd.js";
