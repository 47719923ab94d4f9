import { lastAtOrBefore } from "../numeric/sorted.ts";
import { norm, type Vector3 } from "../numeric/vector3.ts";
import { compose, fromRotationVector, type Quaternion, turned } from "./attitude.ts";
import { STANDARD_GRAVITY_MPS2 } from "../earth/wgs84.ts";
import type { ImuBlock, ImuSeries, Span } from "./imu_series.ts";

/** Past this, interpolation says nothing about how the body turned, and the attitude has to be found again. */
export const LONGEST_GAP_S = 1;

/** An epoch that is stamped with the last sample can fall this much after it, by the receiver's clock error. */
const OVERRUN_S = 0.005;

/** `kept` and then `added`. Where they fit, they reuse the buffer of `kept`: a new one for every block would pile up. */
function joined(kept: Float64Array, added: Float64Array): Float64Array {
  const length = kept.length + added.length, room = kept.buffer.byteLength / 8;
  const both = new Float64Array(
    length <= room && room < 3 * length ? kept.buffer : new ArrayBuffer(12 * length),
    0,
    length,
  );
  both.set(kept);
  both.set(added, kept.length);
  return both;
}

/** The part of an IMU's recording that is in memory, and what the filters ask about stretches of it. */
export class ImuLog {
  #series: ImuSeries;
  #gaps: readonly Span[] = [];
  #gapStarts: number[] = [];

  constructor({ series, gaps }: ImuBlock) {
    this.#series = series;
    this.#setGaps(gaps);
  }

  /** Adds the next block, and keeps the samples from `keptFromS` on. It overwrites the series that `from` has given. */
  append({ series, gaps }: ImuBlock, keptFromS: number): void {
    const kept = this.from(keptFromS);
    this.#series = {
      timeS: joined(kept.timeS, series.timeS.subarray(1)),
      increments: joined(kept.increments, series.increments),
    };
    this.#setGaps(this.#gaps.filter(({ toS }) => toS > this.startS).concat(gaps));
  }

  #setGaps(gaps: readonly Span[]): void {
    this.#gaps = gaps;
    this.#gapStarts = gaps.map(({ fromS }) => fromS);
  }

  get startS(): number {
    return this.#series.timeS[0];
  }

  get endS(): number {
    return this.#series.timeS[this.#series.timeS.length - 1];
  }

  /** The gaps that reach into a stretch. */
  gapsIn(fromS: number, toS: number): Span[] {
    const starts = this.#gapStarts;
    return this.#gaps.slice(lastAtOrBefore(starts, fromS), lastAtOrBefore(starts, toS) + 1)
      .filter((gap) => gap.toS > fromS && gap.fromS <= toS);
  }

  /** Whether one can navigate through a stretch. */
  covers(fromS: number, toS: number): boolean {
    return fromS >= this.startS && toS <= this.endS + OVERRUN_S &&
      this.gapsIn(fromS, toS).every((gap) => gap.toS - gap.fromS <= LONGEST_GAP_S);
  }

  /** The series from the sample that holds `fromS` on. */
  from(fromS: number): ImuSeries {
    const { timeS, increments } = this.#series, first = Math.min(lastAtOrBefore(timeS, fromS), timeS.length - 2);
    return { timeS: timeS.subarray(first), increments: increments.subarray(6 * first) };
  }

  #forSamples(fromS: number, toS: number, visit: (angle: Vector3, velocity: Vector3, dt: number) => void): void {
    const { timeS, increments: d } = this.from(fromS);
    for (let k = 0, at = 0; k + 1 < timeS.length && (k === 0 || timeS[k] < toS); k++, at += 6) {
      visit([d[at], d[at + 1], d[at + 2]], [d[at + 3], d[at + 4], d[at + 5]], timeS[k + 1] - timeS[k]);
    }
  }

  /** The mean specific force of a stretch, in the body axes of its start. The gyros are multiplied by `gyroScale`. */
  meanForce(fromS: number, toS: number, gyroScale: number = 1): Vector3 {
    let turn: Quaternion = [1, 0, 0, 0], x = 0, y = 0, z = 0, spanS = 0;
    this.#forSamples(fromS, toS, ([a, b, c], velocity, dt) => {
      const step = turned(turn, velocity);
      x += step[0], y += step[1], z += step[2], spanS += dt;
      turn = compose(turn, fromRotationVector([gyroScale * a, gyroScale * b, gyroScale * c]));
    });
    return [x / spanS, y / spanS, z / spanS];
  }

  /** Root mean squares over a stretch: of the turn rate, and of how far the specific force's size is from gravity. */
  agitation(fromS: number, toS: number): { turnRadps: number; forceMps2: number } {
    let turns = 0, forces = 0, spanS = 0;
    this.#forSamples(fromS, toS, (angle, velocity, dt) => {
      turns += norm(angle) ** 2 / dt;
      forces += (norm(velocity) / dt - STANDARD_GRAVITY_MPS2) ** 2 * dt;
      spanS += dt;
    });
    return { turnRadps: Math.sqrt(turns / spanS), forceMps2: Math.sqrt(forces / spanS) };
  }
}
