import { DAY } from "../../fast/calendar.js";

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:[Zz]|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** WCF's form. The milliseconds are UTC already, so the offset only says where the writer was. */
const DOT_NET = /^\/Date\((-?\d{1,16})(?:[+-]\d{4})?\)\/$/;

/** The time that the text stands for, or why it stands for none. Without a zone it is UTC, on every machine. */
export function timeOf(text: string): number | string {
  const quick = text.length === 24 ? timeOfOwnForm(text) : NaN;
  if (!Number.isNaN(quick)) return quick;
  const parts: (string | undefined)[] | null = ISO.exec(text);
  if (!parts) {
    const milliseconds = DOT_NET.exec(text)?.[1];
    return milliseconds ? inRange(Number(milliseconds)) : "Write it as ISO 8601, such as 2026-01-31T12:00:00Z.";
  }
  const part = (index: number): number => Number(parts[index] ?? 0);
  const milliseconds = Number((parts[7] ?? "").slice(0, 3).padEnd(3, "0"));
  const time = midnight(part(1), part(2), part(3)) + clock(part(4), part(5), part(6)) + milliseconds;
  const offset = (parts[8] === "-" ? -1 : 1) * clock(part(9), part(10), 0);
  return Number.isNaN(time - offset) ? "There is no such day or time." : inRange(time - offset);
}

export function inRange(time: number): number | string {
  return Math.abs(time) <= 1e8 * DAY ? time : "It is outside the years that a Date holds.";
}

/** Reads `2026-01-31T12:00:00.000Z` at a position, without a pattern. Gives NaN for any other text. */
export function timeOfOwnForm(text: string, at = 0): number {
  const hasDay =
    String.prototype.charCodeAt.call(text, at + 4) === 45 &&
    String.prototype.charCodeAt.call(text, at + 7) === 45 &&
    String.prototype.charCodeAt.call(text, at + 10) === 84;
  const hasTime =
    String.prototype.charCodeAt.call(text, at + 13) === 58 &&
    String.prototype.charCodeAt.call(text, at + 16) === 58 &&
    String.prototype.charCodeAt.call(text, at + 19) === 46;
  if (!hasDay || !hasTime || String.prototype.charCodeAt.call(text, at + 23) !== 90) return NaN;
  const day = midnight(digits(text, at, 4), digits(text, at + 5, 2), digits(text, at + 8, 2));
  const time = clock(digits(text, at + 11, 2), digits(text, at + 14, 2), digits(text, at + 17, 2));
  return day + time + digits(text, at + 20, 3);
}

function digits(text: string, from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = String.prototype.charCodeAt.call(text, at) - 48;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

function clock(hours: number, minutes: number, seconds: number): number {
  return hours < 24 && minutes < 60 && seconds < 60 ? ((hours * 60 + minutes) * 60 + seconds) * 1000 : NaN;
}

/**
 * The time at which a day starts, or NaN if there is no such day. `Date.UTC` would turn February 30 into March 2, and
 * the year 26 into 1926. The arithmetic starts each year in March, so that a leap day comes last.
 */
function midnight(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= length)) return NaN;
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const inYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
  return (years * 365 + leapDays + inYear - 719_469) * DAY;
}
