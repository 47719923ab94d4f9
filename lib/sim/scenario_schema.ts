// The scenario file, version 1. docs/scenario.md describes each key.
import * as v from "valibot";
import { InputError, inSource } from "../check/errors.ts";
import { between, fields, finite, formatVersion, integer, nonNegative, positive, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import type { Label } from "../dia/model.ts";
import { type Risk, riskSchema } from "../dia/risk.ts";
import { rateLabel } from "../integrity/labels.ts";
import { type ClockNoise, gradeSchema, imuErrorEntries, type ImuQuality } from "../ins/sensor_noise.ts";
import { STATE_LABELS } from "../ins/states.ts";
import type { GpsTime } from "../earth/time.ts";
import { ALL_SYSTEMS, type System } from "../gnss/systems.ts";
import { cholesky } from "../numeric/cholesky.ts";
import { checkedCovariance } from "../numeric/covariance.ts";
import type { Rows } from "../numeric/matrix.ts";
import { checkFault, faultSchema, type ScenarioFault } from "./faults.ts";
import { type Street, streetSchema } from "./streets.ts";

/** A satellite as seen from the origin at `gnss.skyAtS`. */
export interface Satellite {
  /** By default `SV1`, `SV2`, … by its place in the list. */
  readonly label: Label;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** The standard deviation of its pseudorange. */
  readonly sigmaM: number;
  /** By its RINEX letter. By default GPS, whatever the label. */
  readonly system?: System;
}

/** A smooth change of speed, heading (to the right) and climb angle. Manoeuvres may overlap. */
export interface Manoeuvre {
  readonly fromS: number;
  readonly durationS: number;
  readonly speedChangeMps?: number;
  readonly turnDeg?: number;
  readonly pitchChangeDeg?: number;
}

/** Everything that determines a simulation. Make one with `paperScenario`. */
export interface Scenario {
  readonly version: 1;
  readonly description: string;
  readonly seed: number;
  readonly durationS: number;
  /** The epoch that figures and `simulateEpoch` show. */
  readonly epochS: number;
  readonly start: GpsTime;
  /** Where the vehicle starts: at rest, level and facing north. */
  readonly origin: { readonly latitudeDeg: number; readonly longitudeDeg: number; readonly heightM: number };
  /** An aircraft, the default, banks into its turns. A car stays level. */
  readonly vehicle?: "aircraft" | "car";
  readonly manoeuvres: readonly Manoeuvre[];
  /** Their buildings block and reflect the signals. Without any, the sky is open. */
  readonly streets?: readonly Street[];
  readonly imu: ImuQuality & { readonly rateHz: number };
  readonly clock: ClockNoise;
  /** The errors at the start are drawn with these standard deviations, which the filter knows. */
  readonly initialSigma: {
    readonly positionM: number;
    readonly velocityMps: number;
    readonly tiltDeg: number;
    readonly headingDeg: number;
    readonly clockM: number;
    readonly driftMps: number;
  };
  readonly gnss: {
    readonly rateHz: number;
    readonly skyAtS: number;
    readonly satellites: readonly Satellite[];
    /** Between the satellites' pseudorange noises. Without it they are independent. */
    readonly correlation?: Rows;
    /** What the receiver adds to the pseudoranges of each system but GPS. It is in the recorded files only. */
    readonly systemOffsetsM?: Readonly<Partial<Record<Exclude<System, "G">, number>>>;
    readonly rangeRates: boolean;
    readonly rangeRateSigmaMps: number;
  };
  /** With `adapt`, the filter leaves out what `identify` finds at each epoch. */
  readonly filter: { readonly covarianceRateHz: number; readonly adapt: boolean };
  readonly risk: Required<Risk>;
  readonly faults: readonly ScenarioFault[];
}

const MOST_SATELLITES = 64;
const MOST_STREETS = 20;
const MOST_IMU_SAMPLES = 20_000_000;
const MOST_EPOCHS = 100_000;

const labelSchema = v.pipe(
  v.string(),
  v.regex(/^[\p{L}\p{N}_]{1,20}$/u, "must be up to 20 letters, digits and underscores"),
  v.check((label) => !STATE_LABELS.includes(label) && !label.endsWith("rate"), "must not name a state or a range rate"),
);

const offsetSchema = v.optional(between(-1e5, 1e5));

const schema = fields({
  version: formatVersion,
  description: v.string(),
  seed: integer(0),
  durationS: v.pipe(positive, between(0, 86400)),
  epochS: positive,
  start: fields({ week: integer(0, 5000), towS: integer(0, 604799) }),
  origin: fields({ latitudeDeg: between(-85, 85), longitudeDeg: between(-180, 360), heightM: between(-500, 20000) }),
  vehicle: v.optional(v.picklist(["aircraft", "car"])),
  manoeuvres: v.array(fields({
    fromS: nonNegative,
    durationS: v.pipe(finite, v.minValue(1, "must be at least 1")),
    speedChangeMps: v.optional(between(-1000, 1000)),
    turnDeg: v.optional(finite),
    pitchChangeDeg: v.optional(between(-180, 180)),
  })),
  streets: v.optional(
    v.pipe(v.array(streetSchema), v.maxLength(MOST_STREETS, `must hold at most ${MOST_STREETS} streets`)),
  ),
  imu: fields({ rateHz: between(1, 2000), grade: gradeSchema, ...imuErrorEntries }),
  clock: fields({ biasNoiseMPerRootS: nonNegative, driftNoiseMpsPerRootS: nonNegative }),
  initialSigma: fields({
    positionM: nonNegative,
    velocityMps: nonNegative,
    tiltDeg: nonNegative,
    headingDeg: nonNegative,
    clockM: nonNegative,
    driftMps: nonNegative,
  }),
  gnss: fields({
    rateHz: between(0.01, 50),
    skyAtS: integer(0, 86400),
    satellites: v.pipe(
      v.array(fields({
        label: labelSchema,
        azimuthDeg: between(-360, 360),
        elevationDeg: v.pipe(positive, between(0, 90)),
        sigmaM: v.pipe(positive, between(1e-4, 1e6)),
        system: v.optional(v.picklist([...ALL_SYSTEMS] as System[])),
      })),
      v.minLength(1, "must hold at least one satellite"),
      v.maxLength(MOST_SATELLITES, `must hold at most ${MOST_SATELLITES} satellites`),
    ),
    correlation: v.optional(v.array(v.array(finite))),
    systemOffsetsM: v.optional(fields({ R: offsetSchema, E: offsetSchema, C: offsetSchema, J: offsetSchema })),
    rangeRates: v.boolean(),
    rangeRateSigmaMps: v.pipe(positive, between(1e-6, 1e6)),
  }),
  filter: fields({ covarianceRateHz: between(1, 2000), adapt: v.boolean() }),
  risk: riskSchema,
  faults: v.array(faultSchema),
});

const isWhole = (x: number): boolean => Math.round(x) >= 1 && Math.abs(x - Math.round(x)) < 1e-6;

/** How many epochs fall in the first `spanS` seconds. */
export function epochsWithin(spanS: number, { gnss }: Scenario): number {
  return Math.floor(spanS * gnss.rateHz + 1e-6);
}

function checkTiming(scenario: Scenario): void {
  const { durationS, epochS, imu, gnss } = scenario;
  if (!isWhole(imu.rateHz / gnss.rateHz)) {
    throw new InputError(`imu.rateHz (${imu.rateHz}) must be a whole multiple of gnss.rateHz (${gnss.rateHz})`);
  }
  if (epochS > durationS) throw new InputError(`epochS is ${epochS}, after durationS (${durationS}); set both`);
  if (!isWhole(epochS * gnss.rateHz)) {
    throw new InputError(`epochS is ${epochS}, but epochs come every ${1 / gnss.rateHz} s`);
  }
  if (durationS * imu.rateHz > MOST_IMU_SAMPLES || epochsWithin(durationS, scenario) > MOST_EPOCHS) {
    throw new InputError(
      `durationS is past the limit of ${MOST_IMU_SAMPLES} IMU samples or ${MOST_EPOCHS} epochs; shorten it or lower the rates`,
    );
  }
}

function checkSatellites({ satellites, correlation }: Scenario["gnss"]): void {
  const repeated = satellites.find(({ label }, i) => satellites.findIndex((other) => other.label === label) !== i);
  if (repeated) throw new InputError(`gnss.satellites has two labelled "${repeated.label}"`);
  if (!correlation) return;
  const m = satellites.length;
  if (correlation.length !== m || correlation.some((values, i) => values.length !== m || values[i] !== 1)) {
    throw new InputError(`gnss.correlation must be ${m} × ${m}, a row for each satellite, with 1 on its diagonal`);
  }
  if (!cholesky(checkedCovariance(correlation, "gnss.correlation"), 1e-9)) {
    throw new InputError("gnss.correlation is singular: some combination of pseudoranges would have no noise");
  }
}

/** The scenario's pseudoranges, any range rates, and states. */
export function scenarioLabels({ gnss }: Scenario): Label[] {
  const satellites = gnss.satellites.map(({ label }) => label);
  return [...satellites, ...(gnss.rangeRates ? satellites.map(rateLabel) : []), ...STATE_LABELS];
}

/** Checks a scenario in which no key is left out. */
export function checkScenario(input: unknown): Scenario {
  const scenario: Scenario = validate(schema, input, "the scenario");
  checkTiming(scenario);
  checkSatellites(scenario.gnss);
  const labels = scenarioLabels(scenario);
  scenario.faults.forEach((fault, i) =>
    inSource(`faults[${i}]`, () => {
      if (labels.includes(fault.label)) return checkFault(fault, scenario.durationS);
      const needsRates = labels.some((label) => rateLabel(label) === fault.label);
      const cure = needsRates ? "set gnss.rangeRates to true" : suggest(fault.label, labels);
      throw new InputError(`nothing is labelled "${fault.label}"; ${cure}`);
    })
  );
  return scenario;
}
