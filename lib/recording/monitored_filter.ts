// The filter that a monitor watches in a recording. Monitors assume white innovations, which the estimator's are not:
// its weights are soft and wide, and it does not estimate the satellites' slow errors. So they get a textbook Kalman
// filter of the estimator's errors, with a state for each clock and slow error, on the measurements that were used.
import { adjustEpoch } from "../dia/innovation_form.ts";
import type { Label } from "../dia/model.ts";
import type { Estimator } from "../filter/estimator.ts";
import type { Transition } from "../filter/inertial_filter.ts";
import type { Weighed } from "../filter/weighing.ts";
import type { Repeats } from "../gnss/range_noise.ts";
import { shifted, type Sky } from "../gnss/sky.ts";
import { rateLabel } from "../integrity/labels.ts";
import type { WatchedEpoch } from "../integrity/monitors/batch.ts";
import type { Monitor, MonitorReading } from "../integrity/monitors/monitor.ts";
import { startReading } from "../integrity/monitors/watch.ts";
import { POSITION, VELOCITY } from "../integrity/range_filter.ts";
import type { Range } from "../integrity/range_normals.ts";
import { linearAbout } from "../integrity/relinearisation.ts";
import {
  addTo,
  diagonal,
  fromRows,
  type Matrix,
  multiplyVector,
  row,
  sandwich,
  submatrix,
  zeros,
} from "../numeric/matrix.ts";
import { median } from "../numeric/quantile.ts";

/** The σ of a clock, and of the drift, about the median of its measurements. */
const CLOCK_SIGMA = 1000;
const CLOCK_LABELS = ["clock", "clockR", "clockE", "clockC"];

/** A row of H: minus the direction for three states from `first` on, 1 for its clock, and σ for its slow error. */
interface Measurement extends Range {
  readonly first: number;
  readonly clockState: Label;
  readonly slowSigmaM: number;
}

function slowState(satellite: Label): Label {
  return `${satellite}slow`;
}

export class MonitoredFilter {
  readonly #read: ReturnType<typeof startReading>;
  #states: readonly Label[];
  #estimate: Float64Array;
  #covariance: Matrix;
  #step: Transition & { intervalS: number };

  constructor(monitor: Monitor, readonly estimator: Estimator) {
    const { labels, initialSigmas } = estimator.navigator;
    const n = labels.length;
    this.#read = startReading(monitor);
    this.#states = labels;
    this.#estimate = estimator.filter.estimate;
    this.#covariance = diagonal(initialSigmas.map((sigma) => sigma * sigma));
    this.#step = { Phi: diagonal(labels.map(() => 1)), Q: zeros(n, n), intervalS: 0 };
  }

  predict(transition: Transition, intervalS: number): void {
    this.#step = { ...transition, intervalS };
  }

  #measurements(sky: Sky, { weights, rates }: Weighed, repeats: Repeats): Measurement[] {
    const { filter, navigator: { estimate: { velocityMps } } } = this.estimator;
    const used = linearAbout(sky, filter.triple(POSITION)).codes.filter(({ label }) => weights.has(label));
    const all = [
      ...used.map((code) => {
        const variance = repeats.fast * code.fastSigmaM ** 2 + repeats.reflection * code.reflectionSigmaM ** 2;
        const sigma = Math.sqrt(variance / weights.get(code.label)!);
        return { ...code, sigma, first: POSITION, clockState: CLOCK_LABELS[code.clock] };
      }),
      ...rates.map((rate) => (
        {
          ...shifted(rate, velocityMps!),
          label: rateLabel(rate.label),
          first: VELOCITY,
          clockState: "drift",
          slowSigmaM: 0,
        }
      )),
    ];
    const byClock = Map.groupBy(all, ({ clockState }) => clockState);
    const clocks = new Map(Array.from(byClock, ([state, own]) => [state, median(own.map((one) => one.misclosure))]));
    return all.map((one) => ({ ...one, misclosure: one.misclosure - clocks.get(one.clockState)! }));
  }

  /** Φ and Q from the states of the last epoch to these. A clock is new at every epoch. */
  #transition(clocks: readonly Label[], slow: readonly Label[]): Transition {
    const own = this.#step.Phi.rows;
    const n = own + clocks.length + slow.length;
    const [Phi, Q] = [zeros(n, this.#states.length), zeros(n, n)];
    for (let i = 0; i < own; i++) {
      row(Phi, i).set(row(this.#step.Phi, i));
      row(Q, i).set(row(this.#step.Q, i));
    }
    clocks.forEach((_, k) => row(Q, own + k)[own + k] = CLOCK_SIGMA ** 2);
    slow.forEach((state, k) => {
      const [i, from] = [own + clocks.length + k, this.#states.indexOf(state)];
      const kept = from < 0 ? 0 : Math.exp(-this.#step.intervalS / this.estimator.noise.correlationTimeS);
      if (from >= 0) row(Phi, i)[from] = kept;
      row(Q, i)[i] = 1 - kept * kept;
    });
    return { Phi, Q };
  }

  /** Updates the filter, and gives the monitor's reading. Call it before the estimator's update. */
  read(timeS: number, sky: Sky, weighed: Weighed, repeats: Repeats): MonitorReading | null {
    const measurements = this.#measurements(sky, weighed, repeats);
    const clocks = [...new Set(measurements.map(({ clockState }) => clockState))];
    const slow = measurements.filter(({ slowSigmaM }) => slowSigmaM > 0).map(({ label }) => slowState(label));
    const states = [...this.estimator.navigator.labels, ...clocks, ...slow];
    const { Phi, Q } = this.#transition(clocks, slow);
    const rows = measurements.map(({ label, towards, first, clockState, slowSigmaM }) =>
      states.map((state, j) =>
        state === slowState(label) ? slowSigmaM : state === clockState ? 1 : -towards[j - first] || 0
      )
    );
    const H = { ...fromRows(rows), cols: states.length };
    const z = Float64Array.from(measurements, ({ misclosure }) => misclosure);
    const epoch: WatchedEpoch = {
      timeS,
      H,
      R: diagonal(measurements.map(({ sigma }) => sigma * sigma)),
      z,
      xbar: multiplyVector(Phi, this.#estimate),
      Pbar: addTo(sandwich(Phi, this.#covariance), Q),
      labels: [...measurements.map(({ label }) => label), ...states],
      transition: { Phi },
      // Without a filter, the slow errors are noise.
      snapshot: {
        H: submatrix(H, undefined, [...states.keys()].slice(0, states.length - slow.length)),
        R: diagonal(measurements.map(({ sigma, slowSigmaM }) => sigma * sigma + slowSigmaM * slowSigmaM)),
        z,
      },
    };
    const fit = adjustEpoch(epoch);
    const solution = fit.solver.solution();
    this.#states = states;
    this.#estimate = solution.estimate.slice();
    this.#covariance = solution.covariance;
    return this.#read({ epoch, fit, excluded: [], solution });
  }

  /** Follows a correction of the estimator's track. */
  recentre(correction: Float64Array): void {
    correction.forEach((value, state) => this.#estimate[state] -= value);
  }
}
