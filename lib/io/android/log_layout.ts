// A GnssLogger log mixes several tables. Each row starts with its kind, such as "Raw", and a comment names its columns.
import { splitCells } from "../csv_cells.ts";

/** The columns that every version has had, in this order. They serve for a log that has lost its header. */
const USUAL_COLUMNS = [
  "Raw,utcTimeMillis,TimeNanos,LeapSecond,TimeUncertaintyNanos,FullBiasNanos,BiasNanos,BiasUncertaintyNanos," +
  "DriftNanosPerSecond,DriftUncertaintyNanosPerSecond,HardwareClockDiscontinuityCount,Svid,TimeOffsetNanos,State," +
  "ReceivedSvTimeNanos,ReceivedSvTimeUncertaintyNanos,Cn0DbHz,PseudorangeRateMetersPerSecond," +
  "PseudorangeRateUncertaintyMetersPerSecond,AccumulatedDeltaRangeState,AccumulatedDeltaRangeMeters," +
  "AccumulatedDeltaRangeUncertaintyMeters,CarrierFrequencyHz,CarrierCycles,CarrierPhase,CarrierPhaseUncertainty," +
  "MultipathIndicator,SnrInDb,ConstellationType",
].map((line) => line.split(","));

const SEPARATORS = /[,;\t]/;

/** Whether a text that begins with `head` is a log of GnssLogger, or of an app that copies its format. */
export function isAndroidLog(head: string): boolean {
  return /^[ "]*#[ "]*Raw[ "]*[,;\t]|^[ "]*(Raw|UncalAccel|UncalGyro)[ "]*[,;\t][ "]*\d/im.test(head);
}

/** One row of a log. */
export class LogRow {
  constructor(readonly cells: readonly string[], readonly columns: ReadonlyMap<string, number>) {}

  /** Empty if the row or the log lacks the column. */
  text(column: string): string {
    return this.cells[this.columns.get(column.toLowerCase()) ?? -1]?.trim() ?? "";
  }

  /** NaN if there is no value. */
  number(column: string): number {
    return finiteNumber(this.text(column));
  }
}

/** The number in a cell, or NaN. No count or measurement comes near 10²⁰, so a larger number stands for "no value". */
export function finiteNumber(cell = ""): number {
  const value = cell.trim() === "" ? NaN : Number(cell.replace(",", "."));
  return Math.abs(value) < 1e20 ? value : NaN;
}

/** Follows the header comments of a log, and splits the rows of the kinds that are wanted. */
export class LogLayout {
  /** The phone's maker and model, if the header states them. */
  phone: string | undefined;
  readonly #columns = new Map<string, Map<string, number>>();

  /** `kinds` are in lower case. */
  constructor(readonly kinds: readonly string[]) {
    USUAL_COLUMNS.forEach((names) => this.#name(names));
  }

  /** The kind of a row in lower case, with its cells. Nothing for a comment or a row of another kind. */
  read(line: string): { kind: string; row: LogRow } | undefined {
    const at = line.search(SEPARATORS);
    const first = (at < 0 ? line : line.slice(0, at)).replaceAll('"', "").trim().toLowerCase();
    const isComment = first.startsWith("#"), kind = isComment ? first.slice(1).trim() : first;
    if (isComment) this.phone ??= phoneIn(line);
    if (!this.kinds.includes(kind)) return undefined;
    const cells = splitCells(line, (line[at] ?? ",") as "," | ";" | "\t");
    if (isComment) return void this.#name([kind, ...cells.slice(1)]);
    return { kind, row: new LogRow(cells, this.#columns.get(kind) ?? new Map()) };
  }

  #name(names: readonly string[]): void {
    const lower = names.map((name) => name.trim().toLowerCase());
    this.#columns.set(lower[0], new Map(lower.map((name, index) => [name, index])));
  }
}

function phoneIn(comment: string): string | undefined {
  const [, maker, model] = /Manufacturer: (.{1,40}?) Model: ([^,;"\t]{1,40})/.exec(comment) ?? [];
  return model && model.trim() !== "null"
    ? `${maker.replace(/,$/, "")} ${model.replace(/ GNSS Hardware.*/, "")}`.trim()
    : undefined;
}
