// NMEA 0183. GGA gives the position and the time of day in UTC; RMC and ZDA give the date.
import { addSeconds, type GpsTime, secondsBetween } from "../../earth/time.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { fullYear, gpsTimeOf, isCalendarTime } from "../calendar.ts";
import { fromUtc } from "../time_stamps.ts";
import { placeAt } from "./track.ts";
import { ABOVE_SEA_LEVEL, NO_PLACE, type TrackFormat, type TrackSink } from "./track_format.ts";

const DAY_S = 86400;
/** Loggers write their own stamps before and after a sentence. */
const SENTENCE = /\$([A-Z]{2}(GGA|RMC|ZDA),[^*$]*)(?:\*([\dA-Fa-f]{2}))?/g;

/** Whether a text that begins with `head` holds NMEA sentences. */
export function isNmea(head: string): boolean {
  return /\$[A-Z]{2}(GGA|RMC|GSV|GSA|GLL),/.test(head);
}

function checksum(body: string): number {
  let sum = 0;
  for (let i = 0; i < body.length; i++) sum ^= body.charCodeAt(i);
  return sum;
}

/** From hhmmss.ss; NaN if it is not that. */
function secondsOfDay(text = ""): number {
  const [, hours, minutes, seconds] = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** From dddmm.mm and its hemisphere, which is one of the two `letters`. */
function degrees(text = "", hemisphere = "", letters: string): number {
  const [, whole, minutes] = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(text) ?? [];
  return (hemisphere === letters[0] ? 1 : hemisphere === letters[1] ? -1 : NaN) *
    (Number(whole) + Number(minutes) / 60);
}

export class NmeaTrack implements TrackFormat {
  /** The latest time, in UTC, whose date is known. */
  #dated: GpsTime | undefined;
  readonly #undated: { ofDayS: number; positionM: Vector3; isRough: boolean }[] = [];

  constructor(readonly sink: TrackSink) {}

  push(line: string): void {
    for (const [, body, kind, stated] of line.matchAll(SENTENCE)) {
      const fields = body.split(",");
      if (stated !== undefined && parseInt(stated, 16) !== checksum(body)) this.sink.skip("its checksum is wrong");
      else if (kind === "GGA") this.#readFix(fields);
      else if (kind === "ZDA") this.#readDate(fields[1], fields.slice(2, 5));
      else if (fields[2] === "A") this.#readDate(fields[1], fields[9]?.match(/\d\d/g) ?? []);
    }
    if (this.#dated) this.finish();
  }

  /** Gives each waiting fix the date that puts it nearest to the time before it. */
  finish(): void {
    for (const { ofDayS, positionM, isRough } of this.#undated.splice(0)) {
      const near = this.#dated ?? this.sink.near, sameWeek = { week: near.week, towS: ofDayS };
      this.#dated = addSeconds(sameWeek, DAY_S * Math.round(secondsBetween(sameWeek, near) / DAY_S));
      this.sink.add({ time: fromUtc(this.#dated, ofDayS >= DAY_S), positionM }, isRough);
    }
  }

  #readDate(time: string, date: readonly string[]): void {
    const [day, month, year] = date.map(Number), ofDayS = secondsOfDay(time);
    if (!isCalendarTime(fullYear(year), month, day, 0, 0, 0) || !(ofDayS >= 0 && year < 2200)) return;
    this.#dated = addSeconds(gpsTimeOf(fullYear(year), month, day, 0, 0, 0), ofDayS);
  }

  #readFix([, time, latitude, north, longitude, east, quality, , , altitude, , geoid, unit]: readonly string[]): void {
    const { reading } = this.sink;
    if (unit === undefined) return this.sink.skip("the sentence is cut short");
    if (!Number(quality)) return reading.tally("a GGA sentence has no fix and was skipped");
    const ofDayS = secondsOfDay(time), heightM = parseFloat(altitude) + Number(geoid);
    const positionM = placeAt(degrees(latitude, north, "NS"), degrees(longitude, east, "EW"), heightM);
    if (Number.isNaN(ofDayS)) return this.sink.skip("its time cannot be read");
    if (!positionM) return this.sink.skip(NO_PLACE);
    if (geoid === "") reading.warn(ABOVE_SEA_LEVEL);
    reading.markProgress();
    this.#undated.push({ ofDayS, positionM, isRough: quality === "1" });
  }
}
