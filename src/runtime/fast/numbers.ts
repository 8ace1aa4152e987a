import { bytes, COMMA, putAscii, view, withBuffer } from "./buffer.js";

/** Digits are found by arithmetic, which spares making a string of each number. */
export const putNumber = /* @__PURE__ */ withBuffer((bytes) => (at: number, value: number): number => {
  at = (value | 0) === value && value >= 0 ? putDigits(at, value | 0) : putFraction(at, value);
  bytes[at] = COMMA;
  return at + 1;
});

const putDigits = /* @__PURE__ */ withBuffer((_bytes, view) => (at: number, value: number): number => {
  if (value < 10_000) {
    const zeros = value < 100 ? (value < 10 ? 3 : 2) : value < 1000 ? 1 : 0;
    view.setUint32(at, fourDigits(value) >>> (zeros * 8), true);
    return at + 4 - zeros;
  }
  const high = (value / 10_000) | 0;
  at = putDigits(at, high);
  view.setUint32(at, fourDigits(value - high * 10_000), true);
  return at + 4;
});

/** Splits into two pairs, and then both pairs at once. The multiplications stand for dividing by 100 and by 10. */
function fourDigits(value: number): number {
  const high = (value * 5243) >> 19;
  const pairs = high | ((value - high * 100) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return 0x30303030 | tens | ((pairs - tens * 10) << 8);
}

/** Prices and scores have few decimals. Under 15 digits, any that give the number back are the shortest that do. */
function putFraction(at: number, value: number): number {
  const size = Math.abs(value);
  const scaled = Math.round(size * 10_000);
  if (!(size < 2 ** 31 && scaled / 10_000 === size))
    return putAscii(at, Number.isFinite(value) ? String(value) : "null");
  if (value < 0) bytes[at++] = 45;
  at = putDigits(at, size | 0);
  const decimals = (scaled - (size | 0) * 10_000) | 0;
  if (decimals === 0) return at;
  bytes[at] = 46;
  view.setUint32(at + 1, fourDigits(decimals), true);
  for (at += 5; bytes[at - 1] === 48;) at--;
  return at;
}
