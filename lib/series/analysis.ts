// The whole way of a filter's log: read an epoch, adjust it, test it, and add it to the tallies.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, validate } from "../check/schema.ts";
import { adaptedSolution } from "../dia/adaptation.ts";
import { adjust } from "../dia/adjust.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import type { AnalyzeOptions } from "../dia/analyze.ts";
import { checkSetCount } from "../dia/fault_sets.ts";
import { checkedIdentifyOptions, decide, type SearchRules, type Status } from "../dia/identification.ts";
import { indexOfLabel, indicesOfLabels, type Label, type Model } from "../dia/model.ts";
import { DEFAULT_RISK, type Risk, thresholdsFor } from "../dia/risk.ts";
import { identifyEntries } from "../dia/sampling.ts";
import { wValues } from "../dia/test_space.ts";
import { analyzeWithUnknownVariance } from "../dia/unknown_variance.ts";
import { checkedNames, type LoggedEpoch, type LogSource, readLog } from "../io/arrays/log.ts";
import { chiSquareTail } from "../numeric/distributions.ts";
import { innerProduct } from "../numeric/matrix.ts";
import { type Consistency, consistencyOf } from "./consistency.ts";
import { elementsOf, type SeriesEpoch } from "./epoch.ts";
import { type Episode, Episodes } from "./episodes.ts";
import { findingsOf } from "./findings.ts";
import {
  type ClosePair,
  closePairs,
  type ElementReliability,
  type InseparableGroup,
  inseparableGroups,
  ReliabilityTally,
} from "./reliability.ts";
import { Sample } from "./sample.ts";

/** How a series is read and tested. With `estimateVariance`, one factor is estimated for the whole log. */
export interface SeriesOptions extends Omit<AnalyzeOptions, "among"> {
  /** The states whose error matters, such as the three of the position. They should share a unit. */
  readonly states?: readonly Label[];
  /** The log's own names for arrays, such as `{ Pbar: "P_minus" }`. */
  readonly map?: Readonly<Record<string, string>>;
  /** Receives each epoch as it is tested. */
  readonly onEpoch?: (epoch: SeriesEpoch) => void;
}

/** What a filter's log says about the filter: what `navfault analyze --json` prints for a series. */
export interface SeriesAnalysis {
  /** The main results in plain sentences, a paragraph each. */
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  readonly risk: Required<Risk>;
  readonly maxFaults: number;
  /** The chosen states, or null. */
  readonly states: readonly Label[] | null;
  readonly epochs: number;
  /** Whether the log gives times. Without them, every time is an epoch's index from 0. */
  readonly timed: boolean;
  readonly statuses: Readonly<Record<Status, number>>;
  /** Only with `estimateVariance`: what every covariance was multiplied by. Null if each epoch had its own. */
  readonly varianceFactor?: number | null;
  readonly consistency: Consistency;
  /** How many false alarms a consistent filter raises on average in a log of this length. */
  readonly expectedAlarms: number;
  /** At most the 1,000 longest of `episodeCount`. */
  readonly episodes: readonly Episode[];
  readonly episodeCount: number;
  readonly elements: readonly ElementReliability[];
  readonly pairs: readonly ClosePair[];
  readonly inseparable: readonly InseparableGroup[];
}

const optionsSchema = fields({
  risk: identifyEntries.risk,
  maxFaults: identifyEntries.maxFaults,
  odds: identifyEntries.odds,
  estimateVariance: v.optional(v.boolean()),
  states: v.optional(v.pipe(v.array(v.string()), v.minLength(1, "must not be empty"))),
  map: v.optional(v.record(v.string(), v.string())),
  onEpoch: v.optional(v.function()),
});

/** With fewer degrees of freedom, a variance factor is too uncertain to be taken as known. */
const FEWEST_DOF_FOR_ONE_FACTOR = 100;

/** The factor of every covariance, or "own" if each epoch estimates its own. */
type Variance = number | "own";

function stateColumns(fit: Adjustment, states: readonly Label[]): number[] {
  const predicted = fit.labels.slice(fit.measurementCount);
  const labels = predicted.length > 0 ? predicted : fit.estimate.map((_, j) => `x${j + 1}`);
  try {
    return indicesOfLabels(labels, states);
  } catch (error) {
    throw new InputError(`among the states, ${(error as Error).message}`);
  }
}

