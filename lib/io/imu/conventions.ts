// Settles an IMU file's axes and units from its header, its layout and the configuration.
import { InputError } from "../../check/errors.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { excerpt, type Warn } from "../text.ts";
import type { Column, Columns } from "./columns.ts";
import { ACCELEROMETER_UNITS, axisDirections, GYRO_UNITS, type ImuFormat, type SensorUnit } from "./format.ts";

/** Where one of a row's six values comes from. */
export interface Channel {
  readonly column: Column;
  /** To SI units along a forward-right-down axis, sign included. */
  readonly factor: number;
  readonly isIncrement: boolean;
}

/** The error for something that neither header nor configuration states. */
export function unstated(what: string, key: keyof ImuFormat, choices: readonly string[]): InputError {
  const list = choices.map((choice) => `"${choice}"`).join(", ");
  return new InputError(
    `${what} is not stated; set "${key}" under "imu" in the configuration, or put a line such as ` +
      `"# ${key}: ${choices[0]}" above the header (choices: ${list})`,
  );
}

function unitOf(
  column: Column,
  key: "accelerometerUnit" | "gyroUnit",
  format: ImuFormat,
  defaults: ImuFormat,
  warn: Warn,
): SensorUnit {
  const units: Readonly<Record<string, SensorUnit>> = key === "gyroUnit" ? GYRO_UNITS : ACCELEROMETER_UNITS;
  const named = Object.keys(units).find((name) => units[name].spelling.test(column.unit));
  const chosen = format[key] ?? named ?? defaults[key];
  if (chosen === undefined) throw unstated(`a known unit for ${excerpt(column.name)}`, key, Object.keys(units));
  if (named !== undefined && named !== chosen) warn(`"${key}" is "${chosen}", which overrides the header's "${named}"`);
  return units[chosen];
}

function sensorChannels(columns: readonly Column[], units: readonly SensorUnit[], axes: Vector3[]): Channel[] {
  if (units.some(({ isIncrement }) => isIncrement !== units[0].isIncrement)) {
    throw new InputError(`${columns.map(({ name }) => excerpt(name)).join(", ")} mix rates and increments`);
  }
  return [0, 1, 2].map((bodyAxis) => {
    const i = axes.findIndex((direction) => direction[bodyAxis] !== 0);
    return { column: columns[i], factor: axes[i][bodyAxis] * units[i].factor, isIncrement: units[i].isIncrement };
  });
}

/** The gyro's forward, right and down channels, then the accelerometer's. `defaults` are those of a known layout. */
export function channelsOf(columns: Columns, format: ImuFormat, defaults: ImuFormat, warn: Warn): Channel[] {
  const accelerometerUnits = columns.accelerometer.map((column) =>
    unitOf(column, "accelerometerUnit", format, defaults, warn)
  );
  const gyroUnits = columns.gyro.map((column) => unitOf(column, "gyroUnit", format, defaults, warn));
  const [force, turn] = [accelerometerUnits, gyroUnits].map(([{ isIncrement }]) =>
    isIncrement ? "increments" : "rates"
  );
  if (force !== turn && (format.accelerometerUnit === undefined) !== (format.gyroUnit === undefined)) {
    const other = format.gyroUnit === undefined ? "gyroUnit" : "accelerometerUnit";
    warn(`the accelerometer is read as ${force} but the gyro as ${turn}; if both are of one kind, set "${other}" too`);
  }
  const usual = ["forward-right-down", "forward-left-up", "right-forward-up"];
  const stated = format.axes ?? defaults.axes;
  if (stated === undefined && !columns.hasOwnNames) throw unstated("where x, y and z point", "axes", usual);
  const axes = axisDirections(stated ?? usual[0])!;
  return [
    ...sensorChannels(columns.gyro, gyroUnits, axes),
    ...sensorChannels(columns.accelerometer, accelerometerUnits, axes),
  ];
}
