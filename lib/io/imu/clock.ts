// From the time stamps of an IMU file to GPS time.
import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime, SECONDS_PER_WEEK, secondsBetween } from "../../earth/time.ts";
import { type CalendarTime, GPS_ORIGIN_UNIX_S, gpsTimeOf, isCalendarTime, leapSecondsAt } from "../calendar.ts";
import { excerpt, type Warn } from "../text.ts";
import type { Columns } from "./columns.ts";
import { unstated } from "./conventions.ts";
import { type ImuFormat, TICKS_PER_SECOND, TIME_SCALES } from "./format.ts";

const ORIGIN: GpsTime = { week: 0, towS: 0 };
const WEEKS_PER_ROLLOVER = 1024;
const LAST_WEEK = 9999;

const DATE = /^(\d{4})[-/](\d\d?)[-/](\d\d?)[T ]+(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?) ?(Z|UTC|([+-]\d\d):?(\d\d)?)?$/i;

function unitInName(unit: string): keyof typeof TICKS_PER_SECOND {
  return /^(ms|milli)/.test(unit) ? "ms" : /^(us|micro)/.test(unit) ? "us" : /^(ns|nano)/.test(unit) ? "ns" : "s";
}

function fromUtc(time: GpsTime, leapsAtOffsetS = 0): GpsTime {
  return addSeconds(time, leapSecondsAt(GPS_ORIGIN_UNIX_S + secondsBetween(ORIGIN, time) + leapsAtOffsetS));
}

/** Why a time stamp is no time; the row that has it is skipped. */
export type BadStamp = string;

/** Reads time stamps in the order of the rows. */
export class ImuClock {
  readonly #scale: ImuFormat["timeScale"];
  readonly #ticksPerS: number;
  readonly #name: string;
  #previous: GpsTime | undefined;

  /** `near` is an instant within days of the recording, from which a missing week can be told. */
  constructor(columns: Columns, readonly format: ImuFormat, readonly near: GpsTime | undefined, readonly warn: Warn) {
    this.#scale = format.timeScale ?? columns.timeScale;
    this.#ticksPerS = TICKS_PER_SECOND[format.timeUnit ?? unitInName(columns.time.unit)];
    this.#name = excerpt(columns.time.name);
    if (format.timeScale && columns.timeScale && format.timeScale !== columns.timeScale) {
      warn(`"timeScale" is "${format.timeScale}", which overrides the header's "${columns.timeScale}"`);
    }
  }

  /** The time of a row that counts ticks, and perhaps weeks. */
  fromNumber(ticks: number, week?: number): GpsTime | BadStamp {
    const scale = this.#statedScale();
    const seconds = ticks / this.#ticksPerS + (this.format.timeOffsetS ?? 0);
    const sinceOriginS = scale === "unix" || scale === "utc" ? seconds - GPS_ORIGIN_UNIX_S : seconds;
    // Loggers count on past the end of the week, and an offset can reach back before its start.
    const [low, high] = scale === "gps-week" ? [-1, 2] : [2, LAST_WEEK];
    if (sinceOriginS < low * SECONDS_PER_WEEK || sinceOriginS > high * SECONDS_PER_WEEK) {
      return `${ticks} in ${this.#name} is no time on the "${scale}" scale; check "timeScale" and "timeUnit"`;
    }
    if (scale === "gps") return addSeconds(ORIGIN, seconds);
    if (scale !== "gps-week") return fromUtc(addSeconds(ORIGIN, sinceOriginS));
    if (week === undefined) return this.#previous = { week: this.#missingWeek(seconds), towS: seconds };
    if (!Number.isInteger(week) || week < 0 || week > LAST_WEEK) return `${week} is no GPS week`;
    const fullWeek = this.#fullWeek(week);
    return fullWeek === 0 ? "its week is 0, as before a receiver knows the time" : { week: fullWeek, towS: seconds };
  }

  /** The time of a row that gives a date, year first. */
  fromText(cell: string): GpsTime | BadStamp {
    const match = DATE.exec(cell.trim());
    const date = match?.slice(1, 7).map((part) => Number(part.replace(",", "."))) as CalendarTime | undefined;
    if (!match || !isCalendarTime(...date!)) {
      return `${excerpt(cell)} in ${this.#name} is neither a number nor a date like 2025-08-28 17:30:40.961`;
    }
    const [zone, hours = "0", minutes = "0"] = match.slice(7);
    const scale = this.#scale ?? (zone ? "utc" : this.#statedScale());
    const zoneS = 3600 * Number(hours) + 60 * Number(hours[0] === "-" ? -minutes : minutes);
    const time = addSeconds(gpsTimeOf(...date!), -zoneS);
    // During a leap second, 23:59:60, the old count still holds.
    const gps = scale === "utc" || scale === "unix" ? fromUtc(time, date![5] >= 60 ? -1 : 0) : time;
    return addSeconds(gps, this.format.timeOffsetS ?? 0);
  }

  #statedScale(): NonNullable<ImuFormat["timeScale"]> {
    if (this.#scale === undefined) throw unstated(`the time scale of ${this.#name}`, "timeScale", TIME_SCALES);
    return this.#scale;
  }

  #missingWeek(towS: number): number {
    if (!this.#previous && this.format.week !== undefined) return this.format.week;
    const near = this.#previous ?? this.near;
    if (!near) throw new InputError(`${this.#name} counts from the start of a week that is not stated; set "week"`);
    return near.week + Math.round((near.towS - towS) / SECONDS_PER_WEEK);
  }

  #fullWeek(week: number): number {
    if (week >= WEEKS_PER_ROLLOVER || !this.near) return week;
    const rollovers = Math.round((this.near.week - week) / WEEKS_PER_ROLLOVER);
    const full = week + WEEKS_PER_ROLLOVER * rollovers;
    if (rollovers <= 0 || Math.abs(full - this.near.week) > 1) return week;
    this.warn(`week ${week} is counted modulo ${WEEKS_PER_ROLLOVER} and was read as ${full}`);
    return full;
  }
}
