import { dateOf, DAY, hasShortYear } from "./calendar.js";

/** What `Date.prototype.toJSON` gives, made as one flat string in a single call. */
export function isoText(value: Date): string | null {
  const time = value.getTime();
  if (!hasShortYear(time)) return Number.isNaN(time) ? null : value.toISOString();
  const days = Math.floor(time / DAY);
  const date = dateOf(days | 0);
  const [year, month, day] = [date >> 9, (date >> 5) & 15, date & 31];
  const ms = (time - days * DAY) | 0;
  const digit = (number: number, unit: number, base = 10): number => 48 + (((number / unit) | 0) % base);
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45,
    digit(day, 10), digit(day, 1), 84,
    digit(ms, 36_000_000), digit(ms, 3_600_000), 58,
    digit(ms % 3_600_000, 600_000), digit(ms, 60_000), 58,
    digit(ms, 10_000, 6), digit(ms, 1000), 46,
    digit(ms, 100), digit(ms, 10), digit(ms, 1), 90,
  );
}
