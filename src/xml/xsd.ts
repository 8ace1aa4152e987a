/** Each name that .NET gives a primitive, with the type that usually holds it. */
interface Primitives {
  byte: number;
  unsignedByte: number;
  short: number;
  unsignedShort: number;
  int: number;
  unsignedInt: number;
  long: bigint;
  unsignedLong: bigint;
  float: number;
  double: number;
  decimal: number;
  char: number;
  guid: string;
  duration: string;
  dateTime: string;
  anyURI: string;
}

/**
 * A plain `Value` that XML calls `Name`, as in `Xsd<"int">[]` for a `List<int>`. The name shows in the elements of
 * lists and dictionaries, and in `i:type`.
 */
export type Xsd<Name extends keyof Primitives, Value extends string | number | bigint = Primitives[Name]> = Value & {
  readonly "~xsd"?: Name;
};
