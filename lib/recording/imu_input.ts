import { inSource } from "../check/errors.ts";
import { fields, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import { calendarOf, leapSecondsOn } from "../io/calendar.ts";
import { imuFormatEntries } from "../io/imu/format.ts";
import { type ImuStream, openImu } from "../io/imu/reader.ts";
import { imuErrors, type ImuGrade } from "../ins/sensor_noise.ts";
import { type GpsTime, secondsBetween } from "../earth/time.ts";
import type { ImuBlock } from "../ins/imu_series.ts";
import { ImuLog, LONGEST_GAP_S } from "../ins/imu_log.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import { RADIANS_PER_DEGREE, type Vector3 } from "../numeric/vector3.ts";
import { imuSettingEntries, type ImuSettings, type Settings } from "./config.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import { checkTimeSpans, ReadingCheck } from "./imu_checks.ts";
import { MOTION_REACH_S, MotionCheck } from "./imu_motion.ts";
import type { NamedSource } from "./sources.ts";

/** Round figures, with the misalignment of the axes and the jitter of the time stamps taken in. */
const SCALE_ERROR_PPM: Readonly<Record<ImuGrade, number>> = {
  navigation: 50,
  tactical: 500,
  industrial: 3000,
  consumer: 20000,
};

/** The samples between two epochs are held in memory, but not for longer. The filter then finds its attitude anew. */
const LONGEST_OUTAGE_S = 1800;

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

function sensorOf(log: ImuLog, stated: ImuSettings): InertialSensor {
  const { grade = "consumer", leverArmM: [x, y, z] = [0, 0, 0], headingDeg } = stated;
  return {
    log,
    errors: imuErrors({ ...stated, grade }),
    scaleError: 1e-6 * (stated.scaleErrorPpm ?? SCALE_ERROR_PPM[grade]),
    leverArmM: [x, y, z],
    headingRad: headingDeg === undefined ? undefined : headingDeg * RADIANS_PER_DEGREE,
  };
}

/** An IMU file that is read and checked as the epochs advance. Its time counts from the first epoch. */
export class ImuInput {
  readonly sensor: InertialSensor;
  /** What was taken for granted. */
  readonly notes: readonly string[];
  readonly #name: string;
  readonly #stream: ImuStream;
  readonly #log: ImuLog;
  readonly #firstS: number;
  readonly #readings: ReadingCheck;
  readonly #motion: MotionCheck;
  readonly #warnings = new Set<string>();
  #lastEpochS = 0;
  #hasEnded = false;

  /** Opens the file and reads up to `start`, the first epoch. */
  static async open({ name, content, sizeBytes }: NamedSource, settings: Settings, start: GpsTime): Promise<ImuInput> {
    const format = pick(settings.imu, Object.keys(imuFormatEntries));
    const stream = await openImu(content, { name, sizeBytes, format, near: start });
    try {
      const input = new ImuInput(name, stream, (await stream.blocks.next()).value!, settings);
      await input.readUpTo(start);
      if (input.#log.endS <= 0) input.#checkSpans(Infinity);
      return input;
    } catch (error) {
      await stream.close();
      throw error;
    }
  }

  private constructor(name: string, stream: ImuStream, first: ImuBlock, settings: Settings) {
    const log = this.#log = new ImuLog(first);
    [this.#name, this.#stream, this.#firstS] = [name, stream, log.startS];
    this.#readings = new ReadingCheck(log, stream.kinds.gyroIncrements);
    this.#motion = new MotionCheck(log);
    this.#check(first);
    const header = inSource(name, () => fromHeader(stream.headerSettings, (message) => this.#warnings.add(message)));
    const stated: ImuSettings = { ...header, ...pick(settings.imu, SETTING_KEYS) };
    this.sensor = sensorOf(log, stated);
    this.notes = this.#named([
      ...stream.notes,
      ...stated.grade ? [] : ['no grade is stated, so the IMU is taken to be of "consumer" grade (imu.grade)'],
      ...stated.leverArmM ? [] : ["no lever arm is stated, so the antenna is taken to be at the IMU (imu.leverArmM)"],
    ]);
  }

  /** Brings into memory what the filter and the checks need for the epoch at `time`. */
  async readUpTo(time: GpsTime): Promise<void> {
    const timeS = secondsBetween(this.#stream.origin, time);
    const fromS = timeS - this.#lastEpochS > LONGEST_OUTAGE_S ? timeS : this.#lastEpochS;
    while (!this.#hasEnded && this.#log.endS < timeS + MOTION_REACH_S) {
      await this.#read(fromS - MOTION_REACH_S);
    }
    this.#lastEpochS = timeS;
  }

  /** Takes each decided epoch, to hold the IMU against the motion. */
  observe(epoch: ProcessedEpoch, dopplerVelocityMps?: Vector3): void {
    this.#motion.add(epoch, dopplerVelocityMps);
  }

  /** After the last epoch: reads the rest, and gives the warnings or refuses the file. */
  async finish({ durationS, hasDoppler }: { durationS: number; hasDoppler: boolean }): Promise<string[]> {
    while (!this.#hasEnded) await this.#read(Infinity);
    const own = [...this.#readings.finish(), ...this.#warnings, ...this.#checkSpans(durationS)];
    return [...this.#stream.warnings(), ...this.#named([...own, ...this.#motion.finish(hasDoppler, this.#leapS())])];
  }

  close(): Promise<void> {
    return this.#stream.close();
  }

  async #read(keptFromS: number): Promise<void> {
    const { value: block } = await this.#stream.blocks.next();
    if (!block) return void (this.#hasEnded = true);
    this.#log.append(block, keptFromS);
    this.#check(block);
  }

  #check({ gaps }: ImuBlock): void {
    inSource(this.#name, () => this.#readings.update());
    if (gaps.some(({ fromS, toS }) => toS - fromS > LONGEST_GAP_S)) {
      this.#warnings.add(`after a gap of more than ${LONGEST_GAP_S} s the attitude has to be found again`);
    }
  }

  #checkSpans(durationS: number): string[] {
    const span = { fromS: this.#firstS, toS: this.#log.endS };
    return inSource(this.#name, () => checkTimeSpans(span, durationS, this.#leapS()));
  }

  #leapS(): number {
    const [year, month, day] = calendarOf(this.#stream.origin);
    return leapSecondsOn(year, month, day);
  }

  #named(messages: readonly string[]): string[] {
    return messages.map((message) => `${this.#name}: ${message}`);
  }
}
