// A filter for recorded data: a navigator's states, and after them one for each satellite's slow error. Without those,
// errors that last for minutes would be averaged as if they were new at every epoch, and the filter would soon trust
// itself more than any satellite.
import type { Solution } from "../dia/adjustment.ts";
import type { Label } from "../dia/model.ts";
import {
  addTo,
  clone,
  column,
  diagonal,
  identity,
  type Matrix,
  row,
  sandwich,
  symmetricProduct,
  zeros,
} from "../numeric/matrix.ts";
import type { Sighting } from "../gnss/corrections.ts";
import type { Ephemeris } from "../gnss/ephemeris.ts";
import type { FilterEpoch, Transition } from "./inertial_filter.ts";
import { measureSome, type Navigator } from "./navigator.ts";

/** A Gauss–Markov process of unit variance, which the satellite's `slowSigmaM` scales. */
interface SlowError {
  readonly label: Label;
  value: number;
  ephemeris: Ephemeris;
  seenS: number;
}

/** How long a satellite that is out of sight is remembered. */
export const MEMORY_S = 120;
/** A smaller share of a slow error's variance is round-off: the data say nothing about it. */
const UNSEEN = 1e-9;

function paste(block: Matrix, into: Matrix): Matrix {
  for (let i = 0; i < block.rows; i++) {
    for (let j = 0; j < block.cols; j++) into.data[i * into.cols + j] = block.data[i * block.cols + j];
  }
  return into;
}

/** Call `advance`, then `epoch` as often as needed, then `correct`. */
export class Tracker {
  timeS: number;
  covariance: Matrix;
  #slow: SlowError[] = [];
  #transition: Transition;

  constructor(readonly navigator: Navigator, timeS: number, readonly correlationTimeS: number) {
    const n = navigator.labels.length;
    this.timeS = timeS;
    this.covariance = diagonal(navigator.initialSigmas.map((sigma) => sigma * sigma));
    this.#transition = { Phi: identity(n), Q: zeros(n, n) };
  }

  /** The standard deviation of a state. */
  sigma(state: number): number {
    return Math.sqrt(this.covariance.data[state * (this.covariance.cols + 1)]);
  }

  /** Predicts to `timeS`. A satellite that is new, or has a new ephemeris, gets a slow error of which nothing is known. */
  advance(timeS: number, sightings: readonly Sighting[]): void {
    const own = this.navigator.advance(timeS, (state) => this.sigma(state)), first = this.navigator.labels.length;
    const kept = Math.exp((this.timeS - timeS) / this.correlationTimeS);
    const before = this.#slow, present = sightings.filter(({ slowSigmaM }) => slowSigmaM > 0);
    const after = present.map(({ label, ephemeris }): SlowError =>
      before.find((slow) => slow.label === label && slow.ephemeris === ephemeris) ??
        { label, value: 0, ephemeris, seenS: timeS }
    );
    for (const slow of after) slow.seenS = timeS;
    after.push(
      ...before.filter(({ label, seenS }) => timeS - seenS < MEMORY_S && after.every((s) => s.label !== label)),
    );
    const n = first + after.length;
    const Phi = paste(own.Phi, zeros(n, this.covariance.cols)), Q = paste(own.Q, zeros(n, n));
    after.forEach((slow, k) => {
      const was = before.indexOf(slow);
      if (was >= 0) Phi.data[(first + k) * Phi.cols + first + was] = kept;
      Q.data[(first + k) * (n + 1)] = was >= 0 ? 1 - kept * kept : 1;
      slow.value *= kept;
    });
    this.covariance = addTo(sandwich(Phi, this.covariance), Q);
    this.#transition = { Phi, Q };
    this.#slow = after;
    this.timeS = timeS;
  }

  /** The pseudoranges of `codes`, then the range rates of `rates`, against the prediction. R is scaled by `inflation`. */
  epoch(codes: readonly Sighting[], rates: readonly Sighting[], inflation: number = 1): FilterEpoch {
    const { navigator } = this, own = measureSome(navigator, codes, rates), { z } = own, n = this.covariance.cols;
    const H = paste(own.H, zeros(z.length, n));
    const sigmas = [...codes.map((code) => code.fastSigmaM), ...rates.map((rate) => rate.rangeRate!.sigmaMps)];
    const R = diagonal(sigmas.map((sigma) => inflation * sigma * sigma));
    codes.forEach(({ label, slowSigmaM }, i) => {
      if (slowSigmaM === 0) return;
      H.data[i * n + this.#stateOf(label)] = slowSigmaM;
      z[i] -= slowSigmaM * this.slowError(label);
    });
    const labels = [...own.labels, ...navigator.labels, ...this.#slow.map(({ label }) => `${label}slow`)];
    const { timeS, covariance: Pbar } = this;
    return { timeS, H, R, z, xbar: new Float64Array(n), Pbar, labels, transition: this.#transition };
  }

  correct({ estimate, covariance }: Solution): void {
    const first = this.navigator.labels.length;
    this.navigator.correct(estimate.subarray(0, first));
    this.#slow.forEach((slow, k) => slow.value += estimate[first + k]);
    this.covariance = covariance;
  }

  /** Moves one state's prediction by `step` and adds `sigma` to its uncertainty, as if by process noise. */
  loosen(state: number, sigma: number, step: number = 0): void {
    const n = this.covariance.cols, estimate = new Float64Array(n), covariance = clone(this.covariance);
    estimate[state] = step;
    covariance.data[state * (n + 1)] += sigma * sigma;
    this.#transition.Q.data[state * (n + 1)] += sigma * sigma;
    this.correct({ estimate, covariance });
  }

  #stateOf(label: Label): number {
    const k = this.#slow.findIndex((slow) => slow.label === label);
    return k < 0 ? -1 : this.navigator.labels.length + k;
  }

  /**
   * The test of a bias that came gradually or was there from the start, and so went into the slow error: its estimate
   * against its prior. `w` is standard normal, and a bias of `slowSigmaM` moves it by `sensitivity`.
   */
  slowTest(label: Label): { w: number; sensitivity: number } | undefined {
    const state = this.#stateOf(label);
    if (state < 0) return undefined;
    const sensitivity = Math.sqrt(Math.max(UNSEEN, 1 - this.sigma(state) ** 2));
    return { w: this.slowError(label) / sensitivity, sensitivity };
  }

  /** What the filter takes a satellite's slow error to be, in units of its `slowSigmaM`. */
  slowError(label: Label): number {
    return this.#slow.find((slow) => slow.label === label)?.value ?? 0;
  }

  /** Lets a satellite's slow error start afresh, as if the satellite had just risen. */
  renew(label: Label): void {
    const state = this.#stateOf(label), covariance = clone(this.covariance), n = covariance.cols;
    for (let i = 0; i < n; i++) covariance.data[i * n + state] = covariance.data[state * n + i] = Number(i === state);
    row(this.#transition.Phi, state).fill(0);
    this.#transition.Q.data[state * (n + 1)] = 1;
    this.#slow[state - this.navigator.labels.length].value = 0;
    this.covariance = covariance;
  }

  /**
   * Takes an absorbed bias back out of every state, by withdrawing the prior of the satellite's slow error. That error
   * is then renewed, so that the bias shows in full in the satellite's innovation.
   */
  disown(label: Label): void {
    const { w, sensitivity } = this.slowTest(label)!;
    const spread = column(row(this.covariance, this.#stateOf(label)).map((value) => value / sensitivity));
    const covariance = addTo(symmetricProduct(spread, spread), this.covariance);
    this.correct({ estimate: spread.data.map((value) => value * w), covariance });
    this.renew(label);
  }
}
