// The DIA estimator (Teunissen 2018): what comes out of detection, identification and adaptation together. The
// misclosure t decides which set is left out, and the unadapted estimate x̂₀ is independent of t. So the error is
// (x̂₀ − x) − L(t) t: Gaussian noise, plus a term that jumps wherever the decision changes.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, integer, positive, validate } from "../check/schema.ts";
import { type Adjustment, checkFit } from "../dia/adjustment.ts";
import { setCount } from "../dia/confusion.ts";
import { parameterColumns, parametersSchema } from "../dia/external_reliability.ts";
import { decide, type IdentifyOptions, searchRules, type Status, type Verdict } from "../dia/identification.ts";
import { type Faults, faultVector, type Label } from "../dia/model.ts";
import { checkShift, checkWork, identifyEntries, samplingEntries, type SamplingOptions } from "../dia/sampling.ts";
import { faultShift } from "../dia/test_space.ts";
import { semidefiniteFactor } from "../numeric/cholesky.ts";
import { innerProduct, magnitude, multiplyVector, row, submatrix } from "../numeric/matrix.ts";
import { type Interval, wilsonInterval } from "../numeric/proportion.ts";
import { Random } from "../numeric/random.ts";
import { type SubsetSolution, subsetSolution } from "./subset_solution.ts";

/** The options of `identify`, the parameters whose error matters, and the noise: by default 10,000 draws. */
export interface ErrorDistributionOptions extends IdentifyOptions, Omit<SamplingOptions, "confidence"> {
  /** States by label, or parameters by their column, from 0. They should share a unit. */
  readonly parameters: readonly (Label | number)[];
}

/** What `identify` makes of one draw of the noise. */
export interface ErrorDraw {
  readonly status: Status;
  /** The elements that it leaves out. */
  readonly members: readonly Label[];
  /** Its estimate less the truth, for each of `parameters`. */
  readonly error: number[];
  /** The standard deviations that it reports for them. */
  readonly sigma: readonly number[];
}

/** The same, with the length that the error should not exceed. */
export interface ErrorProbabilityOptions extends ErrorDistributionOptions, SamplingOptions {
  readonly limit: number;
}

/** How often the length of the error is beyond the limit, for one case of faults. */
export interface ErrorProbability {
  readonly faults: Faults;
  /** For the estimate of `identify`, whatever its status. */
  readonly exceeded: number;
  readonly interval: Interval;
  /** The part of `exceeded` in which nothing warns the user: the status is `ok` or `adapted`. */
  readonly unwarned: number;
  /** What `exceeded` would be if each estimate were unbiased and had the covariance that is reported with it. */
  readonly reported: number;
  /** What it would be if nothing were ever left out. */
  readonly unadapted: number;
  /** The root mean square of the error's length. */
  readonly rms: number;
  /** The same according to the reported covariances. */
  readonly reportedRms: number;
}

const DEFAULT_DRAWS = 10_000;
/** Each is kept as an object. */
const MOST_KEPT_DRAWS = 1_000_000;
const MOST_TESTS = 1e10;
const MOST_SIGMAS = 1e12;

const { confidence, ...drawEntries } = samplingEntries(DEFAULT_DRAWS);
const entries = { parameters: parametersSchema, ...identifyEntries, ...drawEntries };
const distributionSchema = fields({ ...entries, draws: v.optional(integer(1, MOST_KEPT_DRAWS), DEFAULT_DRAWS) });
const probabilitySchema = fields({ ...entries, limit: positive, confidence });

/** What follows from leaving out one set. */
interface Choice extends SubsetSolution {
  readonly members: readonly Label[];
  readonly sigma: readonly number[];
}

interface Draw {
  readonly verdict: Verdict;
  readonly choice: Choice;
  readonly error: Float64Array;
  readonly unadapted: Float64Array;
  /** An error drawn from the reported covariance. */
  readonly reported: Float64Array;
}

