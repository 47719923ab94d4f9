// How an IMU file is to be read, as a configuration or the file's own comment lines state it.
import * as v from "valibot";
import { fields, finite, integer } from "../../check/schema.ts";
import { cross, dot, RADIANS_PER_DEGREE, type Vector3 } from "../../numeric/vector3.ts";
import { STANDARD_GRAVITY_MPS2 } from "../../earth/wgs84.ts";
import { TICKS_PER_SECOND, TIME_SCALES, type TimeScale } from "../time_stamps.ts";

/** A unit of a sensor column. */
export interface SensorUnit {
  /** To metres, radians and seconds. */
  readonly factor: number;
  /** Whether a row holds the integral since the previous row instead of a rate. */
  readonly isIncrement: boolean;
  /** How headers write it, once all but letters and digits are gone. */
  readonly spelling: RegExp;
}

export const ACCELEROMETER_UNITS = {
  "m/s^2": { factor: 1, isIncrement: false, spelling: /^m(p|per)?s(ec)?(2|s|ps)$/ },
  "g": { factor: STANDARD_GRAVITY_MPS2, isIncrement: false, spelling: /^g$/ },
  "mg": { factor: STANDARD_GRAVITY_MPS2 / 1000, isIncrement: false, spelling: /^mg$/ },
  "m/s": { factor: 1, isIncrement: true, spelling: /^m(p|per)?s(ec)?1?$/ },
} as const satisfies Record<string, SensorUnit>;

export const GYRO_UNITS = {
  "rad/s": { factor: 1, isIncrement: false, spelling: /^rad(p|per)?s(ec)?1?$/ },
  "deg/s": { factor: RADIANS_PER_DEGREE, isIncrement: false, spelling: /^(deg(p|per)?s(ec)?1?|dps)$/ },
  "deg/h": { factor: RADIANS_PER_DEGREE / 3600, isIncrement: false, spelling: /^(deg(p|per)?h(r|our)?1?|dph)$/ },
  "rad": { factor: 1, isIncrement: true, spelling: /^rad$/ },
  "deg": { factor: RADIANS_PER_DEGREE, isIncrement: true, spelling: /^deg$/ },
} as const satisfies Record<string, SensorUnit>;

/** A column: its name in the header, or its number from 1. */
export type ColumnReference = string | number;

/** What a header does not say about an IMU file. What is given here overrides the header. */
export interface ImuFormat {
  /** Where x, y and z point on the vehicle: "forward-right-down", "right-forward-up", …, or the initials. */
  readonly axes?: string;
  /** "m/s" means velocity increments. */
  readonly accelerometerUnit?: keyof typeof ACCELEROMETER_UNITS;
  /** "rad" and "deg" mean angle increments. */
  readonly gyroUnit?: keyof typeof GYRO_UNITS;
  /** Seconds of the GPS week, GPS time since 1980, Unix time, or UTC dates. */
  readonly timeScale?: TimeScale;
  readonly timeUnit?: keyof typeof TICKS_PER_SECOND;
  /** Added to every time stamp. */
  readonly timeOffsetS?: number;
  /** The GPS week of the first row, for a file that has only seconds of the week. */
  readonly week?: number;
  readonly columns?: {
    readonly time?: ColumnReference;
    readonly week?: ColumnReference;
    readonly accelerometer?: readonly ColumnReference[];
    readonly gyro?: readonly ColumnReference[];
  };
  readonly decimal?: "." | ",";
}

const DIRECTIONS: readonly (readonly [RegExp, Vector3])[] = [
  [/^(f|forward|front)$/, [1, 0, 0]],
  [/^(b|back|backward)$/, [-1, 0, 0]],
  [/^(r|right)$/, [0, 1, 0]],
  [/^(l|left)$/, [0, -1, 0]],
  [/^(d|down)$/, [0, 0, 1]],
  [/^(u|up)$/, [0, 0, -1]],
];

/** The sensor's x, y and z in forward-right-down axes; undefined unless `axes` names a right-handed set. */
export function axisDirections(axes: string): Vector3[] | undefined {
  const text = axes.trim().toLowerCase();
  const names = text.length === 3 ? [...text] : text.split(/[^a-z]+/);
  const [x, y, z] = names.map((name) => DIRECTIONS.find(([spelling]) => spelling.test(name))?.[1]);
  return names.length === 3 && x && y && z && dot(cross(x, y), z) === 1 ? [x, y, z] : undefined;
}

function oneOf<const Name extends string>(names: readonly Name[]): v.GenericSchema<Name | undefined> {
  return v.optional(v.picklist(names, `must be one of ${names.map((name) => `"${name}"`).join(", ")}`));
}

function keysOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

const column = v.union([v.string(), integer(1, 10_000)], "must be a column's name, or its number from 1");
const threeColumns = v.optional(v.pipe(v.array(column), v.length(3, "must list the x, y and z columns")));

/** The keys of {@link ImuFormat}, to spread into the schema of a configuration. */
export const imuFormatEntries: { readonly [Key in keyof ImuFormat]-?: v.GenericSchema<ImuFormat[Key]> } = {
  axes: v.optional(v.pipe(
    v.string(),
    v.check(
      (axes) => axisDirections(axes) !== undefined,
      'must name a right-handed set of directions for x, y and z, such as "forward-right-down" or "forward-left-up"',
    ),
  )),
  accelerometerUnit: oneOf(keysOf(ACCELEROMETER_UNITS)),
  gyroUnit: oneOf(keysOf(GYRO_UNITS)),
  timeScale: oneOf(TIME_SCALES),
  timeUnit: oneOf(keysOf(TICKS_PER_SECOND)),
  timeOffsetS: v.optional(finite),
  week: v.optional(integer(0, 9999)),
  columns: v.optional(
    fields({ time: v.optional(column), week: v.optional(column), accelerometer: threeColumns, gyro: threeColumns }),
  ),
  decimal: oneOf([".", ","]),
};
