// What a report says. A command adds each epoch to an `EpochLog` as it goes, and describes the page at the end.
// Every string here is plain text: the page escapes it.
import type { EpochStatus } from "../../recording/epoch.ts";
import type { Table } from "../table.ts";

/** One epoch, as the charts need it. */
export interface ReportEpoch {
  /** Never less than that of the epoch before. */
  readonly timeS: number;
  readonly status: EpochStatus;
  /** The decision in words. */
  readonly reason: string;
  /** Trouble that the status does not tell, such as "beyond a level". It gets a row beside the statuses. */
  readonly warning?: string;
  /** Among epochs of one status, thinning keeps the most severe. A test statistic over its threshold serves well. */
  readonly severity?: number | null;
  /** What the time charts draw, by a key of the caller's choice. Keys may come and go. */
  readonly values: Readonly<Record<string, number | null | undefined>>;
  /** The measurements in each state of the {@link LaneChart}, by the state's index. The last that lists one counts. */
  readonly lanes?: readonly (readonly string[])[];
  readonly place?: Place | null;
  readonly truePlace?: Place | null;
  /** Called at the end, and only for the epochs that are kept, so it must not rest on buffers that are reused. */
  details?(): EpochDetails;
}

export interface Place {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

/** What picking an epoch shows, besides its status, its reason and its values. */
export interface EpochDetails {
  /** Names and values, such as ["Global test", "31.2, threshold 18.5"]. */
  readonly facts?: readonly (readonly [string, string])[];
  /** A row for each measurement. Numbers are shown to three digits, and null as a dash. */
  readonly tests?: {
    readonly columns: readonly string[];
    readonly rows: readonly (readonly (string | number | null)[])[];
  };
  /** Label, azimuth and elevation in degrees, and the index of a state of the {@link LaneChart}. */
  readonly sky?: readonly (readonly [string, number, number, number])[];
  readonly hypotheses?: HypothesisPlan;
  /** The content of a model file, as `JSON.stringify` takes it. */
  readonly model?: unknown;
}

/** Where each fault hypothesis puts the antenna, in metres from the reported position. */
export interface HypothesisPlan {
  readonly levelM: number | null;
  /** Name, east, north, and the radius of its own error bound. */
  readonly standing: readonly (readonly [string, number, number, number])[];
  /** The index of the one that the decision names, or −1. */
  readonly chosen: number;
  /** East and north of the true position, if it is known. */
  readonly truthM?: readonly [number, number];
  readonly caption: string;
}

/** A name and its colour. */
export interface Key {
  readonly label: string;
  readonly color: string;
  /** A square unless given. */
  readonly symbol?: "line" | "dashed" | "dot" | "ring";
}

interface Captioned {
  readonly title: string;
  readonly caption?: string;
}

/** Lines over time. A line without any value is left out, and so is a chart without any line. */
export interface TimeChart extends Captioned {
  readonly kind: "lines";
  /** With its unit. */
  readonly yLabel: string;
  readonly log?: boolean;
  /** The axis goes no lower; smaller values are drawn there. */
  readonly floor?: number;
  /** Each `key` is one of {@link ReportEpoch.values}. Colours come from the palette unless given. */
  readonly lines: readonly { readonly key: string; readonly label: string; readonly color?: string }[];
  readonly thresholds?: readonly { readonly value: number; readonly label: string }[];
}

/** A row for each measurement, coloured by its state over time. */
export interface LaneChart extends Captioned {
  readonly kind: "lanes";
  /** At most ten, from harmless to grave: thinning keeps the later one. */
  readonly states: readonly Key[];
}

/** The inside of an `<svg>` element. It is markup, and is not escaped. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

/** A chart that is not over time. */
export interface Figure extends Captioned {
  readonly kind: "figure";
  readonly keys?: readonly Key[];
  /** Side by side where there is room. Each is told how wide it may be, which is at least 330 pixels. */
  readonly panels: readonly ((room: number) => Drawing)[];
}

export type ReportPart =
  | TimeChart
  | LaneChart
  | Figure
  /** A row for each status and warning that occurs. */
  | Captioned & { readonly kind: "statuses" }
  /** The epochs' places. */
  | Captioned & { readonly kind: "track" }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "list"; readonly items: readonly string[] }
  /** With `timesS`, each row's first cell picks the epoch at that time. */
  | { readonly kind: "table"; readonly table: Table; readonly timesS?: readonly number[] };

export interface ReportContent {
  readonly title: string;
  /** The main findings, a paragraph each. */
  readonly opening: readonly string[];
  readonly warnings?: readonly string[];
  /** Of the time axis, with its unit: "time (s)" or "epoch". */
  readonly timeLabel: string;
  /** What the names of saved files start with. */
  readonly fileStem: string;
  readonly sections: readonly { readonly title: string; readonly parts: readonly ReportPart[] }[];
}
