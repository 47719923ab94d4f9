import { addSeconds, type GpsTime, SECONDS_PER_WEEK } from "../earth/time.ts";

/** The Unix time of 6 January 1980. */
export const GPS_ORIGIN_UNIX_S = 315964800;

/** Year, month (from 1), day, hour, minute and second. */
export type CalendarTime = [number, number, number, number, number, number];

/** Whether the date exists and is in the age of GPS. Second 60 passes: receivers round up to it. */
export function isCalendarTime(...[year, month, day, hour, minute, second]: CalendarTime): boolean {
  const inMonth = day >= 1 && (day <= 28 || day <= new Date(Date.UTC(year, month, 0)).getUTCDate());
  return year >= 1980 && month >= 1 && month <= 12 && inMonth && hour < 24 && minute < 60 && second < 61;
}

/** A date and time that is already on the GPS scale, as week and seconds. */
export function gpsTimeOf(...[year, month, day, hour, minute, second]: CalendarTime): GpsTime {
  const wholeS = Date.UTC(year, month - 1, day, hour, minute) / 1000 - GPS_ORIGIN_UNIX_S;
  return addSeconds(addSeconds({ week: 0, towS: 0 }, wholeS), second);
}

/** The date and time on the GPS scale, rounded to `decimals` of a second. */
export function calendarOf(time: GpsTime, decimals = 7): CalendarTime {
  const ticksPerS = 10 ** decimals;
  const ticks = Math.round(time.towS * ticksPerS);
  const minutes = Math.floor(ticks / (60 * ticksPerS));
  const date = new Date((GPS_ORIGIN_UNIX_S + time.week * SECONDS_PER_WEEK + 60 * minutes) * 1000);
  const second = (ticks - minutes * 60 * ticksPerS) / ticksPerS;
  const [hour, minute] = [date.getUTCHours(), date.getUTCMinutes()];
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), hour, minute, second];
}

/** With a leading zero below ten. */
export function twoDigits(value: number): string {
  return `${value < 10 ? "0" : ""}${value}`;
}

/** Such as "2025-08-28 17:30:39.748", on the GPS scale. */
export function formatGpsTime(time: GpsTime): string {
  const [year, ...rest] = calendarOf(time, 3);
  const [month, day, hour, minute, second] = rest.map(twoDigits);
  return `${year}-${month}-${day} ${hour}:${minute}:${second}`;
}

/** RINEX 2 years: 80 to 99 are last century's. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 80 ? 2000 : 1900);
}

// The days that followed a leap second, from IERS Bulletin C.
const LEAPS_UNIX_S = (
  "1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 " +
  "1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01"
).split(" ").map((month) => Date.parse(`${month}-01T00:00Z`) / 1000);

/** GPS time minus UTC at a Unix time. */
export function leapSecondsAt(unixS: number): number {
  let count = LEAPS_UNIX_S.length;
  while (count > 0 && unixS < LEAPS_UNIX_S[count - 1]) count--;
  return count;
}

/** The list above is known to be complete until this year begins. */
const FIRST_UNLISTED_YEAR = 2026;

/** GPS time minus UTC on a UTC date. A file's own count, `statedS`, is believed only where it may know of a newer leap. */
export function leapSecondsOn(year: number, month: number, day: number, statedS: number = 0): number {
  const listedS = leapSecondsAt(Date.UTC(year, month - 1, day) / 1000);
  return year >= FIRST_UNLISTED_YEAR && statedS > listedS && statedS < listedS + 10 ? statedS : listedS;
}

/** The week and seconds that a clock on UTC shows at a GPS time. */
export function utcOf(time: GpsTime): GpsTime {
  const unixS = GPS_ORIGIN_UNIX_S + time.week * SECONDS_PER_WEEK + time.towS;
  return addSeconds(time, -leapSecondsAt(unixS - leapSecondsAt(unixS)));
}
