import { Failure } from "../../runtime/failure.js";
import type { Settings } from "../../shared/options.js";
import { textOf } from "../../runtime/read/json/encoding.js";
import { pastLimit } from "../../runtime/read/document/limits.js";
import { lineAndColumn } from "../../runtime/read/document/position.js";

/**
 * The encoding in the XML declaration. It cannot match in UTF-16 or after a byte order mark, and there it is not
 * needed.
 */
const DECLARED = /^[ \t\r\n]*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** .NET declares UTF-16 in any text that went through a StringWriter, even if that is then saved as UTF-8. */
const READ_AS_UTF8 = /^(utf-?8|utf-?16.*|unicode|(us-)?ascii)$/i;

/** The text of a document. All but a declared legacy encoding is decoded as for JSON. */
export function decode(input: unknown, settings: Settings): string {
  if (typeof input === "string") return textOf(input, settings);
  if (!ArrayBuffer.isView(input)) throw new Failure("invalid", "fromXml() takes a string or a Uint8Array.");
  const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const encoding = DECLARED.exec(String.fromCharCode(...bytes.subarray(0, 512)))?.[1];
  return textOf(!encoding || READ_AS_UTF8.test(encoding) ? bytes : decodeLegacy(bytes, encoding, settings), settings);
}

const CHUNK = 2 ** 24;

function decodeLegacy(bytes: Uint8Array, encoding: string, settings: Settings): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new Failure("invalid", `The encoding ${encoding} is not supported. Save it as UTF-8. (line 1, column 1)`);
  }
  let text = "";
  // Unless it streams, Node 20 takes windows-1252 for ISO 8859-1, and loses the euro sign and curly quotes.
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true });
    if (text.length > settings.maxLength) throw pastLimit(settings, "maxLength");
  }
  text += decoder.decode();
  const broken = text.indexOf("\ufffd");
  if (broken < 0) return text;
  throw new Failure("invalid", `The input is not ${encoding}, as it declares. (${lineAndColumn(text, broken)})`);
}
