// A filter for recorded data: a navigator's states, then the offset of each further system's clock and each satellite's
// slow error. Without those, errors that last for minutes would be averaged as if they were new at every epoch, and the
// filter would soon trust itself more than any satellite.
import type { Solution } from "../dia/adjustment.ts";
import type { Label } from "../dia/model.ts";
import { Condensed, SequentialUpdate } from "../dia/sequential_update.ts";
import type { Sighting } from "../gnss/corrections.ts";
import type { Ephemeris } from "../gnss/ephemeris.ts";
import { rateLabel } from "../integrity/labels.ts";
import type { WatchedEpoch } from "../integrity/monitors/batch.ts";
import {
  addTo,
  allocate,
  clone,
  diagonal,
  type Matrix,
  multiply,
  row,
  sandwich,
  submatrix,
  zeros,
} from "../numeric/matrix.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Transition } from "./inertial_filter.ts";
import { type Navigator, VAGUE } from "./navigator.ts";

/** A state after the navigator's. A slow error has unit variance, and is scaled by its satellite's `slowSigmaM`. */
interface Extra {
  readonly label: Label;
  /** Of a slow error. A new ephemeris brings a new one. */
  readonly ephemeris?: Ephemeris;
  value: number;
  seenS: number;
}

/** For each sighting, the variances of the errors that no state holds. An infinite one leaves the measurement out. */
export interface Weighed {
  readonly sightings: readonly Sighting[];
  readonly codeVariances: readonly number[];
  readonly rateVariances: readonly number[];
}

/** How long a satellite that is out of sight is remembered. */
const MEMORY_S = 120;
/** The delays between a receiver's systems follow its temperature. */
const OFFSET_WALK_M_PER_ROOT_S = 0.02;

/** Call `advance`, then `update`, for each epoch in turn. */
export class Tracker {
  timeS: number;
  covariance: Matrix;
  /** The storage of the covariance before last, which the next one takes over. */
  #spare: Float64Array = new Float64Array(0);
  readonly #update = new SequentialUpdate();
  #extras: Extra[] = [];
  /** Of each satellite's slow error, and of each clock's offset. */
  #slowStates = new Map<Label, number>();
  readonly #offsetStates: number[] = [];
  /** The clock that the navigator keeps. */
  #ownClock: number | undefined;
  /** How the states came from the epoch before: the navigator's Φ, and where each extra was and what it kept. */
  #history: { Phi: Matrix; from: number[]; kept: number[]; count: number } | undefined;

  constructor(readonly navigator: Navigator, timeS: number, readonly correlationTimeS: number) {
    this.timeS = timeS;
    this.covariance = diagonal(navigator.initialSigmas.map((sigma) => sigma * sigma));
  }

  /** The states before this one are those of the motion. */
  get clockState(): number {
    return this.navigator.labels.length - 2;
  }

  /** The state by which a clock differs from the navigator's, or else the navigator's clock. */
  stateOfClock(clock: number): number {
    return this.#offsetStates[clock] ?? this.clockState;
  }

  /** The standard deviation of a state. */
  sigma(state: number): number {
    return Math.sqrt(this.covariance.data[state * (this.covariance.cols + 1)]);
  }

  /** The errors of the prediction: zero, with its covariance. */
  get errors(): Solution {
    return { estimate: allocate(this.covariance.cols), covariance: this.covariance };
  }

  #extrasFor(sightings: readonly Sighting[], timeS: number): Extra[] {
    const first = this.navigator.labels.length, offsets = this.#extras.filter(({ ephemeris }) => !ephemeris);
    const slow: Extra[] = [];
    this.#ownClock ??= sightings.length > 0 ? Math.min(...sightings.map(({ clock }) => clock)) : undefined;
    for (const { label, clock, ephemeris, slowSigmaM } of sightings) {
      if (clock !== this.#ownClock) {
        this.#offsetStates[clock] ??= first + offsets.push({ label: `clock${label[0]}`, value: 0, seenS: timeS }) - 1;
      }
      if (slowSigmaM === 0) continue;
      const known: Extra | undefined = this.#extras[this.#slowStates.get(label)! - first];
      this.#slowStates.delete(label);
      slow.push(known?.ephemeris === ephemeris ? known : { label, ephemeris, value: 0, seenS: timeS });
      slow[slow.length - 1].seenS = timeS;
    }
    for (const state of this.#slowStates.values()) {
      if (timeS - this.#extras[state - first].seenS < MEMORY_S) slow.push(this.#extras[state - first]);
    }
    this.#slowStates = new Map(slow.map(({ label }, k) => [label, first + offsets.length + k]));
    return offsets.concat(slow);
  }

