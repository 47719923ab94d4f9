// The global test, the w-test and the test of a fault set (Eq. 10–19).
import { fields, integer, isRecord, validate } from "../check/schema.ts";
import { chiSquareTail } from "../numeric/distributions.ts";
import { innerProduct, row } from "../numeric/matrix.ts";
import { type Adjustment, checkFit } from "./adjustment.ts";
import { candidateIndices, checkSetCount, forEachSet } from "./fault_sets.ts";
import { indexOfLabel, indicesOfLabels, type Label } from "./model.ts";
import { DEFAULT_RISK, type Risk, type Threshold, type Thresholds, thresholdsFor } from "./risk.ts";
import { identifyEntries } from "./sampling.ts";
import { Subspace } from "./subspace.ts";

/** A χ² test. One with no degrees of freedom does not exist, and holds nulls. */
export type ChiSquareTest =
  | {
    readonly testable: true;
    readonly statistic: number;
    readonly dof: number;
    readonly critical: number;
    readonly rejected: boolean;
  }
  | {
    readonly testable: false;
    readonly statistic: null;
    readonly dof: 0;
    readonly critical: null;
    readonly rejected: false;
  };

/** The test of a fault set. Its `dof` is its rank, which is below its size if members are untestable or dependent. */
export type SetTest = ChiSquareTest & { readonly members: readonly Label[] };

/** The test of one element. `w` and `bias` are positive when the element is too large. */
export type WTest =
  & { readonly label: Label; readonly redundancyNumber: number }
  & (
    | {
      readonly testable: true;
      readonly w: number;
      /** w², the value that the paper plots. */
      readonly statistic: number;
      /** For w². */
      readonly critical: number;
      readonly rejected: boolean;
      /** The estimated bias, in the element's unit. */
      readonly bias: number;
      readonly biasSigma: number;
      /** The minimal detectable bias (Eq. 18). */
      readonly mdb: number;
    }
    | {
      readonly testable: false;
      readonly w: null;
      readonly statistic: null;
      readonly critical: null;
      readonly rejected: false;
      readonly bias: null;
      readonly biasSigma: null;
      readonly mdb: null;
    }
  );

export const NO_TEST = { testable: false, statistic: null, critical: null, rejected: false } as const;

export function untestableElement(label: Label): WTest {
  return { label, ...NO_TEST, w: null, bias: null, biasSigma: null, mdb: null, redundancyNumber: 0 };
}

/** Tests the model as a whole (Eq. 11). `pValue` is the probability of a larger statistic when nothing is at fault. */
export function globalTest(
  fit: Adjustment,
  risk: Risk = DEFAULT_RISK,
): ChiSquareTest & { readonly pValue: number | null } {
  checkFit(fit);
  const thresholds = thresholdsFor(risk);
  const dof = fit.redundancy;
  if (dof === 0) return { ...NO_TEST, dof, pValue: null };
  const statistic = innerProduct(fit.space.misclosure, fit.space.misclosure);
  const { critical } = thresholds(dof);
  return {
    testable: true,
    statistic,
    dof,
    critical,
    rejected: statistic > critical,
    pValue: chiSquareTail(statistic, dof),
  };
}

function wTestAt(fit: Adjustment, index: number, { critical, noncentrality }: Threshold): WTest {
  const { directions, sensitivities, misclosure } = fit.space;
  const label = fit.labels[index];
  if (sensitivities[index] === 0) return untestableElement(label);
  const w = innerProduct(row(directions, index), misclosure);
  const biasSigma = 1 / sensitivities[index];
  return {
    label,
    testable: true,
    w,
    statistic: w * w,
    critical,
    rejected: w * w > critical,
    bias: w * biasSigma,
    biasSigma,
    mdb: Math.sqrt(noncentrality) * biasSigma,
    redundancyNumber: fit.solver.redundancyNumbers()[index],
  };
}

/**
 * Baarda's w-test of one measurement or predicted state (Eq. 15–18).
 *
 * @example
 * ```ts
 * import { adjust, wTest } from "navfault";
 *
 * const fit = adjust({ A: [[1], [1], [1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [10, 10, 16] });
 * const test = wTest(fit, "l3");
 * if (test.testable) console.log(test.rejected, test.bias.toFixed(1)); // true 6.0
 * ```
 */
export function wTest(fit: Adjustment, label: Label, risk: Risk = DEFAULT_RISK): WTest {
  checkFit(fit);
  return wTestAt(fit, indexOfLabel(fit.labels, label), thresholdsFor(risk)(1));
}

/** Which elements to test, and at what risk. */
export interface TestOptions {
  /** By default every measurement and predicted state. */
  readonly among?: readonly Label[];
  readonly risk?: Risk;
}

/** One object may serve these tests and `identify`, so its keys pass too. */
const optionsSchema = fields(identifyEntries);

/** The values are checked where they are used, so the schema, which is slow, only has to name a stray key. */
function checkedKeys(options: TestOptions): TestOptions {
  const sound = isRecord(options) && Object.keys(options).every((key) => key in identifyEntries);
  return sound ? options : validate(optionsSchema, options, "the options");
}

/** The w-test of every element, or of those `among`. */
export function wTests(fit: Adjustment, options: TestOptions = {}): WTest[] {
  checkFit(fit);
  const { among, risk } = checkedKeys(options);
  const design = thresholdsFor(risk)(1);
  return candidateIndices(fit, among).map((index) => wTestAt(fit, index, design));
}

function setTestOf(fit: Adjustment, indices: readonly number[], span: Subspace, thresholds: Thresholds): SetTest {
  const members = new Array<Label>(indices.length);
  for (let i = 0; i < members.length; i++) members[i] = fit.labels[indices[i]];
  const { rank: dof, statistic } = span;
  if (dof === 0) return { members, testable: false, statistic: null, dof, critical: null, rejected: false };
  const { critical } = thresholds(dof);
  return { members, testable: true, statistic, dof, critical, rejected: statistic > critical };
}

/** The test T of simultaneous faults in `members` (Eq. 19). */
export function setTest(fit: Adjustment, members: readonly Label[], risk: Risk = DEFAULT_RISK): SetTest {
  checkFit(fit);
  const indices = indicesOfLabels(fit.labels, members);
  return setTestOf(fit, indices, Subspace.of(fit.space, indices), thresholdsFor(risk));
}

const sizeSchema = integer(1);

/** The test of every set of `size` elements, or of those `among`, in lexicographic order. */
export function setTests(fit: Adjustment, size: number, options: TestOptions = {}): SetTest[] {
  checkFit(fit);
  const { among, risk } = checkedKeys(options);
  const candidates = candidateIndices(fit, among);
  checkSetCount(candidates.length, validate(sizeSchema, size, "the size of a fault set"), size);
  const thresholds = thresholdsFor(risk);
  const tests: SetTest[] = [];
  forEachSet(fit.space, candidates, size, (indices, span) => tests.push(setTestOf(fit, indices, span, thresholds)));
  return tests;
}
