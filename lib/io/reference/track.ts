import { type GpsTime, secondsBetween } from "../../earth/time.ts";
import { toEcef } from "../../earth/wgs84.ts";
import { median } from "../../numeric/quantile.ts";
import { lastAtOrBefore } from "../../numeric/sorted.ts";
import { add, norm, RADIANS_PER_DEGREE, scale, subtract, type Vector3 } from "../../numeric/vector3.ts";

/** Where the antenna truly was at a time, earth-fixed. Null where that is not known. */
export type Reference = (time: GpsTime) => Vector3 | null;

export interface TrackPoint {
  readonly time: GpsTime;
  readonly positionM: Vector3;
}

/** The time between two points is a gap in the track if it is longer than both of these limits. */
const GAP = { seconds: 2, usualSteps: 2.5 };
/** Receivers stamp their epochs a few milliseconds off, so a point serves for this long on either side. */
const SAME_TIME_S = 0.005;
/** From below any sea floor to above low orbits. */
const RADIUS_M = { least: 6.34e6, most: 8.4e6 };

/** Whether an earth-fixed position is on the earth or not far above it. */
export function isNearEarth(positionM: Vector3): boolean {
  return norm(positionM) > RADIUS_M.least && norm(positionM) < RADIUS_M.most;
}

/** The earth-fixed position of a place, or undefined if there is no such place. Longitudes may run to 360°. */
export function placeAt(latitudeDeg: number, longitudeDeg: number, heightM: number): Vector3 | undefined {
  if (!(Math.abs(latitudeDeg) <= 90 && longitudeDeg >= -180 && longitudeDeg <= 360 && heightM > -2e4)) return undefined;
  const [latitudeRad, longitudeRad] = [latitudeDeg * RADIANS_PER_DEGREE, longitudeDeg * RADIANS_PER_DEGREE];
  const positionM = toEcef({ latitudeRad, longitudeRad, heightM });
  return isNearEarth(positionM) ? positionM : undefined;
}

/** Positions in time, with straight lines between them. */
export class Track {
  readonly start: GpsTime;
  /** From `start`, increasing. */
  readonly timesS: Float64Array;
  readonly usualStepS: number;
  /** How many points had the time of another, and were left out. */
  readonly repeats: number;
  readonly #positionsM: Float64Array;

  /** `rows` holds four numbers a point, in any order of time: seconds from `start`, then x, y and z. */
  constructor(start: GpsTime, rows: readonly number[]) {
    const order = Uint32Array.from({ length: rows.length / 4 }, (_, i) => 4 * i)
      .sort((a, b) => rows[a] - rows[b] || a - b)
      .filter((at, i, sorted) => i === 0 || rows[at] > rows[sorted[i - 1]]);
    this.start = start;
    this.repeats = rows.length / 4 - order.length;
    this.timesS = Float64Array.from(order, (at) => rows[at]);
    this.#positionsM = Float64Array.from(
      { length: 3 * order.length },
      (_, i) => rows[order[Math.floor(i / 3)] + 1 + i % 3],
    );
    this.usualStepS = median(this.timesS.subarray(1).map((timeS, k) => timeS - this.timesS[k])) || 0;
  }

  /** Null outside the track's span and in its gaps. */
  at(time: GpsTime): Vector3 | null {
    const { timesS } = this, timeS = secondsBetween(this.start, time), k = lastAtOrBefore(timesS, timeS);
    const stepS = timesS[k + 1] - timesS[k];
    if (timeS >= timesS[k] && stepS <= Math.max(GAP.seconds + SAME_TIME_S, GAP.usualSteps * this.usualStepS)) {
      return add(this.#point(k), scale(subtract(this.#point(k + 1), this.#point(k)), (timeS - timesS[k]) / stepS));
    }
    const nearest = [k, k + 1].find((i) => Math.abs(timesS[i] - timeS) <= SAME_TIME_S);
    return nearest === undefined ? null : this.#point(nearest);
  }

  /** The median distance from a point to the next. */
  usualStrideM(): number {
    return median(this.timesS.subarray(1).map((_, k) => norm(subtract(this.#point(k + 1), this.#point(k)))));
  }

  #point(k: number): Vector3 {
    return [this.#positionsM[3 * k], this.#positionsM[3 * k + 1], this.#positionsM[3 * k + 2]];
  }
}
