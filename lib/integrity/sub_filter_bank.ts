// The memory of the hypotheses: Kalman filters that each have never used some of the satellites, and so cannot have
// been harmed by them. They estimate the errors of one reference track, and assume nothing about the receiver's clocks.
//
// Forty satellites would make 821 filters. So satellites are dealt into groups, and a filter lacks whole groups.
import type { Solution } from "../dia/adjustment.ts";
import type { Label } from "../dia/model.ts";
import { diagonal, type Matrix } from "../numeric/matrix.ts";
import { propagation } from "../dia/sequential_update.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { IntegrityRisk } from "./hypotheses.ts";
import { systemOfLabel } from "./labels.ts";
import { type Range, RangeFit, RangeNormals } from "./range_normals.ts";

/** How far the ranges' errors are from being new at every epoch. */
export interface Persistence {
  /** So many epochs share one epoch's weight. */
  readonly repeats: number;
  /** The share of the variance, so enlarged, that is taken to last for ever. */
  readonly slowShare: number;
}

export interface BankRules {
  readonly maxFaults: number;
  /** Whether the failure of a whole system is one of the hypotheses. */
  readonly systemFaults: boolean;
  readonly integrity: IntegrityRisk;
  /** How long the past is remembered. */
  readonly memoryS: number;
}

const GROUPS = 10;
/** What a new filter is taken to know of the position. More would rest on the satellites that it lacks. */
const UNKNOWN_M = 1e4;
/** A filter that knows no more than this still leans on where it began. */
const UNDETERMINED_M = UNKNOWN_M / 5;
const VELOCITY = 3;

const scratch = new RangeNormals(), scratchFit = new RangeFit();

export class SubFilter implements Solution {
  readonly estimate: Float64Array;
  /** As if no error were slow. */
  readonly covariance: Matrix;
  /** Averaging does not shrink a slow error. For each axis, this is the share of the variance that is missing for it. */
  readonly missing: [number, number, number];
  readonly prediction = new RangeNormals();
  /** Its latest position, and how well the satellites that it uses agreed with its prediction. */
  fit = new RangeFit();

  /** `lacks` has a bit for each group or system. */
  constructor(readonly lacks: number, readonly faults: number, from: Solution & { missing?: Vector3 }) {
    this.estimate = from.estimate.slice();
    this.covariance = { ...from.covariance, data: from.covariance.data.slice() };
    this.missing = [...from.missing ?? [0, 0, 0]];
  }

  variance(axis: number): number {
    return this.covariance.data[axis * (this.covariance.cols + 1)];
  }

  /** How many times too small each σ is. */
  get widening(): Vector3 {
    return [Math.sqrt(1 + this.missing[0]), Math.sqrt(1 + this.missing[1]), Math.sqrt(1 + this.missing[2])];
  }

  /** The normal equations of the ranges that it may use, given those of all of them. They hold until the next call. */
  normals(ranges: readonly Range[], bits: readonly number[], all: RangeNormals): RangeNormals {
    const { isGross } = all, normals = isGross ? scratch.clear() : scratch.copy(all);
    for (let i = 0; i < ranges.length; i++) {
      const isLacked = (bits[i] & this.lacks) !== 0;
      if (isGross && !isLacked) normals.add(ranges[i]);
      if (!isGross && isLacked) normals.add(ranges[i], -1);
    }
    return normals;
  }
}

/** Call `predict`, `update` and `recentre` for each epoch in turn. */
export class SubFilterBank {
  readonly #filters = new Map<number, SubFilter>();
  readonly #groups = new Map<Label, { group: number; seenS: number }>();
  readonly #systems: string[] = [];
  readonly #unknown: Solution;
  #groupCount = 0;
  #timeS = NaN;
  #slowShare = 0;

  /** `sigmas` are those of a new filter's states: the position, any velocity, then any others. */
  constructor(sigmas: readonly number[], readonly rules: BankRules) {
    const covariance = diagonal(sigmas.map((sigma, i) => (i < VELOCITY ? UNKNOWN_M : sigma) ** 2));
    this.#unknown = { estimate: new Float64Array(sigmas.length), covariance };
    this.#filters.set(0, new SubFilter(0, 0, this.#unknown));
  }

