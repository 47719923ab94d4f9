import { InputError } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";
import type { ByteSource } from "../io/bytes.ts";

/** A file's content, with the name by which messages call it. */
export interface NamedSource {
  readonly name: string;
  readonly content: ByteSource;
  /** If known, so that a stream past the size limit is refused before it is read. */
  readonly sizeBytes?: number;
}

/** A file's bytes, text or stream, plain or compressed; with a name, if messages should use one. */
export type RecordingFile = ByteSource | NamedSource;

/** A place on WGS-84, with its height above the ellipsoid. */
export interface FixedPoint {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}

/** The files of one recording. */
export interface RecordingFiles {
  /** RINEX observations, or a text log of Android's GnssLogger. */
  readonly observations: RecordingFile;
  /** RINEX navigation: one file, or several that together cover the observations. */
  readonly navigation: RecordingFile | readonly RecordingFile[];
  /** A table of IMU rates or increments, or a GnssLogger log with sensor rows. */
  readonly imu?: RecordingFile;
  /** Where the antenna truly was: a track (a table, an RTKLIB solution or NMEA), or the place where it stood. */
  readonly reference?: RecordingFile | FixedPoint;
}

export function isFixedPoint(reference: RecordingFile | FixedPoint): reference is FixedPoint {
  return isRecord(reference) && "latitudeDeg" in reference;
}

/** `file` under its own name, or else under `role`. */
export function named(file: RecordingFile | undefined, role: string): NamedSource {
  if (file === undefined || file === null) throw new InputError(`the recording needs ${role}`);
  if (isRecord(file) && "content" in file) return file as unknown as NamedSource;
  if (typeof file === "string" && /^.{1,500}$/.test(file)) {
    throw new InputError(`${role} must be a file's content, not its path; pass await Deno.readFile("${file}")`);
  }
  return { name: role, content: file as ByteSource };
}