type Tests = Omit<SeriesEpoch, "epoch" | "timeS" | "model">;

const UNTESTED: Tests = {
  status: "untested",
  excluded: [],
  biases: [],
  rivals: [],
  statistic: null,
  dof: 0,
  critical: null,
  pValue: null,
  elements: [],
};

function testsOf(
  model: Model,
  search: Omit<SearchRules, "candidates">,
  variance: Variance,
  options: SeriesOptions,
): Tests {
  const fit = adjust(model), { labels, redundancy: dof } = fit, { thresholds, maxFaults, odds } = search;
  const columns = options.states && stateColumns(fit, options.states);
  const sigma = variance === "own" ? 1 : Math.sqrt(variance);
  const space = sigma === 1
    ? fit.space
    : { ...fit.space, misclosure: fit.space.misclosure.map((value) => value / sigma) };
  const statistic = innerProduct(space.misclosure, space.misclosure);
  const global = dof > 0 &&
    { statistic, dof, critical: thresholds(dof).critical, pValue: chiSquareTail(statistic, dof) };

  if (variance === "own") {
    const { identification, observations, varianceFactor } = analyzeWithUnknownVariance(model, fit, {
      risk: options.risk,
      maxFaults,
      odds,
    });
    const { status, members: excluded, biases, rivals } = identification,
      tested = observations.find((test) => test.testable);
    const tau = Float64Array.from(observations, ({ tau }) => tau ?? 0);
    const elements = elementsOf(
      fit,
      tau,
      tested ? tested.mdb / tested.biasSigma : 0,
      Math.sqrt(varianceFactor ?? 0),
      columns,
    );
    return { ...UNTESTED, ...global, pValue: null, status, excluded, biases, rivals, elements };
  }
  const candidates = labels.map((_, i) => i).filter((i) => space.sensitivities[i] > 0);
  checkSetCount(candidates.length, 1, Math.min(maxFaults, dof));
  const { status, members, rivals } = decide(space, { ...search, candidates });
  const named = (set: readonly number[]) => set.map((i) => labels[i]);
  return {
    ...UNTESTED,
    ...global,
    status,
    excluded: named(members),
    biases: members.length > 0 ? Array.from(adaptedSolution(fit, members)!.biases) : [],
    rivals: rivals.map(named),
    elements: elementsOf(fit, wValues(space), Math.sqrt(thresholds(1).noncentrality), sigma, columns),
  };
}

/** Tests each epoch of a log in turn. `warn` hears of what looks wrong in it but can be worked with. */
async function* testedEpochs(
  log: AsyncIterable<LoggedEpoch>,
  options: SeriesOptions,
  variance: Variance,
  warn: (message: string) => void,
): AsyncGenerator<SeriesEpoch & { readonly timed: boolean }> {
  const { maxFaults, odds } = checkedIdentifyOptions({ maxFaults: options.maxFaults, odds: options.odds });
  const search = { maxFaults, odds, thresholds: thresholdsFor(options.risk) };
  let lastS = -Infinity, timed = false, firstWidth: number | undefined, ordered = true;
  for await (const { number, t, width, model, names, within } of log) {
    timed ||= t !== undefined;
    const timeS = t ?? (timed ? lastS : number - 1);
    if (timeS < lastS && ordered) {
      warn(
        `the time goes back at epoch ${number}, from ${lastS} to ${timeS}; the epochs are taken in the file's order`,
      );
    }
    [ordered, lastS] = [ordered && timeS >= lastS, timeS];
    if (model && names.t && t === undefined) {
      warn(`${names.t} is missing in some epochs, which take the time of the one before`);
    }
    if (model && !names.labels && (firstWidth ??= width) !== width) {
      warn("the number of measurements changes and they have no labels, so z1, z2, … may not stay the same sensors");
    }
    const tests = model ? within(() => testsOf(model, search, variance, options)) : UNTESTED;
    yield { epoch: number, timeS, ...tests, model, timed };
  }
}

