/** A JSON Schema, draft 2020-12. */
export type Schema = Record<string, unknown>;

export const NULL: Schema = { type: "null" };

export const SCALARS: Readonly<Record<string, Schema | undefined>> = {
  string: { type: "string" },
  number: { type: "number" },
  boolean: { type: "boolean" },
  null: NULL,
  bigint: { type: "string", pattern: "^-?[0-9]+$" },
  date: { type: "string", format: "date-time" },
  bytes: { type: "string", contentEncoding: "base64" },
  any: {},
};

/** Not every validator supports `\p{…}`, so the patterns for `Uppercase` and `Lowercase` check only ASCII letters. */
export function patternText({ source }: RegExp): string {
  return source.replaceAll("\\p{CWU}", "a-z").replaceAll("\\p{CWL}", "A-Z");
}

export function matching(pattern: RegExp): Schema {
  return { type: "string", pattern: patternText(pattern) };
}

export function literal(value: string | number | boolean): Schema {
  return { type: typeof value, const: value };
}

export interface Property {
  readonly key: string;
  readonly schema: Schema;
  readonly isRequired: boolean;
}

/** `others` is the schema of every other key; without it any other key is allowed. */
export function objectOf(properties: readonly Property[], others: Schema | false | undefined): Schema {
  const required = properties.filter(({ isRequired }) => isRequired).map(({ key }) => key);
  return {
    type: "object",
    ...(properties.length > 0 && {
      properties: Object.fromEntries(properties.map(({ key, schema }) => [key, schema])),
    }),
    ...(required.length > 0 && { required }),
    ...(others !== undefined && { additionalProperties: others }),
  };
}

export function always(key: string, schema: Schema = { type: "string" }): Property {
  return { key, schema, isRequired: true };
}

/** One schema for several, with the literals of each type gathered into an `enum`. */
export function anyOf(schemas: readonly Schema[]): Schema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.some((schema) => Object.keys(schema).length === 0)) return {};
  const gathered = distinct.flatMap<Schema>((schema) => {
    if (!("const" in schema)) return { ...schema };
    const alike = distinct.filter((other) => "const" in other && other.type === schema.type);
    if (alike[0] !== schema) return [];
    return alike.length > 1 ? { type: schema.type, enum: alike.map((other) => other.const) } : schema;
  });
  return gathered.length > 1 ? { anyOf: gathered } : (gathered[0] ?? { not: {} });
}