  /** Predicts to `timeS`, and gives a state to whatever is new among the sightings from the predicted position. */
  advance(
    timeS: number,
    sightFrom: (positionM: Vector3) => readonly Sighting[],
  ): { sightings: readonly Sighting[]; transition: Transition } {
    const transition = this.navigator.advance(timeS, (state) => this.sigma(state)), { Phi, Q } = transition;
    const sightings = sightFrom(this.navigator.estimate.positionM), dt = timeS - this.timeS, first = Phi.rows;
    const before = this.#extras,
      after = this.#extrasFor(sightings, timeS),
      decay = Math.exp(-dt / this.correlationTimeS);
    const from = after.map((extra, k) => first + (before[k] === extra ? k : before.indexOf(extra)));
    const kept = after.map(({ ephemeris }, k) => from[k] < first ? 0 : ephemeris ? decay : 1);
    const { cols: was, data: old } = this.covariance,
      n = first + after.length,
      p = this.#spare.length === n * n ? this.#spare : new Float64Array(n * n);
    this.covariance = { rows: n, cols: n, data: p }, this.#spare = old;
    const moved = multiply(Phi, { rows: first, cols: was, data: old }).data, own = zeros(first, first);
    for (let i = 0; i < first; i++) for (let j = 0; j < first; j++) own.data[i * first + j] = old[i * was + j];
    const predicted = addTo(sandwich(Phi, own), Q).data;
    for (let i = 0; i < first; i++) for (let j = 0; j < first; j++) p[i * n + j] = predicted[i * first + j];
    for (let k = 0; k < after.length; k++) {
      const i = first + k, share = kept[k];
      for (let j = 0; j < first; j++) p[i * n + j] = p[j * n + i] = share * moved[j * was + from[k]];
      for (let j = 0, at = from[k] * was; j <= k; j++) {
        p[i * n + first + j] = p[(first + j) * n + i] = share * kept[j] * old[at + from[j]];
      }
      if (after[k].ephemeris) p[i * n + i] += 1 - share * share;
      else p[i * n + i] += share === 0 ? VAGUE.clockM ** 2 : OFFSET_WALK_M_PER_ROOT_S ** 2 * dt;
      after[k].value *= share;
    }
    this.#history = { Phi, from, kept, count: was };
    this.#extras = after;
    this.timeS = timeS;
    return { sightings, transition };
  }