  get filters(): SubFilter[] {
    return [...this.#filters.values()];
  }

  /** The filter that lacks the groups or the system with these bits. */
  lacking(bits: number): SubFilter {
    return this.#filters.get(bits)!;
  }

  groupBit(label: Label): number {
    return 1 << this.#groups.get(label)!.group;
  }

  systemBit(label: Label): number {
    return this.rules.systemFaults ? 1 << (GROUPS + this.#systems.indexOf(systemOfLabel(label))) : 0;
  }

  /** The groups whose satellites are all out of sight. What they did to the other filters may still be there. */
  idleBits(ranges: readonly Range[]): number[] {
    const present = ranges.reduce((bits, { label }) => bits | this.groupBit(label), 0);
    return Array.from({ length: this.#groupCount }, (_, group) => 1 << group).filter((bit) => !(bit & present));
  }

  bitsOf(ranges: readonly Range[]): number[] {
    return ranges.map(({ label }) => this.groupBit(label) | this.systemBit(label));
  }

  #branch(from: readonly SubFilter[], bit: number): void {
    for (const one of from) this.#filters.set(one.lacks | bit, new SubFilter(one.lacks | bit, one.faults + 1, one));
  }

  /** A new satellite joins the emptiest group. No filter remembers it, so the filters of a new group are copies. */
  #admit(ranges: readonly Range[], timeS: number): void {
    const sizes: number[] = new Array(GROUPS).fill(0), { maxFaults, systemFaults, memoryS } = this.rules;
    for (const { label } of ranges) {
      const known = this.#groups.get(label);
      if (known && timeS - known.seenS < memoryS) known.seenS = timeS, sizes[known.group]++;
      else this.#groups.delete(label);
    }
    for (const { label } of ranges) {
      if (this.#groups.has(label)) continue;
      const group = sizes.indexOf(Math.min(...sizes)), system = systemOfLabel(label);
      sizes[group]++;
      this.#groups.set(label, { group, seenS: timeS });
      if (group === this.#groupCount) {
        const open = this.filters.filter(({ lacks, faults }) => faults < maxFaults && lacks < 1 << GROUPS);
        this.#branch(open, 1 << this.#groupCount++);
      }
      if (!systemFaults || this.#systems.includes(system)) continue;
      this.#branch([this.lacking(0)], 1 << (GROUPS + this.#systems.push(system) - 1));
    }
  }

  #restart(filter: SubFilter): void {
    filter.estimate.fill(0);
    filter.covariance.data.set(this.#unknown.covariance.data);
    filter.missing.fill(0);
  }

  /** Brings every filter to the epoch of `ranges`, by the reference track's Φ and Q and by the range rates. */
  predict(
    timeS: number,
    transition: { Phi: Matrix; Q: Matrix },
    ranges: readonly Range[],
    rates: readonly Range[],
  ): void {
    this.#admit(ranges, timeS);
    const fading = (timeS - this.#timeS || 0) / this.rules.memoryS,
      rateBits = this.bitsOf(rates),
      allRates = RangeNormals.of(rates);
    const propagate = propagation(transition, this.#unknown.estimate.length), before = [0, 0, 0];
    this.#timeS = timeS;
    for (const filter of this.#filters.values()) {
      const { covariance: { cols, data }, missing } = filter;
      for (let axis = 0; axis < 3; axis++) before[axis] = filter.variance(axis);
      propagate(filter);
      for (let axis = 0; axis < 3; axis++) data[axis * (cols + 1)] += fading * before[axis];
      if (!(filter.variance(0) + filter.variance(1) + filter.variance(2) < 100 * UNKNOWN_M ** 2)) this.#restart(filter);
      if (rates.length > 0) filter.normals(rates, rateBits, allRates).update(filter, VELOCITY);
      // It is about the slow share times the epochs averaged, so that the variance never falls below the slow part.
      for (let axis = 0; axis < 3; axis++) {
        missing[axis] = (missing[axis] + this.#slowShare) * Math.min(1, before[axis] / filter.variance(axis));
      }
      filter.prediction.predict(filter, 0, filter.widening);
    }
  }

  /**
   * A filter that the ranges refute coasts, so that it is sound again when the fault ends. If nothing is at fault now,
   * as `isQuiet` says, its trouble lies in its past, and it starts afresh.
   */
  update(ranges: readonly Range[], { repeats, slowShare }: Persistence, isQuiet: boolean): void {
    const bits = this.bitsOf(ranges), all = RangeNormals.of(ranges), { integrity } = this.rules;
    this.#slowShare = slowShare;
    for (const filter of this.#filters.values()) {
      const normals = filter.normals(ranges, bits, all), alone = normals.solve(undefined, scratchFit);
      let fit = normals.solve(filter.prediction);
      if (isQuiet && !integrity.stands(fit.statistic, fit.dof) && integrity.stands(alone.statistic, alone.dof)) {
        this.#restart(filter), fit = normals.solve();
      }
      filter.fit = fit, fit.faults = filter.faults;
      if (!integrity.stands(fit.statistic, fit.dof)) continue;
      normals.update(filter, 0, repeats);
      const { estimate: x, covariance: { cols, data: p }, widening: [a, b, c] } = filter;
      fit.east = x[0], fit.north = x[1], fit.up = x[2], fit.upUp = c * c * p[2 * cols + 2];
      fit.eastEast = a * a * p[0], fit.eastNorth = a * b * p[1], fit.northNorth = b * b * p[cols + 1];
      // A young filter knows less than this epoch alone.
      if (alone.spread < fit.spread) {
        Object.assign(fit, alone, { statistic: fit.statistic, dof: fit.dof, faults: fit.faults });
      } else if (!(fit.spread < UNDETERMINED_M ** 2)) fit.upUp = Infinity;
    }
  }

  /** Follows a correction of the reference track. */
  recentre(correction: Float64Array): void {
    for (const { estimate } of this.#filters.values()) {
      for (let i = 0; i < estimate.length; i++) estimate[i] -= correction[i];
    }
  }
}
