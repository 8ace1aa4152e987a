import { MASK, viewKeys } from "./worlds.js";

export const lines = (items, write) => items.map(write).join("\n");
export const when = (condition, text) => (condition ? text : "");
export const tagOf = (model) => when(model.tagged, "/** @serializable */");
export const namesOf = (model, hiding) => model.fields.filter((one) => one.hiding === hiding).map((one) => one.name);
/** The fields that a model's base class declares, or those that the class itself does. */
export const fieldsOf = (model, { inherited }) => model.fields.filter((field) => field.inherited === inherited);
export const listOrOne = (link, target) => `${target}${when(link.many, "[]")}`;

/** The declaration of a field that only its tag withholds. */
export const ignoredField = (model, declaration) => when(model.ignores, `/** @serialize ignore */\n  ${declaration}`);

/** The statements of a `toJSON` or a transform, which drop and mask the fields of `json` that are hidden that way. */
export function edits(model, way) {
  const drops = namesOf(model, `${way}Drop`).map((name) => `delete json.${name};`);
  const masks = namesOf(model, `${way}Mask`).map((name) => `json.${name} = mask(json.${name});`);
  return [...drops, ...masks].join(" ");
}

/** An interface for each model that declares all of its fields, and knows nothing of their hiding. */
export function interfaces({ key, models }, suffix, linkType = listOrOne, more = () => "") {
  const field = ({ name, nested }) => `  ${name}: ${nested ? "{ inner: string; open: string }" : "string"};`;
  return lines(
    models,
    ({ name, fields, next, back }, level) => `export interface ${name}${suffix} {
  ${key}: string;
${lines(fields, field)}
  ${next ? `next?: ${linkType(next, next.to + suffix)};` : ""}
  ${back ? `back?: ${back.to}${suffix};` : ""}
  ${more(models[level])}
}`,
  );
}

const envelope = (typing, type) => `/** @serializable */
class Envelope_${typing} { constructor(public value: ${type}) {} }`;

const writers = (typing, type) => `  ${typing}: {
    stringify: (value: any, options?: any): unknown => stringify<${type}>(value, options),
    toPlain: (value: any, options?: any): unknown => toPlain<${type}>(value, options),
    stringifyStream: (value: any): unknown => stringifyStream<${type}>(value),
    toXml: (value: any): unknown => toXml<${type}>(value),
    generatedToJSON: (value: any): unknown => native(new Envelope_${typing}(value)),
    replacedStringify: (value: any): unknown => JSON.stringify(new Envelope_${typing}(value)),
  },`;

/** What a tag on the root class itself gives. A class with a `toJSON` of its own keeps that, which is not our output. */
function rootWriters(root) {
  if (!root.tagged || root.toJSON === "own") return "";
  return `  tagged: {
    generatedToJSON: (value: any): unknown => native(value),
    replacedStringify: (value: ${root.name}): unknown => JSON.stringify(value),
  },`;
}

/** The file of one world: the library's models, and each way to write and read the root. */
export function sourceOf(world, library) {
  const [root] = world.models;
  const typings = Object.entries({
    model: root.name,
    ...(library.documentType && { document: library.documentType(root.name) }),
    interface: `${root.name}Shape`,
    view: `Pick<${root.name}, "${viewKeys(world).join('" | "')}">`,
    unknown: "unknown",
  });
  const columns = `Omit<${root.name}, "next" | "toJSON">`;
  const readers = Object.entries(library.readTypes?.({ model: root.name, columns }, world) ?? {});
  return `import { parse, stringify, stringifyStream, toPlain } from "cyclesafe";
import { toXml } from "cyclesafe/xml";
${library.imports}

${MASK}
/** What a framework does with a response. */
const native = (value: unknown) => JSON.stringify(value);

${library.declare(world)}

${interfaces(world, "Shape", library.linkType)}
${lines(typings, (entry) => envelope(...entry))}

export const writers = {
${lines(typings, (entry) => writers(...entry))}
${when(library.hasClasses, rootWriters(root))}
};
export const readers = {
${lines(readers, ([typing, type]) => `  ${typing}: (text: string): unknown => parse<${type}>(text),`)}
};
`;
}
