import { putAscii, withBuffer } from "./buffer.js";
import { dateOf, DAY, hasShortYear } from "./calendar.js";

/** The two digits of a number under 100, as the low bytes of a little-endian word. */
function pair(value: number): number {
  const tens = (value * 103) >> 10;
  return 0x3030 | tens | ((value - tens * 10) << 8);
}

/** Writes `"2026-01-31T12:00:00.000Z",` as seven words. */
export const putDate = /* @__PURE__ */ withBuffer((_bytes, view) => (at: number, value: Date): number => {
  const time = value.getTime();
  if (!hasShortYear(time)) return putAscii(at, Number.isNaN(time) ? "null," : `"${value.toISOString()}",`);
  const days = Math.floor(time / DAY);
  const date = dateOf(days | 0);
  const milliseconds = (time - days * DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  const century = ((date >> 9) / 100) | 0;
  const year = pair((date >> 9) - century * 100);
  const fraction = milliseconds - seconds * 1000;
  const tenths = (fraction / 100) | 0;
  const second = pair(seconds - minutes * 60);
  const minute = pair(minutes - hours * 60);
  const rest = pair(fraction - tenths * 100);
  view.setUint32(at, 0x22 | (pair(century) << 8) | (year << 24), true);
  view.setUint32(at + 4, (year >> 8) | 0x2d00 | (pair((date >> 5) & 15) << 16), true);
  view.setUint32(at + 8, 0x5400002d | (pair(date & 31) << 8), true);
  view.setUint32(at + 12, pair(hours) | 0x3a0000 | (minute << 24), true);
  view.setUint32(at + 16, (minute >> 8) | 0x3a00 | (second << 16), true);
  view.setUint32(at + 20, 0x302e | (tenths << 8) | (rest << 16), true);
  view.setUint32(at + 24, 0x2c225a, true);
  return at + 27;
});
