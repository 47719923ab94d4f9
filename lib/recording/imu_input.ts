import { inSource } from "../check/errors.ts";
import { fields, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import { calendarOf, leapSecondsOn } from "../io/calendar.ts";
import { imuFormatEntries } from "../io/imu/format.ts";
import { readImu } from "../io/imu/reader.ts";
import { imuErrors, type ImuGrade } from "../ins/sensor_noise.ts";
import { type GpsTime, secondsBetween } from "../earth/time.ts";
import { ImuLog, LONGEST_GAP_S } from "../ins/imu_log.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import { imuSettingEntries, type ImuSettings, type Settings } from "./config.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import { checkReadings, checkTimeSpans } from "./imu_checks.ts";
import { MotionCheck } from "./imu_motion.ts";
import type { NamedSource } from "./sources.ts";

/** Round figures, with the misalignment of the axes and the jitter of the time stamps taken in. */
const SCALE_ERROR_PPM: Readonly<Record<ImuGrade, number>> = {
  navigation: 50,
  tactical: 500,
  industrial: 3000,
  consumer: 20000,
};

export interface ImuInput {
  readonly sensor: InertialSensor;
  readonly warnings: readonly string[];
  /** What was taken for granted. */
  readonly notes: readonly string[];
  /** Takes each decided epoch, to hold the IMU against the motion. */
  observe(epoch: ProcessedEpoch): void;
  /** After the last epoch: more warnings, or a refusal. */
  finish(observations: { durationS: number; hasDoppler: boolean }): string[];
}

const SETTING_KEYS = Object.keys(imuSettingEntries);

function pick(source: object, keys: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(source).filter(([key, value]) => keys.includes(key) && value !== undefined));
}

/** The header's comments that are settings, in any letter case. One that nearly is gets a warning. */
function fromHeader(comments: Readonly<Record<string, unknown>>, warn: (message: string) => void): ImuSettings {
  const entries = Object.entries(comments).flatMap(([typed, value]) => {
    const key = SETTING_KEYS.find((known) => known.toLowerCase() === typed.toLowerCase().replace(/[\s_-]/g, ""));
    const cure = suggest(typed.replace(/[\s_-]/g, ""), SETTING_KEYS);
    if (!key && cure.startsWith("did you mean")) warn(`the comment "${typed}" is not a setting; ${cure}`);
    return key ? [[key, typeof value === "string" ? value.toLowerCase() : value]] : [];
  });
  return validate(fields(imuSettingEntries), Object.fromEntries(entries), "the header");
}

/** Reads and checks an IMU file, and puts it on the time axis that begins at `start`. */
export async function loadImu(file: NamedSource, settings: Settings, start: GpsTime): Promise<ImuInput> {
  const { name, content, sizeBytes } = file, named = (message: string): string => `${name}: ${message}`;
  const format = pick(settings.imu, Object.keys(imuFormatEntries));
  const recording = await readImu(content, { name, sizeBytes, format, near: start });
  const warnings = [...recording.warnings], offsetS = secondsBetween(start, recording.start);
  const { timeS, increments } = recording.series;
  const log = new ImuLog(
    { timeS: timeS.map((rowS) => rowS + offsetS), increments },
    recording.gaps.map(({ fromS, toS }) => ({ fromS: fromS + offsetS, toS: toS + offsetS })),
  );
  const [year, month, day] = calendarOf(start), leapS = leapSecondsOn(year, month, day);
  const checkSpans = (durationS: number): string[] =>
    inSource(name, () => checkTimeSpans(log, durationS, leapS)).map(named);
  if (log.endS <= 0) checkSpans(Infinity);
  warnings.push(...inSource(name, () => checkReadings(log)).map(named));
  if (log.gaps.some(({ fromS, toS }) => toS - fromS > LONGEST_GAP_S)) {
    warnings.push(named(`after a gap of more than ${LONGEST_GAP_S} s the attitude has to be found again`));
  }

  const header = inSource(name, () => fromHeader(recording.headerSettings, (message) => warnings.push(named(message))));
  const stated: ImuSettings = { ...header, ...pick(settings.imu, SETTING_KEYS) };
  const { grade = "consumer", leverArmM: [x, y, z] = [0, 0, 0], headingDeg } = stated;
  const motion = new MotionCheck(log);
  return {
    sensor: {
      log,
      errors: imuErrors({ ...stated, grade }),
      scaleError: 1e-6 * (stated.scaleErrorPpm ?? SCALE_ERROR_PPM[grade]),
      leverArmM: [x, y, z],
      clock: settings.clock,
      headingRad: headingDeg === undefined ? undefined : headingDeg * RADIANS_PER_DEGREE,
    },
    warnings,
    notes: [
      ...stated.grade ? [] : ['no grade is stated, so the IMU is taken to be of "consumer" grade (imu.grade)'],
      ...stated.leverArmM ? [] : ["no lever arm is stated, so the antenna is taken to be at the IMU (imu.leverArmM)"],
    ].map(named),
    observe: (epoch) => motion.add(epoch),
    finish: ({ durationS, hasDoppler }) => [...checkSpans(durationS), ...motion.finish(hasDoppler, leapS).map(named)],
  };
}
