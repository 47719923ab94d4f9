// The solution files of RTKLIB. Comments start with %, and the last of them names the columns.
import { addSeconds, type GpsTime, SECONDS_PER_WEEK } from "../../earth/time.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { dateTime, fromUtc, LAST_WEEK } from "../time_stamps.ts";
import { isNearEarth, placeAt } from "./track.ts";
import { ABOVE_SEA_LEVEL, NO_PLACE, type TrackFormat, type TrackSink } from "./track_format.ts";

const COLUMNS = /^%[ \t,;]*(GPST|UTC|JST)[\s,;]+(latitude\(deg|latitude\(d|x-ecef|e-baseline)/m;
const FIRST_ROW = /^\s*(?:\d{4}\/\d\d\/\d\d \d\d:\d\d:[\d.]+|\d{3,4} +[\d.]+)(?: +-?[\d.]+){11}/;
const JAPAN_AHEAD_S = 9 * 3600;
const SINGLE_POINT = 5;

/** Whether a text that begins with `head` is a solution of RTKLIB, with or without its header. */
export function isRtklibSolution(head: string): boolean {
  return COLUMNS.test(head) || FIRST_ROW.test(head);
}

/** The sign is on the degrees, which may be "-0". */
function sexagesimal([degrees, minutes, seconds]: readonly number[]): number {
  return (degrees < 0 || Object.is(degrees, -0) ? -1 : 1) * (Math.abs(degrees) + minutes / 60 + seconds / 3600);
}

export class RtklibTrack implements TrackFormat {
  #scale: string | undefined;
  #hasMinutes = false;

  constructor(readonly sink: TrackSink) {}

  push(line: string): void {
    if (line.startsWith("%")) return this.#readComment(line);
    const cells = line.trim().split(/[\s,;]+/), values = cells.slice(2).map(Number), time = this.#time(cells);
    if (!time) return this.sink.skip("its time cannot be read");
    const width = this.#hasMinutes ? 7 : 3, quality = values[width];
    if (quality === undefined) return this.sink.skip("the row is cut short");
    const positionM = this.#position(values);
    if (!positionM || quality === 0) return this.sink.skip(NO_PLACE);
    this.sink.add({ time, positionM }, quality === SINGLE_POINT);
  }

  #readComment(line: string): void {
    const { reading } = this.sink, [, scale, form] = COLUMNS.exec(line) ?? [];
    if (form === "e-baseline") {
      reading.fail("the solution is a baseline; write it as latitude and longitude, or as x, y, z");
    }
    if (/height=Tokyo/.test(line)) reading.fail("the solution is in the Tokyo datum; write it in WGS84");
    if (/height=\w+\/geodetic/.test(line)) reading.warn(ABOVE_SEA_LEVEL);
    if (scale) [this.#scale, this.#hasMinutes] = [scale, form === "latitude(d"];
  }

  #time([first, second]: readonly string[]): GpsTime | undefined {
    if (!this.#scale) this.sink.reading.warn("no header names the time scale, so it is taken to be GPS time");
    const [week, towS] = [Number(first), Number(second)];
    const isCount = Number.isInteger(week) && week > 0 && week <= LAST_WEEK && towS >= 0 && towS <= SECONDS_PER_WEEK;
    const stated = isCount ? { week, towS } : dateTime(`${first} ${second}`, () => "gps");
    if (!stated || (this.#scale ?? "GPST") === "GPST") return stated;
    return fromUtc(addSeconds(stated, this.#scale === "JST" ? -JAPAN_AHEAD_S : 0));
  }

  #position(values: readonly number[]): Vector3 | undefined {
    if (this.#hasMinutes) return placeAt(sexagesimal(values), sexagesimal(values.slice(3)), values[6]);
    const [a, b, c] = values;
    return isNearEarth([a, b, c]) ? [a, b, c] : placeAt(a, b, c);
  }
}
