/** The name of an element, an attribute or a type. */
export interface Name {
  readonly name: string;
  readonly namespace: string;
}

export const XSD = "http://www.w3.org/2001/XMLSchema";
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const XML = "http://www.w3.org/XML/1998/namespace";
export const XMLNS = "http://www.w3.org/2000/xmlns/";
export const SERIALIZATION = "http://schemas.microsoft.com/2003/10/Serialization/";
export const ARRAYS = "http://schemas.microsoft.com/2003/10/Serialization/Arrays";
export const SYSTEM = "http://schemas.datacontract.org/2004/07/System";
/** The namespace of a .NET type that is in no CLR namespace. */
export const GLOBAL = "http://schemas.datacontract.org/2004/07/";

export function sameName(first: Name, second: Name): boolean {
  return first.name === second.name && first.namespace === second.namespace;
}

export function isBuiltIn({ namespace }: Name): boolean {
  return namespace === XSD || namespace === SERIALIZATION;
}

/** The characters that XML or .NET refuses in a name. Among letters, those are `ªµº` and all past U+FFFF. */
const NOT_IN_NAME = /^[\d.-]|^\p{M}|[^\w.\p{L}\p{M}-]|[\u20d0-\u20ffªµº\u{10000}-\u{10ffff}]/gu;

/** Spells what a name cannot hold as `XmlConvert.EncodeLocalName` does: `a b` is `a_x0020_b`. */
export function encodeName(name: string): string {
  if (name.search(NOT_IN_NAME) < 0) return name || "_";
  const escape = (character: string): string => {
    const code = character.codePointAt(0) ?? 0;
    const digits = code.toString(16).toUpperCase();
    return `_x${digits.padStart(code > 0xffff ? 8 : 4, "0")}_`;
  };
  return name.replace(/_(?=[xX](?:[\da-fA-F]{4}){1,2}_)/g, escape).replace(NOT_IN_NAME, escape);
}

export function decodeName(name: string): string {
  return name.replace(/_x((?:00(?:0[\da-f]|10))?[\da-f]{4})_/gi, (_escape, digits: string) =>
    String.fromCodePoint(parseInt(digits, 16)),
  );
}
