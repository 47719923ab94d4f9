import { InputError } from "../check/errors.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import { toKalmanEpoch } from "../dia/innovation_form.ts";
import type { KalmanEpoch, Label } from "../dia/model.ts";
import { enuAxes, type Geodetic, lookAngles, toEcef } from "../earth/wgs84.ts";
import { difference, STATE_COUNT } from "../ins/states.ts";
import { toRows } from "../numeric/matrix.ts";
import { RADIANS_PER_DEGREE, subtract, type Vector3 } from "../numeric/vector3.ts";
import { type FilterStep, runFilter, startFilter } from "./filter_run.ts";
import { parseScenario, type ScenarioOverrides } from "./scenario.ts";
import type { Scenario } from "./scenario_schema.ts";
import { type SensedEpoch, type SensorData, sensorData } from "./sensors.ts";
import { localFrame } from "./trajectory.ts";

/** One epoch of a simulation. Positions are east, north and up from the origin. */
export interface SimulatedEpoch {
  readonly timeS: number;
  /** The measurement update, with the scenario's faults in it. */
  readonly model: Required<KalmanEpoch>;
  /** The same as `adjust(model)`. */
  readonly fit: Adjustment;
  readonly truthM: Vector3;
  readonly estimateM: Vector3;
  /** The estimate less the truth after the update, in the order of `STATE_LABELS` and in SI units. */
  readonly errors: number[];
  /** What the filter takes their standard deviations to be. */
  readonly sigmas: number[];
  readonly covariance: number[][];
  /** The satellites in view, as the vehicle sees them. Only a scenario with streets gives the last three keys. */
  readonly sky: {
    label: Label;
    azimuthDeg: number;
    elevationDeg: number;
    cn0DbHz?: number;
    /** Whether the straight line is blocked, so that only a reflection is received. */
    isReflected?: boolean;
    /** What the buildings add to the pseudorange. */
    delayM?: number;
  }[];
}

/** A finished run. */
export interface Simulation {
  readonly scenario: Scenario;
  readonly epochs: readonly SimulatedEpoch[];
  /** The epoch at `timeS`; by default the scenario's `epochS`. */
  at(timeS?: number): SimulatedEpoch;
  /** Where the same IMU, never aided, puts the vehicle at each epoch. */
  unaidedTrackM(): Vector3[];
}

type ToLocal = (place: Geodetic) => Vector3;

/** Most callers read little of most epochs, so everything is worked out when asked for. */
class LazyEpoch implements SimulatedEpoch {
  readonly timeS: number;
  readonly fit: Adjustment;
  readonly #step: FilterStep;
  readonly #measurements: SensedEpoch;
  readonly #toLocal: ToLocal;

  constructor(step: FilterStep, measurements: SensedEpoch, toLocal: ToLocal) {
    this.timeS = measurements.timeS;
    this.fit = step.fit;
    this.#step = step;
    this.#measurements = measurements;
    this.#toLocal = toLocal;
  }

  get model(): Required<KalmanEpoch> {
    return toKalmanEpoch(this.#step.epoch);
  }

  get truthM(): Vector3 {
    return this.#toLocal(this.#step.truth.place);
  }

  get estimateM(): Vector3 {
    return this.#toLocal(this.#step.state.place);
  }

  get errors(): number[] {
    return difference(this.#step.state, this.#step.truth);
  }

  get sigmas(): number[] {
    const { data } = this.#step.solution.covariance;
    return Array.from({ length: STATE_COUNT }, (_, i) => Math.sqrt(data[i * (STATE_COUNT + 1)]));
  }

  get covariance(): number[][] {
    return toRows(this.#step.solution.covariance);
  }

  get sky(): SimulatedEpoch["sky"] {
    const { place } = this.#step.truth, axes = enuAxes(place), antenna = toEcef(place);
    return this.#measurements.satellites.map(({ label, positionM, tracking }) => {
      const { azimuthRad, elevationRad } = lookAngles(axes, subtract(positionM, antenna));
      return {
        label,
        azimuthDeg: azimuthRad / RADIANS_PER_DEGREE,
        elevationDeg: elevationRad / RADIANS_PER_DEGREE,
        ...tracking && { cn0DbHz: tracking.cn0DbHz, isReflected: tracking.isReflected, delayM: tracking.rangeErrorM },
      };
    });
  }
}

function unaidedPlaces(scenario: Scenario, data: SensorData): Geodetic[] {
  const filter = startFilter(scenario, data);
  return data.gnss.map(({ timeS }) => {
    filter.advanceTo(timeS);
    return filter.state.place;
  });
}

/**
 * Flies the scenario, simulates its IMU and satellites, and runs the 17-state filter on them. Keys that are left out
 * keep the paper's values, as in `paperScenario`.
 *
 * @example
 * ```ts
 * import { identify, paperScenario, simulate } from "navfault";
 *
 * const run = simulate(paperScenario({ faults: [{ label: "SV1", kind: "step", sizeM: 40, fromS: 300 }] }));
 * console.log(identify(run.at(300).fit).members); // ["SV1"]
 * ```
 */
export function simulate(scenario: ScenarioOverrides = {}): Simulation {
  const checked = parseScenario(scenario), data = sensorData(checked);
  const toLocal = localFrame(checked);
  const epochs = Array.from(runFilter(checked, data), (step, k) => new LazyEpoch(step, data.gnss[k], toLocal));
  const { rateHz } = checked.gnss;
  return {
    scenario: checked,
    epochs,
    at(timeS: number = checked.epochS): SimulatedEpoch {
      const epoch = epochs[Math.round(timeS * rateHz) - 1];
      if (epoch && Math.abs(epoch.timeS - timeS) < 1e-6) return epoch;
      throw new InputError(
        `there is no epoch at ${timeS} s; they come every ${1 / rateHz} s up to ${checked.durationS} s`,
      );
    },
    unaidedTrackM: () => unaidedPlaces(checked, data).map(toLocal),
  };
}

/** The measurement update at the scenario's `epochS`. The same as `simulate(scenario).at().model`, but stops there. */
export function simulateEpoch(scenario: ScenarioOverrides = {}): Required<KalmanEpoch> {
  const checked = parseScenario(scenario);
  let last: FilterStep | undefined;
  for (last of runFilter(checked, sensorData(checked, checked.epochS)));
  return toKalmanEpoch(last!.epoch);
}