  /** Measured less predicted, for each sighting's pseudorange and range rate. NaN where there is no range rate. */
  innovations(sightings: readonly Sighting[]): { codes: number[]; rates: number[] } {
    const { z } = this.navigator.measure(sightings), first = this.navigator.labels.length;
    let rate = sightings.length;
    return {
      codes: sightings.map(({ clock }, i) => z[i] - (this.#extras[this.stateOfClock(clock) - first]?.value ?? 0)),
      rates: sightings.map(({ rangeRate }) => rangeRate ? z[rate++] : NaN),
    };
  }

  /** Visits each measurement with its row of H, which is used again for the next. */
  #forEachRow(
    { sightings, codeVariances, rateVariances }: Weighed,
    visit: (h: Float64Array, innovation: number, variance: number, label: Label, isRate: boolean) => void,
  ): void {
    const { H: { cols: first, data: own }, z } = this.navigator.measure(sightings), h = allocate(this.covariance.cols);
    const motion = h.subarray(0, first),
      load = (i: number): void => {
        for (let j = 0; j < first; j++) h[j] = own[i * first + j];
      };
    sightings.forEach(({ label, clock, slowSigmaM }, i) => {
      if (codeVariances[i] === Infinity) return;
      const offset = this.#offsetStates[clock], slow = this.#slowStates.get(label);
      let innovation = (load(i), z[i]);
      if (offset) innovation -= (h[offset] = 1) * this.#extras[offset - first].value;
      if (slow) innovation -= (h[slow] = slowSigmaM) * this.#extras[slow - first].value;
      visit(h, innovation, codeVariances[i], label, false);
      if (offset) h[offset] = 0;
      if (slow) h[slow] = 0;
    });
    let rate = sightings.length;
    sightings.forEach(({ label, rangeRate }, i) => {
      if (rangeRate && rateVariances[i] < Infinity) {
        load(rate), visit(motion, z[rate], rateVariances[i], label, true);
      }
      if (rangeRate) rate++;
    });
  }

  /** Returns the correction, which has been fed back, and the χ² of the measurements. */
  update(weighed: Weighed): { correction: Float64Array; statistic: number; dof: number } {
    const { errors } = this;
    // Range rates see only the navigator's states, so that a few rows hold all that they say.
    const rates = new Condensed(this.navigator.labels.length);
    const update = this.#update.begin(errors);
    let dof = 0;
    this.#forEachRow(weighed, (h, z, variance, _, isRate) => {
      if (isRate) rates.add(h, z, variance);
      else update.add(h, z, variance);
      dof++;
    });
    rates.addTo(update);
    update.finish();
    this.#correct(errors.estimate);
    return { correction: errors.estimate, statistic: update.statistic, dof };
  }

  #correct(correction: Float64Array): void {
    const first = this.navigator.labels.length;
    this.navigator.correct(correction.subarray(0, first));
    this.#extras.forEach((extra, k) => extra.value += correction[first + k]);
  }

  /** Gives up what is known of some states from `first` on, and takes `known` for them. Its estimate is a correction. */
  reset(first: number, known: Solution): void {
    const { cols: n, data: p } = this.covariance, count = known.estimate.length, correction = allocate(n);
    for (let i = first; i < first + count; i++) for (let j = 0; j < n; j++) p[i * n + j] = p[j * n + i] = 0;
    for (let i = 0; i < count; i++) p.set(row(known.covariance, i), (first + i) * n + first);
    correction.set(known.estimate, first);
    this.#correct(correction);
  }

  /** Moves one state by `step`, and knows it no better than `sigma`. */
  resetState(state: number, sigma: number, step: number = 0): void {
    this.reset(state, { estimate: Float64Array.of(step), covariance: diagonal([sigma * sigma]) });
  }

  /** Lets a satellite's slow error start afresh, as if the satellite had just risen. */
  renew(label: Label): void {
    const state = this.#slowStates.get(label), k = state! - this.navigator.labels.length;
    if (!state) return;
    this.resetState(state, 1, -this.#extras[k].value);
    this.#history!.kept[k] = 0;
  }

  /** The coming update as whole matrices, for a monitor. */
  epoch(weighed: Weighed): WatchedEpoch {
    const { Phi: own, from, kept, count } = this.#history!, n = this.covariance.cols, Phi = zeros(n, count);
    for (let i = 0; i < own.rows; i++) row(Phi, i).set(row(own, i));
    kept.forEach((share, k) => share > 0 && (row(Phi, own.rows + k)[from[k]] = share));
    const rows: { h: Float64Array; z: number; variance: number; label: Label }[] = [];
    this.#forEachRow(
      weighed,
      (h, z, variance, label, isRate) =>
        rows.push({ h: h.slice(), z, variance, label: isRate ? rateLabel(label) : label }),
    );
    const H = zeros(rows.length, n), R = diagonal(rows.map(({ variance }) => variance));
    rows.forEach(({ h }, i) => row(H, i).set(h));
    const z = Float64Array.from(rows, (one) => one.z), extras = this.#extras, first = own.rows;
    const states = [
      ...this.navigator.labels,
      ...extras.map(({ label, ephemeris }) => ephemeris ? `${label}slow` : label),
    ];

    // Without a filter, the slow errors are noise.
    const leading = Array.from({ length: n - this.#slowStates.size }, (_, j) => j);
    const snapshot = { H: submatrix(H, undefined, leading), R: clone(R), z: z.slice() };
    rows.forEach(({ h, label }, i) => {
      const slow = this.#slowStates.get(label);
      if (slow) {
        snapshot.R.data[i * (R.cols + 1)] += h[slow] ** 2, snapshot.z[i] += h[slow] * extras[slow - first].value;
      }
    });
    const labels = [...rows.map(({ label }) => label), ...states], Pbar = clone(this.covariance);
    return { timeS: this.timeS, H, R, z, xbar: new Float64Array(n), Pbar, labels, transition: { Phi }, snapshot };
  }
}
