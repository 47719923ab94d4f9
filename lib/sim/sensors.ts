// What the IMU and the receiver report. Each source of noise has its own random stream, so that a longer run, another
// satellite or added range rates leave the rest of the noise as it was.
import type { ProcessNoise } from "../ins/error_model.ts";
import { enuAxes, toEcef } from "../earth/wgs84.ts";
import type { GnssEpoch, SatelliteMeasurement } from "../gnss/measurements.ts";
import { wavelengthM } from "../gnss/signal.ts";
import type { ImuSeries } from "../ins/imu_series.ts";
import { biasSigmas, imuErrors, processNoise } from "../ins/sensor_noise.ts";
import { corrected, GYRO_BIAS, type NavigationState } from "../ins/states.ts";
import { addSeconds } from "../earth/time.ts";
import { cholesky } from "../numeric/cholesky.ts";
import { fromRows, identity, multiplyVector } from "../numeric/matrix.ts";
import { Random } from "../numeric/random.ts";
import {
  add,
  dot,
  norm,
  RADIANS_PER_DEGREE,
  rotate,
  rotateBack,
  scale,
  subtract,
  type Vector3,
} from "../numeric/vector3.ts";
import { constellation, transmitter } from "./constellation.ts";
import { epochsWithin, type Scenario } from "./scenario_schema.ts";
import { pathsTo, wallsOf } from "./streets.ts";
import { track, type Tracking } from "./tracking.ts";
import { localFrame, sharedTrajectory, type Trajectory } from "./trajectory.ts";

/** A run's inputs to the filter, free of faults, beside the truth that they came from. */
export interface SensorData {
  /** At the start and then at each epoch. */
  readonly truth: readonly NavigationState[];
  /** What the navigator believes at the start. */
  readonly initialState: NavigationState;
  /** The standard deviations of its 17 errors. */
  readonly initialSigmas: readonly number[];
  readonly noise: ProcessNoise;
  readonly imu: ImuSeries;
  /** A satellite that is below the horizon, or hidden by buildings, is left out. */
  readonly gnss: readonly SensedEpoch[];
}

export interface SensedEpoch extends GnssEpoch {
  /** In a scenario with streets, each has its `tracking`, whose errors are already in the measurements. */
  readonly satellites: readonly (SatelliteMeasurement & { readonly tracking?: Tracking })[];
}

function initialSigmasOf({ initialSigma, imu }: Scenario): number[] {
  const { positionM, velocityMps, tiltDeg, headingDeg, clockM, driftMps } = initialSigma;
  const { gyroRadps, accelMps2 } = biasSigmas(imuErrors(imu));
  const thrice = (sigma: number): number[] => [sigma, sigma, sigma];
  const attitude = [tiltDeg, tiltDeg, headingDeg].map((degrees) => degrees * RADIANS_PER_DEGREE);
  return [thrice(positionM), thrice(velocityMps), attitude, thrice(gyroRadps), thrice(accelMps2), clockM, driftMps]
    .flat();
}

/** The poses with biases and a clock that start at `first` and wander from epoch to epoch. */
function wander(
  scenario: Scenario,
  poses: Trajectory["poses"],
  first: NavigationState,
  noise: ProcessNoise,
): NavigationState[] {
  const dt = 1 / scenario.gnss.rateHz;
  const ofBiases = new Random(scenario.seed, "bias walk"), ofClock = new Random(scenario.seed, "clock");
  const walk = (from: Vector3, density: number): Vector3 => {
    const step = (): number => Math.sqrt(density * dt) * ofBiases.normal();
    return add(from, [step(), step(), step()]);
  };
  const states = [first];
  for (const { place, velocityMps, attitude } of poses.slice(1)) {
    const last = states[states.length - 1];
    const driftStep = Math.sqrt(noise.drift * dt) * ofClock.normal();
    // Given its end, the integral of the drift's walk still has the variance q dt³/12.
    const clockStep = Math.sqrt(noise.clock * dt + noise.drift * dt ** 3 / 12) * ofClock.normal();
    states.push({
      place,
      velocityMps,
      attitude,
      gyroBiasRadps: walk(last.gyroBiasRadps, noise.gyroBias),
      accelBiasMps2: walk(last.accelBiasMps2, noise.accelBias),
      clockM: last.clockM + (last.driftMps + driftStep / 2) * dt + clockStep,
      driftMps: last.driftMps + driftStep,
    });
  }
  return states;
}

/** Turns standard normal numbers, six to a sample, into what the IMU reads. */
function toReadings(normals: Float64Array, ideal: Float64Array, offsets: Float64Array, sigmas: Float64Array): void {
  for (let at = 0; at < normals.length; at += 6) {
    for (let axis = 0; axis < 6; axis++) {
      normals[at + axis] = ideal[at + axis] + offsets[axis] + sigmas[axis] * normals[at + axis];
    }
  }
}

