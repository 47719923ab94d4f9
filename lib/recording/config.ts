// The configuration file of `navfault process`, version 1. docs/recording_reference.md describes each key.
import * as v from "valibot";
import {
  between,
  fields,
  finite,
  formatVersion,
  integer,
  isRecord,
  nonNegative,
  positive,
  probability,
  validate,
} from "../check/schema.ts";
import { DEFAULT_MAX_FAULTS, DEFAULT_ODDS } from "../dia/identification.ts";
import { type Risk, riskSchema } from "../dia/risk.ts";
import { type ImuFormat, imuFormatEntries } from "../io/imu/format.ts";
import type { MonitorName } from "../integrity/monitors/catalogue.ts";
import type { Monitor } from "../integrity/monitors/monitor.ts";
import { DEFAULT_INTEGRITY_RISK, type ProtectionOptions } from "../integrity/protection.ts";
import { satelliteNameSchema } from "../gnss/systems.ts";
import type { RangeNoise } from "../gnss/range_noise.ts";
import { type ClockNoise, gradeSchema, imuErrorEntries, type ImuQuality } from "../ins/sensor_noise.ts";
import type { MotionNoise } from "../filter/motion_navigator.ts";

export const DYNAMICS = ["none", "static", "kinematic"] as const;

/** How an IMU is mounted and how good it is. Its file's header may say so too. */
export interface ImuSettings extends Partial<ImuQuality> {
  /** From the IMU to the antenna: forward, right, down. */
  readonly leverArmM?: readonly number[];
  /** Where "forward" points at the start, within about 5°. Without it the heading is found from motion. */
  readonly headingDeg?: number;
  /** Scale-factor and axis errors. By default the grade's. */
  readonly scaleErrorPpm?: number;
}

/** How to process a recording: the contents of a configuration file. Every key may be left out. */
export interface RecordingConfig {
  readonly version?: 1;
  readonly description?: string;
  /** Without an IMU: snapshot RAIM, or a filter at rest or in motion. By default `"kinematic"`. */
  readonly dynamics?: (typeof DYNAMICS)[number];
  /** By default 10. */
  readonly maskDeg?: number;
  /** The weakest signal that is used. By default 20. */
  readonly minCn0DbHz?: number;
  /** The systems to use, by RINEX letter, such as `"GE"`. By default all that have ephemerides. */
  readonly systems?: string;
  /** Satellites that are not to be used at all. */
  readonly ignore?: readonly string[];
  readonly doppler?: boolean;
  readonly ionosphere?: boolean;
  readonly troposphere?: boolean;
  readonly noise?: Partial<RangeNoise>;
  readonly motion?: Partial<MotionNoise>;
  /** Has no effect, since the clocks are found afresh at every epoch. */
  readonly clock?: Partial<ClockNoise>;
  readonly imu?: ImuFormat & ImuSettings;
  readonly risk?: Risk;
  /** The most satellites to exclude at once. By default 2. */
  readonly maxFaults?: number;
  readonly odds?: number;
  /** A monitor to run beside the tests: a built-in one by name, or your own. */
  readonly monitor?: MonitorName | Monitor;
  /** `basis` is `"sub-filters"` where Doppler or an IMU measures the motion and `"snapshot"` elsewhere, unless it is given. */
  readonly protection?: Pick<ProtectionOptions, "integrityRisk" | "basis"> & {
    /** Whether the levels also allow for all satellites of one system being wrong. By default they do not. */
    readonly systemFaults?: boolean;
    /** A further fault is not covered if that makes a quiet epoch's bound more than so many times wider. By default 6. */
    readonly maxWidening?: number;
  };
  /** Faults to add, such as `"G11:+15@300"`. */
  readonly inject?: readonly string[];
}

/** Four faults among 32 satellites are 41,448 sets to test at each epoch. */
export const MOST_FAULTS = 4;

const sigma = v.pipe(positive, between(1e-4, 1e6));
const isMonitor = (value: unknown): boolean => typeof (value as Partial<Monitor>)?.start === "function";

export const imuSettingEntries = {
  grade: v.optional(gradeSchema),
  ...imuErrorEntries,
  leverArmM: v.optional(v.pipe(v.array(between(-100, 100)), v.length(3, "must list forward, right and down"))),
  headingDeg: v.optional(between(-360, 360)),
  scaleErrorPpm: v.optional(between(0, 1e6)),
};

const schema = fields({
  version: formatVersion,
  description: v.optional(v.string()),
  dynamics: v.optional(v.picklist(DYNAMICS)),
  maskDeg: v.optional(between(0, 89), 10),
  minCn0DbHz: v.optional(between(0, 60)),
  systems: v.optional(v.pipe(
    v.string(),
    v.toUpperCase(),
    v.regex(/^[GRECJ]+$/, 'must be letters of GRECJ (GPS, GLONASS, Galileo, BeiDou, QZSS), such as "GE"'),
  )),
  ignore: v.optional(v.array(satelliteNameSchema), []),
  doppler: v.optional(v.boolean(), true),
  ionosphere: v.optional(v.boolean(), true),
  troposphere: v.optional(v.boolean(), true),
  noise: v.optional(
    fields({
      sigmaM: v.optional(v.lazy((input) => isRecord(input) ? v.record(satelliteNameSchema, sigma) : sigma)),
      slowSigmaM: v.optional(between(0, 1e6)),
      correlationTimeS: v.optional(positive, 1800),
      rangeRateSigmaMps: v.optional(v.pipe(positive, between(1e-6, 1e6))),
      adapt: v.optional(v.boolean()),
      reflectionSigmaM: v.optional(between(0, 1e6)),
      reflectionShare: v.optional(between(0, 100)),
      reflectionTimeS: v.optional(nonNegative),
      tailDof: v.optional(between(0.1, 1e9)),
    }),
    {},
  ),
  motion: v.optional(
    fields({ horizontalMpsPerRootS: v.optional(nonNegative), verticalMpsPerRootS: v.optional(nonNegative, 0.3) }),
    {},
  ),
  clock: v.optional(
    fields({ biasNoiseMPerRootS: v.optional(nonNegative), driftNoiseMpsPerRootS: v.optional(nonNegative) }),
  ),
  imu: v.optional(
    fields({ ...imuFormatEntries, ...imuSettingEntries }) as v.GenericSchema<ImuFormat & ImuSettings>,
    {},
  ),
  risk: v.optional(riskSchema, {}),
  maxFaults: v.optional(integer(1, MOST_FAULTS), DEFAULT_MAX_FAULTS),
  odds: v.optional(v.pipe(finite, v.minValue(1, "must be at least 1")), DEFAULT_ODDS),
  monitor: v.optional(v.custom<MonitorName | Monitor>(
    (value) => typeof value === "string" || isMonitor(value),
    'must be the name of a monitor, such as "aime"',
  )),
  protection: v.optional(
    fields({
      integrityRisk: v.optional(probability, DEFAULT_INTEGRITY_RISK),
      basis: v.optional(v.picklist(["snapshot", "sub-filters"])),
      systemFaults: v.optional(v.boolean()),
      maxWidening: v.optional(v.pipe(finite, v.minValue(1, "must be at least 1"))),
    }),
    {},
  ),
  inject: v.optional(v.array(v.string()), []),
});

/** A configuration with its defaults filled in. */
export type Settings = v.InferOutput<typeof schema>;

export function parseConfig(input: unknown): Settings {
  return validate(schema, input, "the configuration");
}
