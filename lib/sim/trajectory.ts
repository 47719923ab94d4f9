// The true motion, and what a perfect IMU would sense of it. Both come from closed-form speed and attitude and from the
// continuous navigation equations, so they share no algorithm with the strapdown that has to retrace them.
import { InputError } from "../check/errors.ts";
import { fromEuler } from "../ins/attitude.ts";
import {
  EARTH_RATE_RADPS,
  enuAxes,
  type Geodetic,
  meridianRadius,
  normalGravity,
  primeVerticalRadius,
  SEMI_MAJOR_AXIS_M,
  STANDARD_GRAVITY_MPS2,
  toEcef,
} from "../earth/wgs84.ts";
import type { ImuSeries } from "../ins/imu_series.ts";
import type { Pose } from "../ins/states.ts";
import { RADIANS_PER_DEGREE, rotate, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Manoeuvre, Scenario } from "./scenario_schema.ts";

export interface Trajectory {
  /** At the start and then at each GNSS epoch. */
  readonly poses: readonly Pose[];
  readonly imu: ImuSeries;
}

/** A slower IMU's samples are integrated in several steps. */
const LONGEST_STEP_S = 0.01;
/** East and north are not defined at a pole. */
const HIGHEST_LATITUDE_RAD = 89.9 * RADIANS_PER_DEGREE;

/** Changes nothing, but shows the compiler every branch in the first second, so that it need not start again later. */
const WARM_UP: Manoeuvre = { fromS: 0, durationS: 0.25 };

/** Speed, pitch and heading as sums of manoeuvres. The vehicle points along its path and an aircraft banks into turns. */
class Flight {
  // NaN tells the compiler from the start that these are not whole numbers.
  timeS = NaN;
  speed = NaN;
  acceleration = NaN;
  pitch = NaN;
  pitchRate = NaN;
  heading = NaN;
  headingRate = NaN;
  sinPitch = NaN;
  cosPitch = NaN;
  sinHeading = NaN;
  cosHeading = NaN;
  tanRoll = NaN;
  rollRate = NaN;
  /** Five numbers a manoeuvre: start, 1/duration, and the changes of speed, pitch and heading. */
  readonly #table: Float64Array;
  readonly #banks: boolean;
  /** Where the first unfinished manoeuvre stands in the table, and the sums of the changes before it. */
  #first = 0;
  readonly #settled = new Float64Array(3);

  constructor({ manoeuvres, vehicle }: Scenario) {
    this.#banks = vehicle !== "car";
    const inOrder = [WARM_UP, ...manoeuvres].sort((a, b) => a.fromS - b.fromS);
    this.#table = Float64Array.from(inOrder.flatMap((
      { fromS, durationS, speedChangeMps = 0, pitchChangeDeg = 0, turnDeg = 0 },
    ) => [fromS, 1 / durationS, speedChangeMps, pitchChangeDeg * RADIANS_PER_DEGREE, turnDeg * RADIANS_PER_DEGREE]));
    this.timeS = 0;
    this.update();
  }

  /** Sets aside the manoeuvres that are over by `timeS`, which must not go back afterwards. */
  settle(): void {
    const table = this.#table;
    for (
      ;
      this.#first < table.length && (this.timeS - table[this.#first]) * table[this.#first + 1] >= 1;
      this.#first += 5
    ) {
      for (let i = 0; i < 3; i++) this.#settled[i] += table[this.#first + 2 + i];
    }
    this.pitch = this.heading = NaN;
  }

  /** Brings the rest into line with `timeS`. */
  update(): void {
    const table = this.#table, { timeS } = this;
    let speed = this.#settled[0], pitch = this.#settled[1], heading = this.#settled[2];
    let acceleration = 0, pitchRate = 0, headingRate = 0, headingAcceleration = 0;
    for (let at = this.#first; at < table.length && timeS > table[at]; at += 5) {
      const perS = table[at + 1], u = (timeS - table[at]) * perS;
      // This polynomial starts and ends with three zero derivatives, which keeps kinks out of the roll rate.
      const done = u < 1 ? u * u * u * u * (35 + u * (u * (70 - 20 * u) - 84)) : 1;
      speed += done * table[at + 2], pitch += done * table[at + 3], heading += done * table[at + 4];
      if (u >= 1) continue;
      const bump = u * (1 - u), rate = 140 * bump * bump * bump * perS;
      acceleration += rate * table[at + 2], pitchRate += rate * table[at + 3], headingRate += rate * table[at + 4];
      headingAcceleration += 420 * bump * bump * (1 - 2 * u) * perS * perS * table[at + 4];
    }
    // Most of a flight holds at least one of the two angles.
    if (pitch !== this.pitch) this.sinPitch = Math.sin(pitch), this.cosPitch = Math.cos(pitch);
    if (heading !== this.heading) this.sinHeading = Math.sin(heading), this.cosHeading = Math.cos(heading);
    this.speed = speed, this.acceleration = acceleration;
    this.pitch = pitch, this.pitchRate = pitchRate;
    this.heading = heading, this.headingRate = headingRate;
    if (!this.#banks) return void (this.tanRoll = this.rollRate = 0);
    const tanRoll = this.tanRoll = speed * headingRate / STANDARD_GRAVITY_MPS2;
    this.rollRate = (acceleration * headingRate + speed * headingAcceleration) / STANDARD_GRAVITY_MPS2 /
      (1 + tanRoll * tanRoll);
  }

  pose([latitudeRad, longitudeRad, heightM]: Float64Array): Pose {
    const { speed, pitch, heading } = this, level = speed * Math.cos(pitch);
    return {
      place: { latitudeRad, longitudeRad, heightM },
      velocityMps: [level * Math.sin(heading), level * Math.cos(heading), speed * Math.sin(pitch)],
      attitude: fromEuler({ rollRad: Math.atan(this.tanRoll), pitchRad: pitch, headingRad: heading }),
    };
  }
}