function noisyImu(scenario: Scenario, perfect: ImuSeries, truth: NavigationState[], noise: ProcessNoise): ImuSeries {
  const dt = 1 / scenario.imu.rateHz, perEpoch = Math.round(scenario.imu.rateHz / scenario.gnss.rateHz);
  const samples = (truth.length - 1) * perEpoch;
  const increments = new Random(scenario.seed, "imu").fillNormal(new Float64Array(6 * samples));
  const sigmas = Float64Array.from({ length: 6 }, (_, i) => Math.sqrt((i < 3 ? noise.attitude : noise.velocity) * dt));
  const offsets = new Float64Array(6);
  for (let epoch = 0; epoch + 1 < truth.length; epoch++) {
    const before = truth[epoch], after = truth[epoch + 1];
    for (let axis = 0; axis < 3; axis++) {
      offsets[axis] = (before.gyroBiasRadps[axis] + after.gyroBiasRadps[axis]) / 2 * dt;
      offsets[axis + 3] = (before.accelBiasMps2[axis] + after.accelBiasMps2[axis]) / 2 * dt;
    }
    const from = 6 * epoch * perEpoch;
    toReadings(increments.subarray(from, from + 6 * perEpoch), perfect.increments.subarray(from), offsets, sigmas);
  }
  return { timeS: perfect.timeS.subarray(0, samples + 1), increments };
}

/** The stream that gives a satellite's pseudorange noise, one normal number an epoch. */
export function pseudorangeStream(seed: number, label: string): Random {
  return new Random(seed, `pseudorange ${label}`);
}

const OPEN_SKY = { noiseFactor: 1, rangeErrorM: 0, rateErrorMps: 0 };

function observe(scenario: Scenario, truth: NavigationState[]): SensedEpoch[] {
  const { seed, gnss: { satellites, correlation, rangeRates, rangeRateSigmaMps: sigmaMps, rateHz } } = scenario;
  const orbits = constellation(scenario), walls = wallsOf(scenario.streets ?? []), toLocal = localFrame(scenario);
  const ofRanges = satellites.map(({ label }) => pseudorangeStream(seed, label));
  const ofRates = satellites.map(({ label }) => new Random(seed, `range rate ${label}`));
  const colouring = correlation ? cholesky(fromRows(correlation))! : identity(satellites.length);
  return truth.slice(1).map(({ place, velocityMps: enuVelocity, clockM, driftMps }, k) => {
    const timeS = (k + 1) / rateHz, time = addSeconds(scenario.start, timeS);
    const antenna = toEcef(place), axes = enuAxes(place), velocity = rotateBack(axes, enuVelocity);
    const rangeNoise = multiplyVector(colouring, ofRanges.map((stream) => stream.normal()));
    const seen: number[] = [], measurements: SensedEpoch["satellites"][number][] = [];
    satellites.forEach(({ label, sigmaM }, i) => {
      const { positionM, velocityMps } = transmitter(orbits[i], time, antenna);
      const line = subtract(positionM, antenna), range = norm(line), rateNoise = ofRates[i].normal();
      if (dot(line, axes[2]) < 0) return;
      let tracking: Tracking | undefined;
      if (walls.length > 0) {
        const towards = scale(rotate(axes, line), 1 / range);
        tracking = track(pathsTo(walls, toLocal(place), towards), towards, enuVelocity, wavelengthM(orbits[i]));
        if (!tracking) return;
      }
      const { noiseFactor, rangeErrorM, rateErrorMps } = tracking ?? OPEN_SKY;
      const rateMps = dot(line, subtract(velocityMps, velocity)) / range + driftMps + rateErrorMps;
      const rateSigmaMps = noiseFactor * sigmaMps;
      seen.push(i);
      measurements.push({
        label,
        positionM,
        velocityMps,
        pseudorangeM: range + clockM + rangeErrorM + noiseFactor * sigmaM * rangeNoise[i],
        sigmaM: noiseFactor * sigmaM,
        rangeRate: rangeRates ? { valueMps: rateMps + rateSigmaMps * rateNoise, sigmaMps: rateSigmaMps } : undefined,
        tracking,
      });
    });
    return {
      timeS,
      satellites: measurements,
      correlation: correlation && seen.map((i) => seen.map((j) => correlation[i][j])),
    };
  });
}

/** The scenario's sensor data up to `untilS`. A shorter run is exactly the beginning of a longer one. */
export function sensorData(scenario: Scenario, untilS: number = scenario.durationS): SensorData {
  const epochs = epochsWithin(untilS, scenario);
  const trajectory = sharedTrajectory(scenario, epochs);
  const poses = trajectory.poses.slice(0, epochs + 1);
  const noise = processNoise(imuErrors(scenario.imu), scenario.clock);
  const initialSigmas = initialSigmasOf(scenario);
  const random = new Random(scenario.seed, "initial errors");
  const errors = initialSigmas.map((sigma) => sigma * random.normal());

  // The navigator starts from a wrong pose, and knows nothing of the biases and the clock.
  const ideal: NavigationState = {
    ...poses[0],
    gyroBiasRadps: [0, 0, 0],
    accelBiasMps2: [0, 0, 0],
    clockM: 0,
    driftMps: 0,
  };
  const initialState = corrected(ideal, errors.map((error, i) => i < GYRO_BIAS ? -error : 0));
  const truth = wander(scenario, poses, { ...corrected(ideal, errors), ...poses[0] }, noise);
  const imu = noisyImu(scenario, trajectory.imu, truth, noise);
  return { truth, initialState, initialSigmas, noise, imu, gnss: observe(scenario, truth) };
}
