export const DAY = 86_400_000;

/** Whether the time falls in the years 0 to 9999, the only ones whose ISO text has a fixed length. */
export function hasShortYear(time: number): boolean {
  return time >= -62_167_219_200_000 && time <= 253_402_300_799_999;
}

/**
 * The date of a day counted from 1970, packed as `year << 9 | month << 5 | day`. `toISOString` takes ten times as long.
 * Years are counted from March, so that the leap day comes last, and from 400 years early, so that none is negative.
 */
export function dateOf(days: number): number {
  const quarters = (4 * (days + 865_565) + 3) | 0;
  const century = (quarters / 146_097) | 0;
  const inCentury = (quarters - century * 146_097) | 3;
  const yearInCentury = (inCentury / 1461) | 0;
  const dayInYear = (inCentury - yearInCentury * 1461) >> 2;
  const month = ((5 * dayInYear + 2) / 153) | 0;
  const day = dayInYear - (((153 * month + 2) / 5) | 0) + 1;
  const year = century * 100 + yearInCentury - 400;
  return month < 10 ? (year << 9) | ((month + 3) << 5) | day : ((year + 1) << 9) | ((month - 9) << 5) | day;
}