/** One variance factor for the whole log, which its faults do not inflate. */
async function commonVariance(log: AsyncIterable<LoggedEpoch>, { risk }: SeriesOptions): Promise<Variance> {
  const sample = new Sample();
  for await (const epoch of testedEpochs(log, { risk, maxFaults: 1 }, 1, () => {})) sample.add(epoch);
  const dof = sample.epochs.reduce((sum, epoch) => sum + epoch.dof, 0);
  if (sample.epochs.length < 2 || dof < FEWEST_DOF_FOR_ONE_FACTOR) return "own";
  return consistencyOf(sample.epochs, [...sample.histories().values()], 0).varianceFactor || "own";
}

/** {@link analyzeSeries} of a log that `open` reads, once or twice. */
export async function analyzeLog(
  open: (warn: (message: string) => void) => AsyncIterable<LoggedEpoch>,
  options: SeriesOptions,
): Promise<SeriesAnalysis> {
  const warnings = new Set<string>(), warn = (message: string) => void warnings.add(message);
  const variance = options.estimateVariance ? await commonVariance(open(warn), options) : 1;
  const thresholds = thresholdsFor(options.risk);
  const sample = new Sample(), episodes = new Episodes(), reliability = new ReliabilityTally();
  const statuses = { ok: 0, adapted: 0, ambiguous: 0, unresolved: 0, untested: 0 };
  let epochs = 0, anyTimed = false, hasPrediction = false;
  for await (const { timed, ...epoch } of testedEpochs(open(warn), options, variance, warn)) {
    [epochs, anyTimed] = [epoch.epoch, timed];
    statuses[epoch.status]++;
    hasPrediction ||= epoch.model !== null && "xbar" in epoch.model && epoch.model.xbar.some(Boolean);
    sample.add(epoch);
    reliability.add(epoch);
    if (epoch.dof > 0) episodes.add(epoch, thresholds(variance === "own" ? 1 : epoch.dof).alpha);
    options.onEpoch?.(epoch);
  }
  if (epochs === 0) throw new InputError("the log holds no epoch");
  if (hasPrediction && statuses.unresolved > Math.max(1, 0.9 * epochs)) {
    warn(
      "nearly every epoch is unresolved; if this is an extended filter, z − H xbar is not its innovation, so log that",
    );
  }

  const histories = sample.histories(), elements = reliability.list(histories);
  const spelling = (state: Label) => {
    const known = elements.filter(({ isState }) => isState).map(({ label }) => label);
    return known.length > 0 ? known[indexOfLabel(known, state)] : state;
  };
  const results = {
    risk: { ...DEFAULT_RISK, ...options.risk },
    maxFaults: checkedIdentifyOptions({ maxFaults: options.maxFaults }).maxFaults,
    states: options.states?.map(spelling) ?? null,
    epochs,
    timed: anyTimed,
    statuses,
    ...options.estimateVariance && { varianceFactor: variance === "own" ? null : variance },
    consistency: consistencyOf(
      variance === "own" ? [] : sample.epochs,
      variance === "own" ? [] : [...histories.values()],
      1,
    ),
    expectedAlarms: episodes.expectedAlarms,
    episodes: episodes.list(),
    episodeCount: episodes.count,
    elements,
    pairs: closePairs(histories),
    inseparable: inseparableGroups(sample.epochs),
  };
  return { findings: findingsOf(results), warnings: [...warnings], ...results };
}

/**
 * Analyses the log of any Kalman filter: whether the filter is consistent, which faults it met, which it could have
 * missed, and which it cannot tell apart. `log` is a list of epochs, an object of arrays, the bytes or text of an .npz,
 * .mat, JSON or JSON lines file, or a function that opens a stream of such bytes.
 *
 * @example
 * ```ts
 * import { analyzeSeries } from "navfault";
 *
 * const innovation = [[0.3, -1.1, 0.4], [-0.8, 0.2, 9.5], [1.2, 0.1, -0.6]];
 * const { episodes } = await analyzeSeries({ H: [[1], [1], [1]], R: 1, Pbar: 0.5, innovation });
 * console.log(episodes[0].label, episodes[0].fromS); // z3 1
 * ```
 */
export async function analyzeSeries(log: LogSource, options: SeriesOptions = {}): Promise<SeriesAnalysis> {
  const checked = validate(optionsSchema, options, "the options") as SeriesOptions;
  const names = checkedNames(checked.map ?? {});
  return await analyzeLog((warn) => readLog(log, { names, warn }), checked);
}