/** Prepares to draw the noise for so many `cases` of faults. Each case gets the same noise. */
function sampler(
  fit: Adjustment,
  { parameters, draws, seed, ...search }: ErrorDistributionOptions & { draws: number; seed: number },
  cases: number,
): (faults: Faults, visit: (draw: Draw) => void) => void {
  const columns = parameterColumns(fit, parameters), rules = searchRules(fit, search);
  checkWork(draws * cases, setCount(rules, fit.redundancy), MOST_TESTS);
  const gain = submatrix(fit.solver.gain(), columns);
  const covariance = submatrix(fit.solver.solution().covariance, columns, columns);
  const noiseFactor = semidefiniteFactor(covariance);

  const choices = new Map<string, Choice>();
  const choiceOf = (members: readonly number[]): Choice => {
    const key = String(members);
    if (!choices.has(key)) {
      // `decide` names only sets of full rank, so the rest determine every parameter.
      const subset = subsetSolution(fit, members, columns);
      const sigma = columns.map((_, j) => Math.sqrt(row(covariance, j)[j] + magnitude(row(subset.spread, j)) ** 2));
      choices.set(key, { ...subset, sigma, members: members.map((index) => fit.labels[index]) });
    }
    return choices.get(key)!;
  };

  return (faults, visit) => {
    const biases = faultVector(fit.labels, faults);
    const shift = faultShift(fit.space, biases), bias = multiplyVector(gain, biases);
    checkShift(magnitude(shift), MOST_SIGMAS);
    const random = new Random(seed, "DIA estimator"), space = { ...fit.space, misclosure: shift.slice() };
    const [white, fresh] = [new Float64Array(columns.length), new Float64Array(shift.length)];
    for (let draw = 0; draw < draws; draw++) {
      for (let k = 0; k < shift.length; k++) space.misclosure[k] = shift[k] + random.normal();
      const verdict = decide(space, rules), choice = choiceOf(verdict.members);
      const noise = multiplyVector(noiseFactor, random.fillNormal(white));
      const adapted = (error: Float64Array, misclosure: Float64Array): Float64Array => {
        const along = multiplyVector(choice.basis, misclosure);
        return error.map((value, j) => value - innerProduct(row(choice.spread, j), along));
      };
      const unadapted = noise.map((value, j) => value + bias[j]);
      // The reported covariance is right for a misclosure that has no fault and had no say in the choice.
      const reported = adapted(noise, random.fillNormal(fresh));
      visit({ verdict, choice, error: adapted(unadapted, space.misclosure), unadapted, reported });
    }
  };
}

/**
 * Draws from the distribution of the DIA estimator: the error of `identify`'s estimate under `faults`, with its missed
 * faults and wrong choices. Only the model's geometry and covariances count: its observations are replaced by noise.
 *
 * @example
 * ```ts
 * import { adjust, errorDistribution } from "navfault";
 *
 * const fit = adjust({ A: [[1], [1], [1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [0, 0, 0] });
 * const draws = errorDistribution(fit, { l3: 5 }, { parameters: [0], draws: 5 });
 * console.table(draws, ["status", "members", "error", "sigma"]);
 * ```
 */
export function errorDistribution(fit: Adjustment, faults: Faults, options: ErrorDistributionOptions): ErrorDraw[] {
  checkFit(fit);
  const draws: ErrorDraw[] = [];
  sampler(fit, validate(distributionSchema, options, "the options"), 1)(faults, ({ verdict, choice, error }) => {
    draws.push({ status: verdict.status, members: choice.members, error: Array.from(error), sigma: choice.sigma });
  });
  return draws;
}

/**
 * For each case of faults, how likely the error of `identify`'s estimate is to be longer than `limit`, beside what its
 * own covariance says. The case `{}` has no fault.
 *
 * @example
 * ```ts
 * import { adjust, errorProbability } from "navfault";
 *
 * const fit = adjust({ A: [[1], [1], [1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [0, 0, 0] });
 * const rows = errorProbability(fit, [{}, { l3: 4 }, { l3: 40 }], { parameters: [0], limit: 2 });
 * console.table(rows, ["faults", "exceeded", "reported"]); // the middle fault is the harmful one
 * ```
 */
export function errorProbability(
  fit: Adjustment,
  cases: readonly Faults[],
  options: ErrorProbabilityOptions,
): ErrorProbability[] {
  checkFit(fit);
  const { limit, confidence, ...rest } = validate(probabilitySchema, options, "the options"), { draws } = rest;
  if (!Array.isArray(cases)) throw new InputError(`the cases are a list, such as [{}, { "${fit.labels[0]}": 15 }]`);
  const sample = sampler(fit, rest, cases.length);
  return cases.map((faults) => {
    let exceeded = 0, unwarned = 0, reported = 0, unadapted = 0, squares = 0, variances = 0;
    sample(faults, (draw) => {
      const length = magnitude(draw.error), { status } = draw.verdict;
      if (length > limit) exceeded++;
      if (length > limit && (status === "ok" || status === "adapted")) unwarned++;
      if (magnitude(draw.reported) > limit) reported++;
      if (magnitude(draw.unadapted) > limit) unadapted++;
      squares += length ** 2;
      for (const sigma of draw.choice.sigma) variances += sigma ** 2;
    });
    return {
      faults,
      exceeded: exceeded / draws,
      interval: wilsonInterval(exceeded, draws, confidence),
      unwarned: unwarned / draws,
      reported: reported / draws,
      unadapted: unadapted / draws,
      rms: Math.sqrt(squares / draws),
      reportedRms: Math.sqrt(variances / draws),
    };
  });
}
