// The estimator: a plain closed-loop Kalman filter. It decides nothing, and takes the weights that it is given.
import type { NoiseModel } from "../gnss/range_noise.ts";
import { offsetTo, shifted } from "../gnss/sky.ts";
import { LastingErrors, type LastingKind } from "../integrity/lasting_errors.ts";
import { POSITION, Propagation, RangeFilter, VELOCITY } from "../integrity/range_filter.ts";
import type { Range } from "../integrity/range_normals.ts";
import { RangeUpdate } from "../integrity/range_update.ts";
import type { Transition } from "./inertial_filter.ts";
import type { Navigator } from "./navigator.ts";
import type { Weighed } from "./weighing.ts";

/** What an update did. */
export interface Updated {
  /** What was added to the navigator's states. */
  readonly correction: Float64Array;
  /** The χ² of the measurements against the prediction. */
  readonly statistic: number;
  readonly dof: number;
}

const update = new RangeUpdate();

/** Call `advance`, then `update`, for each epoch in turn. */
export class Estimator {
  /** Of the navigator's errors. */
  readonly filter: RangeFilter;
  readonly #lasting = new LastingErrors();
  readonly #slow: LastingKind;

  constructor(readonly navigator: Navigator, public timeS: number, readonly noise: NoiseModel) {
    this.filter = RangeFilter.of(navigator.initialSigmas);
    this.#slow = { correlationTimeS: noise.correlationTimeS };
  }

  sigma(state: number): number {
    return Math.sqrt(this.filter.variance(state));
  }

  advance(timeS: number): Transition {
    const transition = this.navigator.advance(timeS, (state) => this.sigma(state));
    this.filter.predict(new Propagation(transition.Phi, transition.Q, this.#lasting.decay(timeS - this.timeS)));
    this.timeS = timeS;
    return transition;
  }

  update({ originM, codes, rates }: Weighed): Updated {
    const { filter, navigator } = this;
    const { positionM, velocityMps } = navigator.estimate;
    const offsetM = offsetTo(originM, positionM);
    const ranges = codes.map((code) => ({
      ...shifted(code, offsetM),
      lasting: code.slowSigmaM > 0 ? [this.#lasting.part(this.#slow, code.label, code.slowSigmaM)] : [],
    }));
    filter.reserve(this.#lasting.columns);
    const fits = [this.#take(ranges, POSITION)];
    if (rates.length > 0) fits.push(this.#take(rates.map((rate) => shifted(rate, velocityMps!)), VELOCITY));

    const correction = filter.estimate;
    navigator.correct(correction);
    filter.recentre(correction);
    // The step that was really taken: the navigator may follow the earth's curve.
    correction.set(offsetTo(positionM, navigator.estimate.positionM));
    const sum = (key: "statistic" | "dof"): number => fits.reduce((total, fit) => total + fit[key], 0);
    return { correction, statistic: sum("statistic"), dof: sum("dof") };
  }

  #take(ranges: readonly Range[], first: number): { statistic: number; dof: number } {
    const fit = update.test(this.filter, ranges, first);
    update.apply();
    return fit;
  }
}
