import { bytes, COMMA, putAscii } from "./buffer.js";

/** Digits are found by arithmetic, which spares making a string of each number. */
export function putNumber(at: number, value: number): number {
  if ((value | 0) !== value || value < 0) at = putAscii(at, Number.isFinite(value) ? String(value) : "null");
  else at = putDigits(at, value | 0);
  bytes[at] = COMMA;
  return at + 1;
}

function putDigits(at: number, value: number): number {
  let end = at + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  for (let place = end; place > at;) {
    const rest = (value / 10) | 0;
    bytes[--place] = 48 + value - rest * 10;
    value = rest;
  }
  return end;
}
