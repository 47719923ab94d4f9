// Any number of epochs in bounded memory. When the log is full, neighbours are merged in pairs. A merged row keeps the
// range of every value, every status that occurred and its gravest epoch, so thinning hides no alarm.
import { median } from "../../numeric/quantile.ts";
import { EPOCH_STATUSES, type EpochStatus } from "../../recording/epoch.ts";
import type { EpochDetails, Place, ReportEpoch } from "./content.ts";
import type { Coordinates, Lane, Rows, Series } from "./data.ts";

/** Even, so that a full log merges in pairs. */
const MOST_ROWS = 12_000;
const MOST_DETAILED = 1_500;
/** The most keys of values, and the most lanes. Labels that come and go could otherwise grow without end. */
export const MOST_COLUMNS = 250;

const BY_GRAVITY: readonly EpochStatus[] = ["ok", "untested", "adapted", "ambiguous", "no-solution", "unresolved"];

interface Ranked {
  /** How many epochs came before it. */
  readonly index: number;
  readonly gravity: number;
  readonly severity: number;
}

type Row = Ranked & Pick<ReportEpoch, "timeS" | "status" | "reason" | "warning" | "place" | "truePlace">;
type Detailed = Ranked & Pick<ReportEpoch, "details">;

function graver<T extends Ranked>(a: T, b: T): T {
  return (b.gravity - a.gravity || b.severity - a.severity) > 0 ? b : a;
}

function inPairs<T>(items: readonly T[], merge: (a: T, b: T) => T): T[] {
  const merged: T[] = [];
  for (let i = 0; i < items.length; i += 2) {
    merged.push(i + 1 < items.length ? merge(items[i], items[i + 1]) : items[i]);
  }
  return merged;
}

/** For each key, the largest number that it was given in each row; −∞ where it was given none. */
class Maxima extends Map<string, Float64Array> {
  overflowed = false;

  raise(key: string, row: number, value: number): void {
    let column = this.get(key);
    if (!column) {
      if (this.size === MOST_COLUMNS) return void (this.overflowed = true);
      this.set(key, column = new Float64Array(MOST_ROWS).fill(-Infinity));
    }
    if (value > column[row]) column[row] = value;
  }

  halve(): void {
    for (const column of this.values()) {
      for (let i = 0; i < MOST_ROWS / 2; i++) column[i] = Math.max(column[2 * i], column[2 * i + 1]);
      column.fill(-Infinity, MOST_ROWS / 2);
    }
  }

  lanes(rows: number): Lane[] {
    return Array.from(this, ([label, column]) => {
      let states = "";
      for (let i = 0; i < rows; i++) states += column[i] < 0 ? " " : column[i];
      return { label, states };
    });
  }
}

