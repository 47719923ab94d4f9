// From the time stamps of an IMU file to GPS time.
import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime, SECONDS_PER_WEEK } from "../../earth/time.ts";
import { excerpt, type Warn } from "../text.ts";
import {
  countedTime,
  dateTime,
  LAST_WEEK,
  TICKS_PER_SECOND,
  TIME_SCALES,
  unitInName,
  weekNear,
} from "../time_stamps.ts";
import type { Columns } from "./columns.ts";
import { unstated } from "./conventions.ts";
import type { ImuFormat } from "./format.ts";
import type { Layout } from "./layouts.ts";

const WEEKS_PER_ROLLOVER = 1024;

/** Why a time stamp is no time; the row that has it is skipped. */
export type BadStamp = string;

export const WEEK_ZERO: BadStamp = "its week is 0, as before a receiver knows the time";

/** Reads time stamps in the order of the rows. */
export class ImuClock {
  readonly #scale: ImuFormat["timeScale"];
  readonly #ticksPerS: number;
  readonly #name: string;
  #previous: GpsTime | undefined;

  /** `near` is an instant within days of the recording, from which a missing week can be told. */
  constructor(
    columns: Columns,
    readonly format: ImuFormat,
    layout: Layout | undefined,
    readonly near: GpsTime | undefined,
    readonly warn: Warn,
  ) {
    const unit = format.timeUnit ?? (columns.time.unit ? unitInName(columns.time.unit) : layout?.defaults.timeUnit);
    this.#scale = format.timeScale ?? columns.timeScale ?? layout?.defaults.timeScale;
    this.#ticksPerS = unit ? TICKS_PER_SECOND[unit] : (!format.columns?.time && layout?.ticksPerS) || 1;
    this.#name = excerpt(columns.time.name);
    if (format.timeScale && columns.timeScale && format.timeScale !== columns.timeScale) {
      warn(`"timeScale" is "${format.timeScale}", which overrides the header's "${columns.timeScale}"`);
    }
  }

  /** The time of a row that counts ticks, and perhaps weeks. */
  fromNumber(ticks: number, week?: number): GpsTime | BadStamp {
    const scale = this.#statedScale();
    const seconds = ticks / this.#ticksPerS + (this.format.timeOffsetS ?? 0);
    const wrongScale = () =>
      `${ticks} in ${this.#name} is no time on the "${scale}" scale; check "timeScale" and "timeUnit"`;
    if (scale !== "gps-week") return countedTime(seconds, scale) ?? wrongScale();
    // Loggers count on past the end of the week, and an offset can reach back before its start.
    if (seconds < -SECONDS_PER_WEEK || seconds > 2 * SECONDS_PER_WEEK) return wrongScale();
    if (week === undefined) return this.#previous = { week: this.#missingWeek(seconds), towS: seconds };
    if (!Number.isInteger(week) || week < 0 || week > LAST_WEEK) return `${week} is no GPS week`;
    const fullWeek = this.#fullWeek(week);
    return fullWeek === 0 ? WEEK_ZERO : { week: fullWeek, towS: seconds };
  }

  /** The time of a row that gives a date, year first. */
  fromText(cell: string): GpsTime | BadStamp {
    const time = dateTime(cell, (hasZone) => this.#scale ?? (hasZone ? "utc" : this.#statedScale()));
    if (time) return this.fromStated(time);
    return `${excerpt(cell)} in ${this.#name} is neither a number nor a date like 2025-08-28 17:30:40.961`;
  }

  /** The time of a row that gives it in full. */
  fromStated(time: GpsTime): GpsTime | BadStamp {
    return time.week === 0 ? WEEK_ZERO : addSeconds(time, this.format.timeOffsetS ?? 0);
  }

  #statedScale(): NonNullable<ImuFormat["timeScale"]> {
    if (this.#scale === undefined) throw unstated(`the time scale of ${this.#name}`, "timeScale", TIME_SCALES);
    return this.#scale;
  }

  #missingWeek(towS: number): number {
    if (!this.#previous && this.format.week !== undefined) return this.format.week;
    const near = this.#previous ?? this.near;
    if (!near) throw new InputError(`${this.#name} counts from the start of a week that is not stated; set "week"`);
    return weekNear(near, towS);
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
