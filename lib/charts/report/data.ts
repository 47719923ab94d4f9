// What a page carries for its script: the epochs, thinned if they are many, and the charts to draw of them.
import type { EpochStatus } from "../../recording/epoch.ts";
import type { Key, ReportPart } from "./content.ts";

/** The least and the largest of a value in each row. Without thinning they are the same, and `high` is left out. */
export interface Series {
  readonly key: string;
  readonly low: readonly (number | null)[];
  readonly high?: readonly (number | null)[];
}

/** A digit for each row, which is the index of a state, or a space for none. */
export interface Lane {
  readonly label: string;
  readonly states: string;
}

/** Each row stands for `stride` consecutive epochs. Its time, status, reason and place are those of the gravest. */
export interface Rows {
  readonly epochs: number;
  readonly stride: number;
  /** The usual time between two epochs. */
  readonly intervalS: number;
  readonly fromS: readonly number[];
  readonly toS: readonly number[];
  readonly timeS: readonly number[];
  readonly status: readonly EpochStatus[];
  readonly reason: readonly string[];
  readonly warning: readonly (string | null)[];
  /** Higher is graver, and 0 is `ok` without a warning. */
  readonly gravity: readonly number[];
  /** Longitude and latitude in degrees, and height. */
  readonly place: readonly (Coordinates | null)[];
  readonly truePlace: readonly (Coordinates | null)[];
  readonly series: readonly Series[];
  readonly lanes: readonly Lane[];
  /** A lane for each status and each warning, with state 0 in each row where some epoch has it. */
  readonly statusLanes: readonly Lane[];
}

export type Coordinates = readonly [number, number, number];

/** The parts that the script draws again as the reader zooms. */
export type LivePart = Extract<ReportPart, { kind: "lines" | "lanes" | "statuses" | "track" }>;

export interface PageData {
  readonly title: string;
  readonly timeLabel: string;
  readonly fileStem: string;
  readonly rows: Rows;
  readonly parts: readonly LivePart[];
  readonly states: readonly Key[];
  /** The rows whose epochs have details, in the order of the lines that hold them. */
  readonly detailed: readonly number[];
}
