import { InputError } from "../check/errors.ts";
import { addSeconds, type GpsTime } from "../earth/time.ts";
import { formatGpsTime } from "../io/calendar.ts";
import { readTrack } from "../io/reference/reader.ts";
import { placeAt, type Reference } from "../io/reference/track.ts";
import { type FixedPoint, isFixedPoint, named, type RecordingFile } from "./sources.ts";

export interface ReferenceInput {
  readonly at: Reference;
  /** The warnings, once the observations are known to last `durationS`. */
  finish(durationS: number): string[];
}

function fixedReference({ latitudeDeg, longitudeDeg, heightM }: FixedPoint): ReferenceInput {
  const isNumeric = [latitudeDeg, longitudeDeg, heightM].every(Number.isFinite);
  const positionM = isNumeric && placeAt(latitudeDeg, longitudeDeg, heightM);
  if (positionM) return { at: () => positionM, finish: () => [] };
  throw new InputError(
    `the reference ${latitudeDeg}, ${longitudeDeg}, ${heightM} is no place on earth; give the latitude and then the ` +
      "longitude in degrees, and the height above the ellipsoid in metres",
  );
}

/** Reads the true positions of a recording whose first epoch is at `start`. */
export async function loadReference(given: RecordingFile | FixedPoint, start: GpsTime): Promise<ReferenceInput> {
  if (isFixedPoint(given)) return fixedReference(given);
  const { name, content, sizeBytes } = named(given, "reference");
  const { track, warnings } = await readTrack(content, start, { name, sizeBytes });
  const [fromS, toS] = [track.timesS[0], track.timesS.at(-1)!];
  const span = (...timesS: number[]): string =>
    timesS.map((timeS) => formatGpsTime(addSeconds(start, timeS))).join(" to ");
  return {
    at: (time) => track.at(time),
    finish: (durationS) => [
      ...warnings,
      ...toS < 0 || fromS > durationS
        ? [
          `${name}: the track (${span(fromS, toS)}) misses the observations (${
            span(0, durationS)
          }), so no error is known`,
        ]
        : [],
    ],
  };
}
