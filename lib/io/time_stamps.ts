// The time stamps of tables: what their columns are called, and how they become GPS time.
import { addSeconds, type GpsTime, SECONDS_PER_WEEK, secondsBetween } from "../earth/time.ts";
import { type CalendarTime, GPS_ORIGIN_UNIX_S, gpsTimeOf, isCalendarTime, leapSecondsAt } from "./calendar.ts";

export const TICKS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 } as const;
export const TIME_SCALES = ["gps-week", "gps", "unix", "utc"] as const;
export type TimeScale = (typeof TIME_SCALES)[number];
export const LAST_WEEK = 9999;

const TIME_UNIT = "(|[mun]?s|sec|secs|(?:milli|micro|nano)?seconds|millis|micros|nanos)";
export const WEEK_COLUMN = /^(?:gps|gpst)?(?:week|wk|wn)(?:number|no)?()$/;
/** Of several clocks, the one nearest to GPS time comes first. The group in each pattern is the unit. */
export const TIME_COLUMNS: readonly (readonly [RegExp, TimeScale | undefined])[] = [
  [new RegExp(`^(?:gps|gpst)?(?:tow|sow|timeofweek|secondsofweek|weekseconds)${TIME_UNIT}$`), "gps-week"],
  [new RegExp(`^(?:gpst|gps|gpstime|timegps)${TIME_UNIT}$`), "gps"],
  [new RegExp(`^(?:(?:unix|posix)(?:time|timestamp)?|timeunix)${TIME_UNIT}$`), "unix"],
  [new RegExp(`^(?:utc(?:time|timestamp)?|(?:time|timestamp|datetime)utc)${TIME_UNIT}$`), "utc"],
  [new RegExp(`^(?:t|time|timestamp|stamp|datetime)${TIME_UNIT}$`), undefined],
];

const ORIGIN: GpsTime = { week: 0, towS: 0 };
const DATE = /^(\d{4})[-/](\d\d?)[-/](\d\d?)[T ]+(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(Z|UTC|([+-]\d\d):?(\d\d)?)?$/i;

/** The unit that the end of a column's name states, or else seconds. */
export function unitInName(unit: string): keyof typeof TICKS_PER_SECOND {
  return /^(ms|milli)/.test(unit) ? "ms" : /^(us|micro)/.test(unit) ? "us" : /^(ns|nano)/.test(unit) ? "ns" : "s";
}

/** GPS time from UTC that is counted in weeks and seconds. During a leap second, 23:59:60, the old count holds. */
export function fromUtc(time: GpsTime, isLeapSecond = false): GpsTime {
  return addSeconds(time, leapSecondsAt(GPS_ORIGIN_UNIX_S + secondsBetween(ORIGIN, time) - Number(isLeapSecond)));
}

/** The week that puts `towS` nearest to `near`. */
export function weekNear(near: GpsTime, towS: number): number {
  return near.week + Math.round((near.towS - towS) / SECONDS_PER_WEEK);
}

/** The time at a count of seconds since 1980 ("gps") or 1970. Undefined if it is not in the age of GPS. */
export function countedTime(seconds: number, scale: Exclude<TimeScale, "gps-week">): GpsTime | undefined {
  const sinceOriginS = scale === "gps" ? seconds : seconds - GPS_ORIGIN_UNIX_S;
  if (!(sinceOriginS >= 2 * SECONDS_PER_WEEK && sinceOriginS <= LAST_WEEK * SECONDS_PER_WEEK)) return undefined;
  const time = addSeconds(ORIGIN, sinceOriginS);
  return scale === "gps" ? time : fromUtc(time);
}

/** The time of a date, year first, on the scale that `scaleOf` gives. Undefined if the text is no such date. */
export function dateTime(text: string, scaleOf: (hasZone: boolean) => TimeScale): GpsTime | undefined {
  const match = DATE.exec(text.trim());
  if (!match) return undefined;
  const date = match.slice(1, 7).map((part) => Number(part.replace(",", "."))) as CalendarTime;
  if (!isCalendarTime(...date)) return undefined;
  const [zone, hours = "0", minutes = "0"] = match.slice(7), scale = scaleOf(zone !== undefined);
  const zoneS = 3600 * Number(hours) + 60 * Number(hours[0] === "-" ? -minutes : minutes);
  const time = addSeconds(gpsTimeOf(...date), -zoneS);
  return scale === "utc" || scale === "unix" ? fromUtc(time, date[5] >= 60) : time;
}
