import type { GpsTime } from "../../earth/time.ts";
import type { Reading } from "../reading.ts";
import type { TrackPoint } from "./track.ts";

/** Where the reader of one format puts what it finds. */
export interface TrackSink {
  readonly reading: Reading;
  /** An instant close to the track, which supplies a missing week or date. */
  readonly near: GpsTime;
  /** `isRough` marks a single-point solution. */
  add(point: TrackPoint, isRough?: boolean): void;
  /** Leaves the current line out. */
  skip(cause: string): void;
}

/** Reads the lines of one format. */
export interface TrackFormat {
  /** `mayBeCut` marks a last line without a line end. */
  push(line: string, mayBeCut: boolean): void;
  finish?(): void;
}

export const NO_PLACE = "its position is missing or is no place on earth";
export const ABOVE_SEA_LEVEL =
  "the heights are above sea level, not above the ellipsoid, so the vertical errors are wrong by up to 100 m";
