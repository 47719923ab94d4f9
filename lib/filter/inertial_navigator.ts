import { identity, type Matrix, multiply, multiplyVector, sandwich, submatrix, zeros } from "../numeric/matrix.ts";
import { add, cross, RADIANS_PER_DEGREE, rotateBack, scale, type Vector3 } from "../numeric/vector3.ts";
import { type Quaternion, turned } from "../ins/attitude.ts";
import { displaced, enuAxes, STANDARD_GRAVITY_MPS2, toEcef, toGeodetic } from "../earth/wgs84.ts";
import type { ProcessNoise } from "../ins/error_model.ts";
import { InertialFilter, type Transition } from "./inertial_filter.ts";
import { UNKNOWN } from "../integrity/range_filter.ts";
import { biasSigmas, type ImuErrors, processNoise } from "../ins/sensor_noise.ts";
import { ATTITUDE, CLOCK, POSITION, STATE_COUNT, STATE_LABELS, VELOCITY } from "../ins/states.ts";
import type { ImuLog } from "../ins/imu_log.ts";
import type { Estimate, Navigator } from "./navigator.ts";

/** An IMU's recording, quality and mounting. */
export interface InertialSensor {
  readonly log: ImuLog;
  readonly errors: ImuErrors;
  /** Scale-factor and axis errors, as a share of what is sensed. The 17 states leave them out, so they act as noise. */
  readonly scaleError: number;
  readonly leverArmM: Vector3;
  /** Where it is known: the heading at the first epoch that the IMU covers. */
  readonly headingRad?: number;
}

export interface InertialStart extends Estimate {
  readonly timeS: number;
  readonly attitude: Quaternion;
  readonly tiltSigmaRad: number;
  readonly headingSigmaRad: number;
}

const COVARIANCE_STEP_S = 0.05;
/** About how long a turn or a push lasts, and so for how long a scale error adds up. */
const MANOEUVRE_S = 2;
/**
 * Random walks for a scale error of 1, in SI units per √s. A data sheet describes a sensor at rest on a bench, and a
 * filter that believes it holds to stale biases in a vehicle.
 */
const SHAKING = { velocity: 1.5, attitude: 0.015, accelBias: 0.05, gyroBias: 0.001 };
/** How quickly the motion may stray from the interpolation in a gap. */
const IN_GAP = { accelerationMps2: 3, turnRadps: 30 * RADIANS_PER_DEGREE };
/** About how long an attitude error keeps its direction while the filter is learning it. */
const NEGLECTED_S = 10;

/**
 * What the linear error model leaves out: ½ φ × (φ × f). Just after levelling it dwarfs a good accelerometer's errors,
 * and a filter that ignores it learns false biases and holds to them for minutes.
 */
function neglectedMps2(sigma: (state: number) => number): number {
  const tiltRad = Math.hypot(sigma(ATTITUDE), sigma(ATTITUDE + 1));
  // At rest the heading's σ grows without end, but turning by more than about a radian does no more harm.
  return STANDARD_GRAVITY_MPS2 * tiltRad * Math.min(1, Math.hypot(tiltRad, sigma(ATTITUDE + 2))) / 2;
}

/** The 17 states less the clock and its drift. */
const STATES = Array.from({ length: CLOCK }, (_, state) => state);
const NO_CLOCK = { biasNoiseMPerRootS: 0, driftNoiseMpsPerRootS: 0 };

/** The data sheet's noise, and what scale and axis errors make of a vehicle's shaking. */
function steadyNoise({ errors, scaleError }: InertialSensor): ProcessNoise {
  const noise = { ...processNoise(errors, NO_CLOCK) };
  for (const key of Object.keys(SHAKING) as (keyof typeof SHAKING)[]) noise[key] += (scaleError * SHAKING[key]) ** 2;
  return noise;
}

/** The strapdown as a motion model. Its errors of position and velocity are the antenna's, which is what is measured. */
export class InertialNavigator implements Navigator {
  readonly kind = "inertial";
  readonly labels = STATE_LABELS.slice(0, CLOCK);
  readonly initialSigmas: readonly number[];
  readonly #sensor: InertialSensor;
  readonly #filter: InertialFilter;
  readonly #quiet: ProcessNoise;
  /** What the filter reads as it propagates; set anew for each interval. */
  readonly #noise: { -readonly [Key in keyof ProcessNoise]: number };
  readonly #unused = zeros(STATE_COUNT, STATE_COUNT);
  #timeS: number;

