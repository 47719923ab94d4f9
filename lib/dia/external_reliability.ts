import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, integer, validate } from "../check/schema.ts";
import { solveLower, solveLowerTransposed } from "../numeric/cholesky.ts";
import { column, fromRows, magnitude, multiplyVector, row } from "../numeric/matrix.ts";
import { singularPairs } from "../numeric/orthogonal.ts";
import { type Adjustment, checkFit } from "./adjustment.ts";
import { independentMembers } from "./contenders.ts";
import { type Faults, indexOfLabel, indicesOfLabels, type Label } from "./model.ts";
import { type Risk, riskSchema, thresholdsFor } from "./risk.ts";
import { Subspace } from "./subspace.ts";

/** Which error matters, and which test has to find the faults. */
export interface ReliabilityOptions {
  /** The error is the length of the bias in these: states by label, or parameters by their column, from 0. */
  readonly parameters: readonly (Label | number)[];
  /** The set's own test, by default, or the global test, which is what sets off `identify`. */
  readonly test?: "set" | "global";
  readonly risk?: Risk;
}

/** The largest bias in the estimate from faults that are found with no more than the required power. */
export type ExternalReliability =
  | {
    readonly bounded: true;
    readonly error: number;
    /** The faults that cause it; so do their negatives. */
    readonly faults: Faults;
  }
  | {
    readonly bounded: false;
    readonly error: null;
    /** Faults that no test sees and that cause an error of 1. Any multiple of them is as invisible. */
    readonly faults: Faults;
  };

const ROUND_OFF = 1e-8;

export const parametersSchema: v.GenericSchema<(Label | number)[]> = v.pipe(
  v.array(v.union([v.string(), v.number()], "must be a state's label or a column's number")),
  v.minLength(1, "must not be empty"),
);

const optionsSchema = fields({
  parameters: parametersSchema,
  test: v.optional(v.picklist(["set", "global"]), "set"),
  risk: v.optional(riskSchema),
});

/** The columns of the parameters that are named, by a state's label or by number. */
export function parameterColumns(fit: Adjustment, parameters: readonly (Label | number)[]): number[] {
  const columnSchema = integer(0, fit.solver.gain().rows - 1);
  const columns = parameters.map((parameter, i) => {
    if (typeof parameter === "number") return validate(columnSchema, parameter, `parameters[${i}]`);
    const state = indexOfLabel(fit.labels, parameter) - fit.measurementCount;
    if (state >= 0) return state;
    throw new InputError(`"${parameter}" is an observation; parameters takes states by label, or columns by number`);
  });
  if (new Set(columns).size < columns.length) throw new InputError("parameters names one parameter twice");
  return columns;
}

/** A unit bias in `index`, with the biases in the `independent` elements that cancel its effect on every test. */
function hiddenFault({ space, labels }: Adjustment, independent: readonly number[], index: number): Float64Array {
  const span = Subspace.of(space, independent);
  const along = multiplyVector(span.basis, row(space.directions, index));
  const mimic = solveLowerTransposed(span.weightFactor(independent), column(along)).data;
  const biases = new Float64Array(labels.length);
  biases[index] = 1;
  independent.forEach((other, i) => {
    if (Math.abs(mimic[i]) * space.sensitivities[other] > ROUND_OFF) {
      biases[other] = -mimic[i] * space.sensitivities[index];
    }
  });
  return biases;
}

/** How far `biases` move the estimate in `columns`. Round-off, judged in standard deviations to be unit-free, is 0. */
function errorFrom({ solver }: Adjustment, biases: Float64Array, columns: readonly number[]): number {
  const moved = multiplyVector(solver.gain(), biases);
  const { covariance } = solver.solution();
  const sigmas = moved.map((_, j) => Math.sqrt(Math.max(0, row(covariance, j)[j])));
  const scale = magnitude(moved.map((value, j) => sigmas[j] > 0 ? value / sigmas[j] : 0));
  return magnitude(
    Float64Array.from(columns, (j) => Math.abs(moved[j]) > ROUND_OFF * scale * sigmas[j] ? moved[j] : 0),
  );
}

/**
 * External reliability: the worst error that faults in `members` can cause in this epoch's estimate while staying on or
 * inside their minimal detectable ellipsoid. It is a bias, to which the estimate's noise adds.
 *
 * @example
 * ```ts
 * import { adjust, externalReliability } from "navfault";
 *
 * const fit = adjust({ H: [[1]], R: [[1]], Pbar: [[4]], z: [0], xbar: [0], labels: ["range", "X"] });
 * console.log(externalReliability(fit, ["range"], { parameters: ["X"] }).error); // about 7.4
 * console.log(externalReliability(fit, ["range", "X"], { parameters: ["X"] }).bounded); // false
 * ```
 */
export function externalReliability(
  fit: Adjustment,
  members: readonly Label[],
  options: ReliabilityOptions,
): ExternalReliability {
  checkFit(fit);
  const { parameters, test, risk } = validate(optionsSchema, options, "the options");
  const columns = parameterColumns(fit, parameters);
  const indices = indicesOfLabels(fit.labels, members);
  const independent = independentMembers(fit.space, indices);
  const faultsOf = (size: (index: number) => number) =>
    Object.fromEntries(indices.map((i) => [fit.labels[i], size(i)]));

  for (const index of indices.filter((index) => !independent.includes(index))) {
    const biases = hiddenFault(fit, independent, index);
    const error = errorFrom(fit, biases, columns);
    if (error > 0) return { bounded: false, error: null, faults: faultsOf((i) => biases[i] / error) };
  }
  if (independent.length === 0) return { bounded: true, error: 0, faults: faultsOf(() => 0) };

  // With W = L Lᵀ and b = L⁻ᵀ u the ellipsoid is a ball in u, and the worst u is a singular vector of L⁻¹ Fᵀ.
  const factor = Subspace.of(fit.space, independent).weightFactor(independent);
  const gain = fit.solver.gain();
  const influence = fromRows(independent.map((index) => columns.map((j) => row(gain, j)[index])));
  const [worst] = singularPairs(solveLower(factor, influence));
  const reach = Math.sqrt(thresholdsFor(risk)(test === "set" ? independent.length : fit.redundancy).noncentrality);
  const biases = solveLowerTransposed(factor, column(worst.vector)).data;
  const scale = biases[0] < 0 ? -reach : reach;
  const faults = faultsOf((index) => independent.includes(index) ? scale * biases[independent.indexOf(index)] : 0);
  return { bounded: true, error: reach * worst.value, faults };
}