const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** To `digits` significant digits, which keeps the page small; null unless it is finite. */
export function rounded(value: number, digits: number): number | null {
  if (!Number.isFinite(value)) return null;
  if (value === 0 || value === 1) return value;
  const power = POWERS[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  return power ? Math.round(value * power) / power : +value.toPrecision(digits);
}

function coordinatesOf(place: Place | null | undefined): Coordinates | null {
  if (!place || !Number.isFinite(place.latitudeDeg + place.longitudeDeg + place.heightM)) return null;
  const { longitudeDeg, latitudeDeg, heightM } = place;
  return [Math.round(longitudeDeg * 1e8) / 1e8, Math.round(latitudeDeg * 1e8) / 1e8, Math.round(heightM * 1e3) / 1e3];
}

/** What a report keeps of its epochs. */
export class EpochLog {
  #epochs = 0;
  #stride = 1;
  #detailStride = 1;
  #rows: Row[] = [];
  #fromS: number[] = [];
  #toS: number[] = [];
  #detailed: Detailed[] = [];
  readonly #highs = new Maxima();
  readonly #negatedLows = new Maxima();
  readonly #lanes = new Maxima();
  readonly #statuses = new Maxima();

  /** A caller whose details are slow to work out, or hold much memory, may ask for fewer to be kept. */
  add(epoch: ReportEpoch, mostDetailed: number = MOST_DETAILED): void {
    const { timeS, status, reason, warning, place, truePlace, values, lanes = [], details } = epoch;
    if (this.#epochs === MOST_ROWS * this.#stride) this.halveRows();
    while (this.#epochs >= Math.min(mostDetailed, MOST_DETAILED) * this.#detailStride) this.halveDetails();
    const index = this.#epochs++, severity = epoch.severity ?? 0;
    const gravity = BY_GRAVITY.indexOf(status) + (warning ? BY_GRAVITY.length : 0);

    const at = Math.floor(index / this.#stride), slot = Math.floor(index / this.#detailStride);
    const row = { index, gravity, severity, timeS, status, reason, warning, place, truePlace };
    const detailed = { index, gravity, severity, details };
    this.#rows[at] = graver(this.#rows[at] ?? row, row);
    this.#detailed[slot] = graver(this.#detailed[slot] ?? detailed, detailed);
    this.#fromS[at] ??= timeS;
    this.#toS[at] = timeS;

    this.#statuses.raise(status, at, 0);
    if (warning) this.#statuses.raise(warning, at, 0);
    for (const key in values) {
      const value = values[key];
      if (!Number.isFinite(value)) continue;
      this.#highs.raise(key, at, value!);
      this.#negatedLows.raise(key, at, -value!);
    }
    for (let state = 0; state < lanes.length; state++) {
      for (const label of lanes[state]) this.#lanes.raise(label, at, state);
    }
  }

  halveRows(): void {
    this.#stride *= 2;
    this.#rows = inPairs(this.#rows, graver);
    this.#fromS = inPairs(this.#fromS, Math.min);
    this.#toS = inPairs(this.#toS, Math.max);
    for (const maxima of [this.#highs, this.#negatedLows, this.#lanes, this.#statuses]) maxima.halve();
    // An epoch with details must be the one that its row shows.
    if (this.#detailStride < this.#stride) this.halveDetails();
  }

  halveDetails(): void {
    this.#detailStride *= 2;
    this.#detailed = inPairs(this.#detailed, graver);
  }

  /** Of how many epochs one has details. */
  get detailStride(): number {
    return this.#detailStride;
  }

  /** Whether values or lanes were dropped for being more than {@link MOST_COLUMNS}. */
  get overflowed(): boolean {
    return this.#highs.overflowed || this.#lanes.overflowed;
  }

  /** The epochs that keep their details, each with its row. */
  detailed(): { row: number; details: () => EpochDetails }[] {
    return this.#detailed.flatMap(({ index, details }) =>
      details ? [{ row: Math.floor(index / this.#stride), details }] : []
    );
  }

  /** The rows, with the values that `keys` name. */
  rows(keys: ReadonlySet<string>): Rows {
    const rows = this.#rows, stride = this.#stride, fromS = this.#fromS;
    const steps = fromS.slice(1).map((timeS, i) => timeS - fromS[i]).filter((step) => step > 0);
    const series = [...this.#highs].filter(([key]) => keys.has(key)).map(([key, highs]): Series => {
      const negatedLows = this.#negatedLows.get(key)!, low = rows.map((_, i) => rounded(-negatedLows[i], 6));
      return stride === 1 ? { key, low } : { key, low, high: rows.map((_, i) => rounded(highs[i], 6)) };
    });
    const order = ({ label }: Lane): number => EPOCH_STATUSES.indexOf(label as EpochStatus) >>> 0;
    // Numbers within labels count as numbers, so that z2 comes before z10.
    const sortKey = ({ label }: Lane): string => label.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
    return {
      epochs: this.#epochs,
      stride,
      intervalS: steps.length > 0 ? median(steps) / stride : 1,
      fromS,
      toS: this.#toS,
      timeS: rows.map(({ timeS }) => timeS),
      status: rows.map(({ status }) => status),
      reason: rows.map(({ reason }) => reason),
      warning: rows.map(({ warning }) => warning ?? null),
      gravity: rows.map(({ gravity }) => gravity),
      place: rows.map(({ place }) => coordinatesOf(place)),
      truePlace: rows.map(({ truePlace }) => coordinatesOf(truePlace)),
      series,
      lanes: this.#lanes.lanes(rows.length).sort((a, b) => sortKey(a) < sortKey(b) ? -1 : 1),
      statusLanes: this.#statuses.lanes(rows.length).sort((a, b) => order(a) - order(b)),
    };
  }
}
