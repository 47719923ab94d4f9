import type { ImuSeries } from "../../ins/imu_series.ts";
import { addSeconds, type GpsTime } from "../../earth/time.ts";

const HEADER = "week,tow_s,dvx_mps,dvy_mps,dvz_mps,dthetax_rad,dthetay_rad,dthetaz_rad\n";
/** The series holds angles first; the file holds velocities first, like a file of rates. */
const COLUMN_ORDER = [3, 4, 5, 0, 1, 2];
const ROWS_PER_PIECE = 4096;

/** The text of {@link writeImu} in pieces, for series too long for one string. */
export function* imuPieces(
  { timeS, increments }: ImuSeries,
  origin: GpsTime,
  headerSettings: Readonly<Record<string, unknown>> = {},
): Generator<string> {
  const settings = Object.entries(headerSettings).map(([key, value]) => `# ${key}: ${JSON.stringify(value)}\n`);
  yield settings.join("") + HEADER;
  for (let first = 0; first < timeS.length; first += ROWS_PER_PIECE) {
    yield Array.from(timeS.subarray(first, first + ROWS_PER_PIECE), (rowS, i) => {
      const { week, towS } = addSeconds(origin, rowS);
      const sample = first + i - 1;
      const values = COLUMN_ORDER.map((c) => (sample < 0 ? 0 : increments[6 * sample + c]).toExponential(10));
      return `${week},${+towS.toFixed(9)},${values.join(",")}\n`;
    }).join("");
  }
}

/**
 * A series as a CSV of increments that `readImu` reads without configuration. `origin` is the instant at which
 * `timeS` is 0. Each row holds the increments since the row above, so the first holds zeros.
 */
export function writeImu(
  series: ImuSeries,
  origin: GpsTime,
  headerSettings?: Readonly<Record<string, unknown>>,
): string {
  return [...imuPieces(series, origin, headerSettings)].join("");
}
