// The epochs as JSON inside the page, thinned further if they would not fit.
import type { EpochDetails } from "./content.ts";
import type { Rows } from "./data.ts";
import { type EpochLog, rounded } from "./epoch_log.ts";

const ROW_BYTES = 3.8e6;
const SAMPLES = 16;

/** In ASCII, so that its length is its size, and without "<", so that nothing in it can end its element. */
export function embeddedJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\u007f-\uffff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function packRows(log: EpochLog, keys: ReadonlySet<string>): { rows: Rows; json: string } {
  for (;; log.halveRows()) {
    const rows = log.rows(keys), json = embeddedJson(rows);
    if (json.length <= ROW_BYTES || rows.timeS.length === 1) return { rows, json };
  }
}

function shortened<Row extends readonly unknown[]>(rows: readonly Row[]): unknown[][] {
  const short = (value: number): number | string | null => value === Infinity ? "∞" : rounded(value, 4);
  return rows.map((row) => row.map((cell) => typeof cell === "number" ? short(cell) : cell));
}

/** A model keeps every digit. What is only read needs few. */
function detailLine(details: EpochDetails): string {
  const { tests, sky, hypotheses } = details;
  const json = embeddedJson({
    ...details,
    tests: tests && { ...tests, rows: shortened(tests.rows) },
    sky: sky && shortened(sky),
    hypotheses: hypotheses && { ...hypotheses, standing: shortened(hypotheses.standing) },
  });
  // Most of a model is zeros. A run of them is written as its length between "<" and ">".
  return json.replace(/(?:,0){4,}/g, (run) => `<${run.length / 2}>`);
}

/** A line of JSON for each epoch that keeps its details, and the rows of those epochs. */
export function packDetails(log: EpochLog, mostBytes: number): { detailed: number[]; lines: string[] } {
  const known = new Map<number, string>();
  for (;; log.halveDetails()) {
    const kept = log.detailed();
    const lineOf = ({ row, details }: typeof kept[number]): string =>
      known.get(row) ?? known.set(row, detailLine(details())).get(row)!;
    const fits = (some: typeof kept): boolean =>
      some.reduce((bytes, one) => bytes + lineOf(one).length, 0) * kept.length <= mostBytes * some.length;
    // Details are slow to work out, so a sample is tried first. If it does not fit, the rest are never made.
    const sample = kept.filter((_, i) => i % Math.ceil(kept.length / SAMPLES) === 0);
    if (kept.length <= 1 || (fits(sample) && fits(kept))) {
      return { detailed: kept.map(({ row }) => row), lines: kept.map(lineOf) };
    }
  }
}