/** A flight while it is being integrated. */
interface Progress extends ImuSeries {
  readonly flight: Flight;
  /** Latitude, longitude and height. */
  readonly place: Float64Array;
  readonly stepsPerSample: number;
  /** The length of a step. */
  readonly dt: number;
  /** What an IMU senses in the present step, and in the one before. */
  readonly sensed: Float64Array;
  readonly before: Float64Array;
}

/** Moves `place` over one step whose middle `flight` is at, and works out what an IMU senses in it. */
function integrate({ flight, place, dt, sensed: out }: Progress): void {
  const { speed, pitchRate, headingRate, sinHeading: sinH, cosHeading: cosH, sinPitch: sinP, cosPitch: cosP } = flight;
  const cosR = 1 / Math.sqrt(1 + flight.tanRoll * flight.tanRoll), sinR = flight.tanRoll * cosR;
  const vE = speed * cosP * sinH, vN = speed * cosP * cosH, vU = speed * sinP;

  const height = place[2] + vU * dt / 2;
  const sin = Math.sin(place[0] + vN * dt / 2 / SEMI_MAJOR_AXIS_M), cos = Math.sqrt(1 - sin * sin);
  const latitudeRate = vN / (meridianRadius(sin) + height);
  const longitudeRate = vE / ((primeVerticalRadius(sin) + height) * cos);
  place[0] += latitudeRate * dt, place[1] += longitudeRate * dt, place[2] += vU * dt;

  // The earth's rate (e) and the transport rate (t), along the path, to its right and below it: body axes before roll.
  const earthAhead = EARTH_RATE_RADPS * cos * cosH, earthUp = EARTH_RATE_RADPS * sin;
  const transportAhead = longitudeRate * cos * cosH - latitudeRate * sinH, transportUp = longitudeRate * sin;
  const eX = earthAhead * cosP + earthUp * sinP, tX = transportAhead * cosP + transportUp * sinP;
  const eY = -EARTH_RATE_RADPS * cos * sinH, tY = -longitudeRate * cos * sinH - latitudeRate * cosH;
  const eZ = earthAhead * sinP - earthUp * cosP, tZ = transportAhead * sinP - transportUp * cosP;

  const wX = eX + tX - headingRate * sinP, wY = eY + tY + pitchRate, wZ = eZ + tZ + headingRate * cosP;
  // f = v̇ + (2ω_ie + ω_en) × v − g, where v is (speed, 0, 0) in these turning axes.
  const gravity = normalGravity(sin, height);
  const fX = flight.acceleration + gravity * sinP, fY = (wZ + eZ) * speed, fZ = -(wY + eY) * speed - gravity * cosP;

  out[0] = (wX + flight.rollRate) * dt;
  out[1] = (wY * cosR + wZ * sinR) * dt;
  out[2] = (wZ * cosR - wY * sinR) * dt;
  out[3] = fX * dt;
  out[4] = (fY * cosR + fZ * sinR) * dt;
  out[5] = (fZ * cosR - fY * sinR) * dt;
}

