import { InputError } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import { normalCritical } from "../numeric/distributions.ts";
import { wilsonInterval } from "../numeric/proportion.ts";
import type { SweepRow } from "./sweep.ts";

/** One group of rows: its values of the grouping columns, and the statistics of those in which the measure exists. */
export type SweepSummary = SweepRow & {
  readonly count: number;
  /** For a measure that is true or false, the share in which it is true. */
  readonly mean: number | null;
  /** The mean's 95 % interval: Wilson's for a share, and otherwise the normal one, which needs some tens of rows. */
  readonly low: number | null;
  readonly high: number | null;
  /** The root mean square. */
  readonly rms: number | null;
};

function statistics(values: readonly (number | boolean)[]): SweepSummary {
  const count = values.length;
  if (count === 0) return { count, mean: null, low: null, high: null, rms: null };
  const sumOf = (term: (x: number) => number) => values.reduce<number>((sum, value) => sum + term(Number(value)), 0);
  const total = sumOf((x) => x), mean = total / count;
  const half = normalCritical(0.025) * Math.sqrt(sumOf((x) => (x - mean) ** 2) / (count - 1) / count);
  const [low, high] = typeof values[0] === "boolean"
    ? wilsonInterval(total, count)
    : count > 1
    ? [mean - half, mean + half]
    : [null, null];
  return { count, mean, low, high, rms: Math.sqrt(sumOf((x) => x * x) / count) };
}

/**
 * Averages one measure of a sweep over the rows that agree in the columns `by`, in their order of appearance.
 *
 * @example
 * ```ts
 * import { summarizeSweep } from "navfault";
 *
 * const rows = [{ size: 10, correct: false }, { size: 10, correct: true }, { size: 30, correct: true }];
 * console.log(summarizeSweep(rows, "correct", ["size"]).map(({ mean }) => mean)); // [0.5, 1]
 * ```
 */
export function summarizeSweep(rows: readonly SweepRow[], measure: string, by: readonly string[] = []): SweepSummary[] {
  if (!Array.isArray(by)) throw new InputError('the columns to group by are a list, such as ["imu.grade"]');
  const columns = Object.keys(rows[0] ?? {});
  const unknown = [measure, ...by].find((column) => rows.length > 0 && !columns.includes(column));
  if (unknown !== undefined) throw new InputError(`the rows have no column "${unknown}"; ${suggest(unknown, columns)}`);
  const groups = new Map<string, { settings: SweepRow; values: (number | boolean)[] }>();
  for (const row of rows) {
    const settings = Object.fromEntries(by.map((column) => [column, row[column]])), key = JSON.stringify(settings);
    const value = row[measure];
    if (typeof value === "string") throw new InputError(`"${measure}" holds text, which has no mean; group by it`);
    if (!groups.has(key)) groups.set(key, { settings, values: [] });
    if (value !== null) groups.get(key)!.values.push(value);
  }
  return Array.from(groups.values(), ({ settings, values }) => ({ ...settings, ...statistics(values) }));
}
