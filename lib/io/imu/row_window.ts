// The rows of an IMU file wait here until they are in order and free of repeats and of impossible values.
import { InputError } from "../../check/errors.ts";
import { STANDARD_GRAVITY_MPS2 } from "../../earth/wgs84.ts";
import { LIMITS } from "../limits.ts";
import type { Reading } from "../reading.ts";

/** A row is a time, the gyro's three values, the accelerometer's three, and its line in the file. */
export const ROW = { gyro: 1, accelerometer: 4, line: 7, width: 8 } as const;

/** Whether each sensor gives increments since the row before, and not rates. */
export interface SensorKinds {
  readonly gyroIncrements: boolean;
  readonly accelerometerIncrements: boolean;
}

/** A row more than this many places out of order is far out. More than this many of those are refused. */
const DISORDER = 100;
const ROWS_FOR_MEDIAN = 10_001;
/** Beyond the range of any IMU that is used to navigate: 4,300°/s and 100 g. */
const IMPOSSIBLE = { turnRadps: 75, forceMps2: 100 * STANDARD_GRAVITY_MPS2 };

/** The median of `value` over rows spread evenly from 1 to `count` − 1. */
function typical(count: number, value: (row: number) => number): number {
  const stride = Math.ceil((count - 1) / ROWS_FOR_MEDIAN), length = Math.floor((count - 1) / stride);
  return Float64Array.from({ length }, (_, i) => value(i * stride + 1)).sort()[(length - 1) >> 1];
}

/** A stretch of rows. A file that fits in it may be in any order. */
export class RowWindow {
  count = 0;
  rows: Float64Array = new Float64Array(ROW.width * 1024);
  /** The median step between rows, as of the last `tidy`. */
  usualStepS = NaN;
  /** Whether rows have been handed on. The last of those is then still the first row here. */
  hasMoved = false;
  readonly #counts = { rows: 0, backward: 0, late: 0, repeats: 0, differing: 0, impossible: 0 };

  constructor(readonly reading: Reading, readonly kinds: SensorKinds) {}

  timeS(row: number): number {
    return this.rows[ROW.width * row];
  }

  /** The size of a sensor's vector in a row. */
  size(row: number, sensor: number): number {
    const { rows } = this, at = ROW.width * row + sensor;
    return Math.sqrt(rows[at] * rows[at] + rows[at + 1] * rows[at + 1] + rows[at + 2] * rows[at + 2]);
  }

  add(timeS: number, values: ArrayLike<number>, line: number): void {
    this.#counts.rows++;
    if (this.hasMoved && timeS < this.timeS(0)) {
      if (++this.#counts.late > DISORDER) this.reading.fail("the time goes far back; sort the rows by time");
      return this.reading.tally("a row goes far back in time and was skipped", line);
    }
    const at = ROW.width * this.count++;
    if (at === this.rows.length) {
      const longer = new Float64Array(2 * at);
      longer.set(this.rows);
      this.rows = longer;
    }
    const { rows } = this;
    if (at > 0 && timeS < rows[at - ROW.width]) this.#counts.backward++;
    rows[at] = timeS;
    for (let c = 0; c < 6; c++) rows[at + 1 + c] = values[c];
    rows[at + ROW.line] = line;
  }

  /** Sorts the rows and drops those that cannot be used. `nearS` is a time that the recording is known to be close to. */
  tidy(nearS: number | undefined): void {
    this.#sort();
    this.#dropRepeats();
    if (nearS !== undefined && !this.hasMoved) this.#dropOtherDays(nearS);
    if (this.count < 2) return;
    this.usualStepS = typical(this.count, (row) => this.timeS(row) - this.timeS(row - 1));
    this.#dropImpossible();
  }

  /** Forgets the rows before `row`. */
  moveTo(row: number): void {
    const rest = this.rows.subarray(ROW.width * row, ROW.width * this.count);
    this.count -= row;
    // The first window is by far the largest, so its memory is given back.
    if (this.hasMoved) this.rows.set(rest);
    else this.rows = rest.slice();
    this.hasMoved = true;
  }

  /** After the last row: warns of what was mended. */
  report(): void {
    const { rows, backward, repeats } = this.#counts;
    if (backward > 0) {
      this.reading.warn(`the time steps back at ${backward} of ${rows} rows; the rows were sorted by time`);
    }
    if (repeats > 0) this.reading.warn(`${repeats} of ${rows} rows repeat an earlier time and were skipped`);
  }

  /** Keeps the rows that pass. `last` is where the latest row that passed now is, or −1. */
  #keep(passes: (row: number, last: number) => boolean): void {
    let kept = 0;
    for (let row = 0; row < this.count; row++) {
      if (!passes(row, kept - 1)) continue;
      if (kept < row) this.rows.copyWithin(ROW.width * kept, ROW.width * row, ROW.width * (row + 1));
      kept++;
    }
    this.count = kept;
  }