/** Integrates the IMU's sample `k`. The one past the last only completes the one before it. */
function integrateSample(progress: Progress, k: number): void {
  const { flight, timeS, increments, sensed, before, stepsPerSample, dt } = progress;
  for (let step = 0; step < stepsPerSample; step++) {
    flight.timeS = timeS[k] + (step + 0.5) * dt;
    flight.update();
    integrate(progress);
    for (let i = 0; i < 6; i++) {
      // Euler–Maclaurin: the slope at each end of a sample makes the midpoint rule fourth-order.
      const slope = step === 0 && k > 0 ? (sensed[i] - before[i]) / 24 : 0;
      if (k > 0) increments[6 * (k - 1) + i] += slope;
      if (6 * k < increments.length) increments[6 * k + i] += sensed[i] - slope;
      before[i] = sensed[i];
    }
  }
}

function integrateSamples(progress: Progress, from: number, to: number, rateHz: number): void {
  for (let k = from; k < to; k++) {
    integrateSample(progress, k);
    progress.timeS[k + 1] = (k + 1) / rateHz;
  }
}

export function originOf({ origin }: Scenario): Geodetic {
  return {
    latitudeRad: origin.latitudeDeg * RADIANS_PER_DEGREE,
    longitudeRad: origin.longitudeDeg * RADIANS_PER_DEGREE,
    heightM: origin.heightM,
  };
}

/** Gives a place's east, north and up from the scenario's origin. */
export function localFrame(scenario: Scenario): (place: Geodetic) => Vector3 {
  const origin = originOf(scenario), centre = toEcef(origin), axes = enuAxes(origin);
  return (place) => rotate(axes, subtract(toEcef(place), centre));
}

/** The first `epochs` epochs of the scenario's motion. */
export function fly(scenario: Scenario, epochs: number): Trajectory {
  const { rateHz } = scenario.imu;
  const samplesPerEpoch = Math.round(rateHz / scenario.gnss.rateHz), samples = epochs * samplesPerEpoch;
  const stepsPerSample = Math.ceil(1 / rateHz / LONGEST_STEP_S - 1e-9), dt = 1 / rateHz / stepsPerSample;
  const timeS = new Float64Array(samples + 1), increments = new Float64Array(6 * samples);
  const flight = new Flight(scenario);
  const { latitudeRad, longitudeRad, heightM } = originOf(scenario);
  const place = Float64Array.of(latitudeRad, longitudeRad, heightM);
  const poses = [flight.pose(place)];
  const sensed = new Float64Array(6), before = new Float64Array(6);
  const progress: Progress = { flight, place, timeS, increments, stepsPerSample, dt, sensed, before };
  for (let end = samplesPerEpoch; end <= samples; end += samplesPerEpoch) {
    integrateSamples(progress, end - samplesPerEpoch, end, rateHz);
    if (!(Math.abs(place[0]) < HIGHEST_LATITUDE_RAD)) {
      throw new InputError(`the vehicle reaches a pole after ${timeS[end]} s; change origin or manoeuvres`);
    }
    flight.timeS = timeS[end];
    flight.settle();
    flight.update();
    poses.push(flight.pose(place));
  }
  integrateSample(progress, samples);
  return { poses, imu: { timeS, increments } };
}

let latest: { key: string; trajectory: Trajectory } | undefined;

/** At least the first `epochs` epochs. Runs that differ only in seed, sky or noise share one, so do not change it. */
export function sharedTrajectory(scenario: Scenario, epochs: number): Trajectory {
  const { origin, vehicle, manoeuvres, imu, gnss } = scenario;
  const key = JSON.stringify([origin, vehicle, manoeuvres, imu.rateHz, gnss.rateHz]);
  if (latest?.key !== key || latest.trajectory.poses.length <= epochs) {
    latest = { key, trajectory: fly(scenario, epochs) };
  }
  return latest.trajectory;
}
