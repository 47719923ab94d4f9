import { zeros } from "../numeric/matrix.ts";
import { add, RADIANS_PER_DEGREE, rotateBack, scale, type Vector3 } from "../numeric/vector3.ts";
import { type Quaternion, turned } from "../ins/attitude.ts";
import { displaced, enuAxes, STANDARD_GRAVITY_MPS2, toEcef, toGeodetic } from "../earth/wgs84.ts";
import type { ProcessNoise } from "../ins/error_model.ts";
import { InertialFilter, type Transition } from "./inertial_filter.ts";
import type { SatelliteMeasurement } from "../gnss/measurements.ts";
import type { Ranging } from "./ranging.ts";
import { biasSigmas, type ClockNoise, type ImuErrors, processNoise } from "../ins/sensor_noise.ts";
import { ATTITUDE, STATE_COUNT, STATE_LABELS } from "../ins/states.ts";
import type { ImuLog } from "../ins/imu_log.ts";
import { type Estimate, type Navigator, VAGUE } from "./navigator.ts";

/** An IMU's recording, quality and mounting. */
export interface InertialSensor {
  readonly log: ImuLog;
  readonly errors: ImuErrors;
  /** Scale-factor and axis errors, as a share of what is sensed. The 17 states leave them out, so they act as noise. */
  readonly scaleError: number;
  readonly leverArmM: Vector3;
  readonly clock: ClockNoise;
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
  return STANDARD_GRAVITY_MPS2 * tiltRad * Math.hypot(tiltRad, sigma(ATTITUDE + 2)) / 2;
}

/** The 17-state filter as a motion model. The tracker that holds it keeps the covariance. */
export class InertialNavigator implements Navigator {
  readonly kind = "inertial";
  readonly labels = STATE_LABELS;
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
    const { attitude, tiltSigmaRad, clockM, driftMps = 0, velocityMps = [0, 0, 0] } = start;
    const { gyroRadps, accelMps2 } = biasSigmas(sensor.errors);
    const thrice = (sigma: number): number[] => [sigma, sigma, sigma];
    this.initialSigmas = [
      ...[VAGUE.positionM, VAGUE.velocityMps].flatMap(thrice),
      ...[tiltSigmaRad, tiltSigmaRad, start.headingSigmaRad],
      ...[gyroRadps, accelMps2].flatMap(thrice),
      ...[VAGUE.clockM, VAGUE.driftMps],
    ];
    this.#sensor = sensor;
    this.#timeS = timeS;
    this.#quiet = processNoise(sensor.errors, sensor.clock);
    this.#noise = { ...this.#quiet };
    const place = displaced(toGeodetic(start.positionM), scale(turned(attitude, sensor.leverArmM), -1));
    this.#filter = new InertialFilter({
      imu: sensor.log.from(timeS),
      noise: this.#noise,
      timeS,
      state: { place, velocityMps, attitude, gyroBiasRadps: [0, 0, 0], accelBiasMps2: [0, 0, 0], clockM, driftMps },
      covariance: this.#unused,
      covarianceStepS: COVARIANCE_STEP_S,
      leverArmM: sensor.leverArmM,
      recordTransitions: true,
    });
  }

  get estimate(): Estimate {
    const { place, velocityMps, attitude, clockM, driftMps } = this.#filter.state;
    const arm = rotateBack(enuAxes(place), turned(attitude, this.#sensor.leverArmM));
    return { positionM: add(toEcef(place), arm), velocityMps, attitude, clockM, driftMps };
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
    return this.#filter.predict({ timeS, satellites: [] }).transition!;
  }

  measure(satellites: readonly SatelliteMeasurement[]): Ranging {
    const { H, R, z, labels } = this.#filter.predict({ timeS: this.#timeS, satellites });
    return { H, R, z, labels: labels.slice(0, z.length) };
  }

  correct(errors: Float64Array): void {
    this.#filter.correct({ estimate: errors, covariance: this.#unused });
  }
}