  #skip(row: number, warning: string): false {
    this.reading.tally(warning, this.rows[ROW.width * row + ROW.line]);
    return false;
  }

  #sort(): void {
    let inOrder = 1;
    while (inOrder < this.count && this.timeS(inOrder - 1) <= this.timeS(inOrder)) inOrder++;
    if (inOrder >= this.count) return;
    const order = Uint32Array.from({ length: this.count }, (_, row) => row)
      .sort((a, b) => this.timeS(a) - this.timeS(b) || a - b);
    const sorted = new Float64Array(this.rows.length);
    let leaps = 0, last = order[0];
    order.forEach((from, row) => {
      for (let i = 0; i < ROW.width; i++) sorted[ROW.width * row + i] = this.rows[ROW.width * from + i];
      if (this.timeS(from) === this.timeS(last)) return;
      if (Math.abs(from - last) > DISORDER) leaps++;
      last = from;
    });
    // Sorting would shuffle two recordings into one.
    if (leaps > DISORDER) {
      throw new InputError("the time runs over the same span more than once; keep one recording, sorted by time");
    }
    this.rows = sorted;
  }

  #dropRepeats(): void {
    const counts = this.#counts,
      valuesOf = (row: number) => this.rows.subarray(ROW.width * row, ROW.width * row + ROW.line);
    this.#keep((row, last) => {
      if (last < 0 || this.timeS(row) !== this.timeS(last)) return true;
      const earlier = valuesOf(last);
      counts.repeats++;
      if (valuesOf(row).some((value, i) => value !== earlier[i])) counts.differing++;
      return false;
    });
    if (counts.differing > 1 && counts.differing > counts.rows / 10) {
      throw new InputError(
        `${counts.differing} of ${counts.rows} rows share their time with a row of other values; the time stamps have ` +
          "too few digits, as happens when a spreadsheet rounds them",
      );
    }
  }

  /** A clock that has not been set starts from some date of its own. Of runs that are days apart, keeps the nearest. */
  #dropOtherDays(nearS: number): void {
    let first = 0;
    for (let row = 1; row < this.count; row++) {
      if (Math.abs(this.timeS(row) - nearS) < Math.abs(this.timeS(first) - nearS)) first = row;
    }
    if (!(Math.abs(this.timeS(first) - nearS) < LIMITS.imuGapS)) return;
    let last = first;
    while (first > 0 && this.timeS(first) - this.timeS(first - 1) <= LIMITS.imuGapS) first--;
    while (last + 1 < this.count && this.timeS(last + 1) - this.timeS(last) <= LIMITS.imuGapS) last++;
    const warning = "a row is dated days away from the rest and from the observations, and was skipped";
    this.#keep((row) => (row >= first && row <= last) || this.#skip(row, warning));
  }

  /** Loggers write numbers such as 9999 or 3.4e38 where they have no value. */
  #dropImpossible(): void {
    const { usualStepS, kinds: { gyroIncrements, accelerometerIncrements } } = this, counts = this.#counts;
    // A wrong unit makes every row too large. Those rows are kept, so that the check of gravity can name the unit.
    const usualMps2 = typical(this.count, (row) => this.size(row, ROW.accelerometer)) /
      (accelerometerIncrements ? usualStepS : 1);
    const slack = Math.min(Math.max(1, usualMps2 / (2 * STANDARD_GRAVITY_MPS2)), 1e4);
    this.#keep((row, last) => {
      if (row === 0 && this.hasMoved) return true;
      const stepS = last < 0 ? usualStepS : Math.max(usualStepS, this.timeS(row) - this.timeS(last));
      const isPossible = this.size(row, ROW.gyro) <= slack * IMPOSSIBLE.turnRadps * (gyroIncrements ? stepS : 1) &&
        this.size(row, ROW.accelerometer) <= slack * IMPOSSIBLE.forceMps2 * (accelerometerIncrements ? stepS : 1);
      if (isPossible) return true;
      counts.impossible++;
      return this.#skip(row, "a row was skipped because it holds a reading that no IMU could give");
    });
    if (counts.impossible > counts.rows / 2) {
      throw new InputError(
        `${counts.impossible} of ${counts.rows} rows hold readings that no IMU could give; check imu.gyroUnit, ` +
          "imu.accelerometerUnit and imu.columns",
      );
    }
  }
}
