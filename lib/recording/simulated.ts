// A scenario as the files that a receiver and an IMU would have written.
import type { Label } from "../dia/model.ts";
import { toCsv } from "../io/csv_writer.ts";
import { imuPieces } from "../io/imu/writer.ts";
import { writeNavigation } from "../io/rinex/navigation_writer.ts";
import { writeObservations } from "../io/rinex/observation_writer.ts";
import { TYPICAL_KLOBUCHAR } from "../gnss/atmosphere.ts";
import { toEuler } from "../ins/attitude.ts";
import { wavelengthM } from "../gnss/signal.ts";
import { systemOf } from "../gnss/systems.ts";
import { enuAxes, toEcef } from "../earth/wgs84.ts";
import { type Ephemeris, isGlonass } from "../gnss/ephemeris.ts";
import type { RawEpoch } from "../gnss/measurements.ts";
import { rateLabel } from "../integrity/labels.ts";
import { type NavigationState, STATE_LABELS } from "../ins/states.ts";
import { addSeconds } from "../earth/time.ts";
import { Random } from "../numeric/random.ts";
import { dot, norm, RADIANS_PER_DEGREE, rotateBack, subtract } from "../numeric/vector3.ts";
import { constellation } from "../sim/constellation.ts";
import { biasAt } from "../sim/faults.ts";
import { parseScenario, type ScenarioOverrides } from "../sim/scenario.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { type SensorData, sensorData } from "../sim/sensors.ts";
import { openSkyCn0DbHz } from "../sim/tracking.ts";
import { issuesOver, logged, withClock } from "./broadcast.ts";
import type { RecordingConfig } from "./config.ts";

/** The true state at one epoch: a row of truth.csv. */
export type TruthRow =
  & {
    readonly [Column in "week" | "tow_s" | `${"x" | "y" | "z" | "height" | "clock"}_m` | `${"lat" | "lon"}_deg`]:
      number;
  }
  & { readonly [Column in `v_${"east" | "north" | "up"}_mps` | `${"roll" | "pitch" | "heading"}_deg`]: number }
  & {
    /** The satellites whose pseudoranges carry a fault, separated by spaces. */
    readonly faulty: string;
    /** In a scenario with streets: the satellites that are received by a reflection only. */
    readonly reflected?: string;
  };

/** A scenario as a recording. */
export interface SimulatedRecording {
  /** RINEX 3 observations and navigation, and an IMU table, as text. */
  readonly files: { readonly observations: string; readonly navigation: string; readonly imu: string };
  /** The scenario's noise and risk, for `processRecording`. */
  readonly config: RecordingConfig;
  readonly truth: readonly TruthRow[];
  /** The same as the text of truth.csv, which `processRecording` takes as `reference`. */
  readonly reference: string;
  /** What RINEX calls each of the scenario's satellites: `SV1` is `G01`. */
  readonly names: Readonly<Record<Label, string>>;
  /** What of the scenario the files cannot hold. */
  readonly warnings: readonly string[];
}

function biasOn(label: Label, timeS: number, { faults, gnss }: Scenario): number {
  return faults.reduce((sum, fault) => sum + (fault.label === label ? biasAt(fault, timeS, 1 / gnss.rateHz) : 0), 0);
}

/** The very noise that `simulate` draws, on top of what a receiver would log without any. */
function rawEpochs(scenario: Scenario, data: SensorData, orbits: ReadonlyMap<Label, Ephemeris>): RawEpoch[] {
  const { satellites, systemOffsetsM } = scenario.gnss, offsetsM = { G: 0, ...systemOffsetsM };
  const logsStrength = satellites.some(({ system }) => system !== undefined);
  return data.gnss.map(({ timeS, satellites }, k) => {
    const { place, velocityMps, clockM, driftMps } = data.truth[k + 1], time = addSeconds(scenario.start, timeS);
    const receiver = {
      positionM: toEcef(place),
      velocityMps: rotateBack(enuAxes(place), velocityMps),
      clockM,
      driftMps,
    };
    const observations = satellites.map(({ label, positionM, velocityMps, pseudorangeM, rangeRate, tracking }) => {
      const orbit = orbits.get(label)!,
        clean = logged(orbit, time, receiver),
        line = subtract(positionM, receiver.positionM);
      const rateMps = dot(line, subtract(velocityMps, receiver.velocityMps)) / norm(line) + driftMps;
      const rateErrorMps = rangeRate && rangeRate.valueMps - rateMps + biasOn(rateLabel(label), timeS, scenario);
      return {
        satellite: clean.satellite,
        pseudorangeM: clean.pseudorangeM + (pseudorangeM - norm(line) - clockM) + biasOn(label, timeS, scenario) +
          (offsetsM[systemOf(clean.satellite)] ?? 0),
        dopplerHz: rateErrorMps === undefined ? undefined : clean.dopplerHz - rateErrorMps / wavelengthM(orbit),
        cn0DbHz: tracking?.cn0DbHz ?? (logsStrength ? openSkyCn0DbHz(clean.sinElevation) : undefined),
      };
    });
    return { time, observations };
  });
}

