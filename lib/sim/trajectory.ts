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
import type { Scenario } from "./scenario_schema.ts";

export interface Trajectory {
  /** At the start and then at each GNSS epoch. */
  readonly poses: readonly Pose[];
  readonly imu: ImuSeries;
}

/** A slower IMU's samples are integrated in several steps. */
const LONGEST_STEP_S = 0.01;
/** East and north are not defined at a pole. */
const HIGHEST_LATITUDE_RAD = 89.9 * RADIANS_PER_DEGREE;

/** Speed, pitch and heading as sums of manoeuvres. The vehicle points along its path and an aircraft banks into turns. */
class Flight {
  speed = 0.0;
  acceleration = 0.0;
  pitch = 0.0;
  pitchRate = 0.0;
  heading = 0.0;
  headingRate = 0.0;
  sinPitch = 0.0;
  cosPitch = 1.0;
  sinHeading = 0.0;
  cosHeading = 1.0;
  tanRoll = 0.0;
  rollRate = 0.0;
  /** Five numbers a manoeuvre: start, 1/duration, and the changes of speed, pitch and heading. */
  readonly #table: Float64Array;
  readonly #banks: boolean;

  constructor({ manoeuvres, vehicle }: Scenario) {
    this.#banks = vehicle !== "car";
    const inOrder = manoeuvres.toSorted((a, b) => a.fromS - b.fromS);
    this.#table = Float64Array.from(inOrder.flatMap((
      { fromS, durationS, speedChangeMps = 0, pitchChangeDeg = 0, turnDeg = 0 },
    ) => [fromS, 1 / durationS, speedChangeMps, pitchChangeDeg * RADIANS_PER_DEGREE, turnDeg * RADIANS_PER_DEGREE]));
  }

  moveTo(timeS: number): void {
    const table = this.#table;
    let speed = 0, acceleration = 0, pitch = 0, pitchRate = 0, heading = 0, headingRate = 0, headingAcceleration = 0;
    for (let at = 0; at < table.length && timeS > table[at]; at += 5) {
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
    if (!this.#banks) return;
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

/** Moves `place` over one step whose middle `flight` is at, and writes what an IMU senses in it to `out`. */
function integrate(flight: Flight, place: Float64Array, dt: number, out: Float64Array): void {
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
  for (let k = 0;; k++) {
    for (let step = 0; step < stepsPerSample; step++) {
      flight.moveTo(timeS[k] + (step + 0.5) * dt);
      integrate(flight, place, dt, sensed);
      for (let i = 0; i < 6; i++) {
        // Euler–Maclaurin: the slope at each end of a sample makes the midpoint rule fourth-order.
        const slope = step === 0 && k > 0 ? (sensed[i] - before[i]) / 24 : 0;
        if (slope !== 0) increments[6 * (k - 1) + i] += slope;
        if (k < samples) increments[6 * k + i] += sensed[i] - slope;
        before[i] = sensed[i];
      }
    }
    if (k === samples) break;
    timeS[k + 1] = (k + 1) / rateHz;
    if ((k + 1) % samplesPerEpoch !== 0) continue;
    if (!(Math.abs(place[0]) < HIGHEST_LATITUDE_RAD)) {
      throw new InputError(`the vehicle reaches a pole after ${timeS[k + 1]} s; change origin or manoeuvres`);
    }
    flight.moveTo(timeS[k + 1]);
    poses.push(flight.pose(place));
  }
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
