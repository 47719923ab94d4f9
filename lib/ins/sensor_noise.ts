// IMU and clock quality as data sheets state it, and the filter's process noise that follows from it.
import * as v from "valibot";
import { nonNegative } from "../check/schema.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import { STANDARD_GRAVITY_MPS2 } from "../earth/wgs84.ts";
import type { ProcessNoise } from "./error_model.ts";

/** One-sigma errors of each axis of an IMU. */
export interface ImuErrors {
  /** Angle random walk. */
  readonly gyroNoiseDegPerRootHour: number;
  /** The bias at switch-on. */
  readonly gyroBiasDegPerHour: number;
  /** How far the bias wanders. */
  readonly gyroBiasWalkDegPerHourPerRootHour: number;
  /** Velocity random walk. */
  readonly accelNoiseMicroGPerRootHz: number;
  readonly accelBiasMicroG: number;
  readonly accelBiasWalkMicroGPerRootHour: number;
}

/** A class of IMU, from the best to the cheapest. */
export type ImuGrade = "navigation" | "tactical" | "industrial" | "consumer";

/** A grade, and any of its figures replaced. */
export interface ImuQuality extends Partial<ImuErrors> {
  readonly grade: ImuGrade;
}

function grade(gyro: [number, number, number], accel: [number, number, number]): ImuErrors {
  return {
    gyroNoiseDegPerRootHour: gyro[0],
    gyroBiasDegPerHour: gyro[1],
    gyroBiasWalkDegPerHourPerRootHour: gyro[2],
    accelNoiseMicroGPerRootHz: accel[0],
    accelBiasMicroG: accel[1],
    accelBiasWalkMicroGPerRootHour: accel[2],
  };
}

/** Round figures of the order usual in each class. They describe no particular product. */
export const IMU_GRADES: Readonly<Record<ImuGrade, ImuErrors>> = {
  navigation: grade([0.002, 0.01, 0.003], [20, 50, 10]),
  tactical: grade([0.1, 1, 0.3], [100, 1000, 50]),
  industrial: grade([0.3, 50, 10], [200, 3000, 200]),
  consumer: grade([1, 720, 100], [300, 20000, 2000]),
};

export const gradeSchema: v.GenericSchema<ImuGrade> = v.picklist(Object.keys(IMU_GRADES) as ImuGrade[]);

/** Schema entries for the figures that may replace a grade's. */
export const imuErrorEntries = Object.fromEntries(
  Object.keys(IMU_GRADES.tactical).map((key) => [key, v.optional(nonNegative)]),
) as Record<keyof ImuErrors, v.OptionalSchema<v.GenericSchema<number>, undefined>>;

/** The grade's figures, with those given in their place. */
export function imuErrors(quality: ImuQuality): ImuErrors {
  const preset = Object.entries(IMU_GRADES[quality.grade]) as [keyof ImuErrors, number][];
  return Object.fromEntries(preset.map(([key, value]) => [key, quality[key] ?? value])) as Record<
    keyof ImuErrors,
    number
  >;
}

/** The random walks of a receiver clock, times the speed of light. */
export interface ClockNoise {
  readonly biasNoiseMPerRootS: number;
  readonly driftNoiseMpsPerRootS: number;
}

const ROOT_HOUR = 60;
const DEG_PER_HOUR = RADIANS_PER_DEGREE / 3600;
const MICRO_G = STANDARD_GRAVITY_MPS2 * 1e-6;

export function processNoise(imu: ImuErrors, clock: ClockNoise): ProcessNoise {
  return {
    velocity: (imu.accelNoiseMicroGPerRootHz * MICRO_G) ** 2,
    attitude: (imu.gyroNoiseDegPerRootHour * RADIANS_PER_DEGREE / ROOT_HOUR) ** 2,
    gyroBias: (imu.gyroBiasWalkDegPerHourPerRootHour * DEG_PER_HOUR / ROOT_HOUR) ** 2,
    accelBias: (imu.accelBiasWalkMicroGPerRootHour * MICRO_G / ROOT_HOUR) ** 2,
    clock: clock.biasNoiseMPerRootS ** 2,
    drift: clock.driftNoiseMpsPerRootS ** 2,
  };
}

/** The standard deviations of the biases at switch-on, in SI units. */
export function biasSigmas(imu: ImuErrors): { gyroRadps: number; accelMps2: number } {
  return { gyroRadps: imu.gyroBiasDegPerHour * DEG_PER_HOUR, accelMps2: imu.accelBiasMicroG * MICRO_G };
}