function truthRow(
  { place, velocityMps, attitude, clockM }: NavigationState,
  { time }: RawEpoch,
  faulty: string,
): TruthRow {
  const round = (value: number, decimals: number): number => +value.toFixed(decimals) + 0;
  const degrees = (angleRad: number, decimals: number): number => round(angleRad / RADIANS_PER_DEGREE, decimals);
  const [x, y, z] = toEcef(place).map((value) => round(value, 4)),
    [east, north, up] = velocityMps.map((v) => round(v, 4));
  const { rollRad, pitchRad, headingRad } = toEuler(attitude);
  return {
    ...{ week: time.week, tow_s: round(time.towS, 7), x_m: x, y_m: y, z_m: z },
    ...{ lat_deg: degrees(place.latitudeRad, 9), lon_deg: degrees(place.longitudeRad, 9) },
    ...{ height_m: round(place.heightM, 4), v_east_mps: east, v_north_mps: north, v_up_mps: up },
    ...{ roll_deg: degrees(rollRad, 4), pitch_deg: degrees(pitchRad, 4) },
    ...{ heading_deg: degrees(headingRad + 2 * Math.PI, 4) % 360, clock_m: round(clockM, 4), faulty },
  };
}

function configOf(
  { gnss, streets, risk, imu: { rateHz: _, ...quality } }: Scenario,
  names: Record<Label, string>,
): RecordingConfig {
  const sigmaM = Object.fromEntries(gnss.satellites.map(({ label, sigmaM }) => [names[label], sigmaM]));
  return {
    version: 1,
    description: "The noise with which this recording was simulated.",
    // Between buildings the noise follows the signal strength, as the default model has it.
    ...!streets?.length && {
      maskDeg: 0,
      noise: { sigmaM, slowSigmaM: 0, ...gnss.rangeRates && { rangeRateSigmaMps: gnss.rangeRateSigmaMps } },
    },
    imu: { ...quality, scaleErrorPpm: 0, leverArmM: [0, 0, 0] },
    risk,
  };
}

function warningsOf({ faults, gnss }: Scenario): string[] {
  const states = faults.map(({ label }) => label).filter((label) => STATE_LABELS.includes(label));
  return [
    ...states.length > 0 ? [`faults in predicted states (${states.join(", ")}) are in no sensor's file`] : [],
    ...gnss.correlation
      ? ["the pseudorange noises are correlated, but processing will take them to be independent"]
      : [],
  ];
}

/** {@link simulateRecording} with the IMU table in pieces, since a long one would not fit a string. */
export function recordScenario(overrides: ScenarioOverrides): Omit<SimulatedRecording, "files"> & {
  files: { observations: string; navigation: string; imu: Iterable<string> };
} {
  const scenario = parseScenario(overrides), data = sensorData(scenario);
  const orbits = new Map(
    constellation(scenario).map((orbit, i) => {
      const { label } = scenario.gnss.satellites[i];
      return [label, withClock(orbit, new Random(scenario.seed, `satellite clock ${label}`))];
    }),
  );
  const names = Object.fromEntries(Array.from(orbits, ([label, { satellite }]) => [label, satellite]));
  const listed = (some: readonly { label: Label }[]): string => some.map(({ label }) => names[label]).sort().join(" ");
  const epochs = rawEpochs(scenario, data, orbits), config = configOf(scenario, names);
  const truth = data.gnss.map(({ timeS, satellites }, k): TruthRow => ({
    ...truthRow(
      data.truth[k + 1],
      epochs[k],
      listed(satellites.filter(({ label }) => biasOn(label, timeS, scenario) !== 0)),
    ),
    ...!!scenario.streets?.length && { reflected: listed(satellites.filter(({ tracking }) => tracking?.isReflected)) },
  }));
  const files = {
    observations: writeObservations(epochs, {
      markerName: "simulated",
      approximatePositionM: toEcef(data.truth[0].place),
      glonassChannels: Object.fromEntries(
        [...orbits.values()].filter(isGlonass).map((one) => [one.satellite, one.channel]),
      ),
    }),
    navigation: writeNavigation(issuesOver([...orbits.values()], scenario.start, scenario.durationS), {
      klobuchar: TYPICAL_KLOBUCHAR,
    }),
    imu: imuPieces(data.imu, scenario.start, { ...config.imu }),
  };
  return { files, config, truth, reference: toCsv(truth), names, warnings: warningsOf(scenario) };
}

/**
 * A scenario as the files that `navfault simulate` writes. They hold the noise and the measurement faults of
 * `simulate(scenario)`, and also the satellite clocks, group delays, ionosphere and troposphere of a real recording.
 */
export function simulateRecording(scenario: ScenarioOverrides = {}): SimulatedRecording {
  const { files: { observations, navigation, imu }, ...rest } = recordScenario(scenario);
  return { files: { observations, navigation, imu: [...imu].join("") }, ...rest };
}