  constructor(sensor: InertialSensor, start: InertialStart) {
    const timeS = Math.min(start.timeS, sensor.log.endS);
    const { attitude, tiltSigmaRad, velocityMps = [0, 0, 0] } = start;
    const { gyroRadps, accelMps2 } = biasSigmas(sensor.errors);
    const thrice = (sigma: number): number[] => [sigma, sigma, sigma];
    this.initialSigmas = [
      ...[UNKNOWN.positionM, UNKNOWN.velocityMps].flatMap(thrice),
      ...[tiltSigmaRad, tiltSigmaRad, start.headingSigmaRad],
      ...[gyroRadps, accelMps2].flatMap(thrice),
    ];
    this.#sensor = sensor;
    this.#timeS = timeS;
    this.#quiet = steadyNoise(sensor);
    this.#noise = { ...this.#quiet };
    const place = displaced(toGeodetic(start.positionM), scale(turned(attitude, sensor.leverArmM), -1));
    this.#filter = new InertialFilter({
      imu: sensor.log.from(timeS),
      noise: this.#noise,
      timeS,
      state: {
        place,
        velocityMps,
        attitude,
        gyroBiasRadps: [0, 0, 0],
        accelBiasMps2: [0, 0, 0],
        clockM: 0,
        driftMps: 0,
      },
      covariance: this.#unused,
      covarianceStepS: COVARIANCE_STEP_S,
      recordTransitions: true,
    });
  }

  /** East, north and up: where the antenna is from the IMU, and how fast it swings about it. */
  get #antenna(): { armM: Vector3; swingMps: Vector3 } {
    const { state: { attitude }, turnRateRadps } = this.#filter;
    const { leverArmM } = this.#sensor;
    return { armM: turned(attitude, leverArmM), swingMps: turned(attitude, cross(turnRateRadps, leverArmM)) };
  }

  /** Takes the IMU's error states to the antenna's, or back with a `sign` of −1. An attitude error φ adds φ × arm. */
  #toAntenna(sign: 1 | -1): Matrix {
    const { armM, swingMps } = this.#antenna;
    const change = identity(CLOCK);
    for (const [first, offset] of [[POSITION, armM], [VELOCITY, swingMps]] as const) {
      const [x, y, z] = scale(offset, sign);
      [[0, z, -y], [-z, 0, x], [y, -x, 0]].forEach((row, i) => change.data.set(row, (first + i) * CLOCK + ATTITUDE));
    }
    return change;
  }

  get estimate(): Estimate {
    const { place, velocityMps, attitude } = this.#filter.state;
    const { armM, swingMps } = this.#antenna;
    const positionM = add(toEcef(place), rotateBack(enuAxes(place), armM));
    return { positionM, velocityMps: add(velocityMps, swingMps), attitude };
  }

  advance(untilS: number, sigma: (state: number) => number): Transition {
    const { log, scaleError } = this.#sensor, fromS = this.#timeS, timeS = Math.min(untilS, log.endS);
    const { turnRadps, forceMps2 } = log.agitation(fromS, timeS);
    // An error that lasts a gap of length g has the variance (rate × g)², spread here over the part that is crossed.
    const crossed = log.gapsIn(fromS, timeS)
      .reduce((sum, gap) => sum + (gap.toS - gap.fromS) * (Math.min(gap.toS, timeS) - Math.max(gap.fromS, fromS)), 0);
    const gapS = crossed > 0 ? crossed / (timeS - fromS) : 0, scaleS = scaleError * scaleError * MANOEUVRE_S;
    this.#noise.attitude = this.#quiet.attitude + scaleS * turnRadps ** 2 + gapS * IN_GAP.turnRadps ** 2;
    this.#noise.velocity = this.#quiet.velocity + scaleS * forceMps2 ** 2 + gapS * IN_GAP.accelerationMps2 ** 2 +
      NEGLECTED_S * neglectedMps2(sigma) ** 2;
    this.#timeS = timeS;
    this.#filter.continueWith(log.from(fromS));
    const fromAntenna = this.#toAntenna(-1);
    const { Phi, Q } = this.#filter.predict({ timeS, satellites: [] }).transition!;
    const toAntenna = this.#toAntenna(1);
    return {
      Phi: multiply(multiply(toAntenna, submatrix(Phi, STATES, STATES)), fromAntenna),
      Q: sandwich(toAntenna, submatrix(Q, STATES, STATES)),
    };
  }

  correct(errors: Float64Array): void {
    const estimate = Float64Array.of(...multiplyVector(this.#toAntenna(-1), errors), 0, 0);
    this.#filter.correct({ estimate, covariance: this.#unused });
  }
}
