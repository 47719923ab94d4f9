import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, finite, formatVersion, isRecord, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import type { Rows } from "../numeric/matrix.ts";

/** The name of a measurement or of a predicted state, such as `SV1` or `X`. */
export type Label = string;

/** Biases by label, each in its element's own unit: `{ SV1: 15, X: -4 }`. */
export type Faults = Readonly<Record<Label, number>>;

/** One measurement update of a Kalman filter: z = H x + v, with the prediction x̄ as further observations of x. */
export interface KalmanEpoch {
  readonly H: Rows;
  /** Covariance of z. */
  readonly R: Rows;
  /** Covariance of x̄. It may be singular. */
  readonly Pbar: Rows;
  readonly z: readonly number[];
  readonly xbar: readonly number[];
  /** The measurements, then the states. By default `z1`, `z2`, …, `x1`, `x2`, … */
  readonly labels?: readonly Label[];
}

/** Any linear model l + v = A x (Eq. 3). */
export interface LinearModel {
  readonly A: Rows;
  /** Covariance of l. */
  readonly D: Rows;
  readonly l: readonly number[];
  /** By default `l1`, `l2`, … */
  readonly labels?: readonly Label[];
}

/** What a model file holds. */
export type Model = KalmanEpoch | LinearModel;

/** The work grows with the cube of this, and the table of correlations with its square. */
export const MOST_ELEMENTS = 2000;

const checkedVector = v.pipe(
  v.array(finite),
  v.minLength(1, "must not be empty"),
  v.maxLength(MOST_ELEMENTS, `must have at most ${MOST_ELEMENTS} entries`),
);
const soundVector = v.custom<number[]>(() => true);
const isSound = (input: unknown): boolean =>
  Array.isArray(input) && input.length > 0 && input.length <= MOST_ELEMENTS &&
  input.findIndex((entry) => !Number.isFinite(entry)) < 0;
// Checking each number through the schema costs more than the adjustment, so it is done only to name a bad one.
const typedVector = v.pipe(v.unknown(), v.transform((input) => Array.from(input as Float64Array)), checkedVector);
const vector = v.lazy((input) =>
  isSound(input) ? soundVector : ArrayBuffer.isView(input) ? typedVector : checkedVector
);
const matrix = v.pipe(v.array(vector), v.minLength(1, "must not be empty"));
const common = {
  version: formatVersion,
  description: v.optional(v.string()),
  labels: v.optional(v.array(v.pipe(v.string(), v.regex(/\S/, "must not be blank")))),
};
const kalmanSchema = fields({ H: matrix, R: matrix, Pbar: matrix, z: vector, xbar: vector, ...common });
const linearSchema = fields({ A: matrix, D: matrix, l: vector, ...common });

function checkShape(name: string, matrix: Rows, rows: number, cols: number, because: string): void {
  const expected = `${name} must be ${rows} × ${cols} because ${because}`;
  if (matrix.length !== rows) throw new InputError(`${expected}, but it has ${matrix.length} rows`);
  const odd = matrix.findIndex((values) => values.length !== cols);
  if (odd >= 0) throw new InputError(`${expected}, but ${name}[${odd}] has ${matrix[odd].length} entries`);
}

/** The model's own labels, or the default ones. */
export function labelsOf(model: Model): readonly Label[] {
  const numbered = (prefix: string, values: readonly number[]) => Array.from(values, (_, i) => `${prefix}${i + 1}`);
  if (model.labels) return model.labels;
  return "A" in model ? numbered("l", model.l) : [...numbered("z", model.z), ...numbered("x", model.xbar)];
}

function checkLabels(model: Model, count: number, what: string): void {
  const labels = labelsOf(model);
  if (labels.length !== count) throw new InputError(`labels has ${labels.length} entries, but must name ${what}`);
  const repeated = labels.find((label, i) => labels.indexOf(label) !== i);
  if (repeated !== undefined) throw new InputError(`labels holds "${repeated}" twice; give each element its own name`);
}

/** Checks the keys, shapes and labels of a model. */
export function parseModel(input: unknown): Model {
  if (isRecord(input) && !("H" in input) && ["A", "D", "l"].some((key) => key in input)) {
    const model = validate(linearSchema, input, "the model");
    const count = model.l.length;
    checkShape("A", model.A, count, model.A[0].length, `l has ${count} entries and A[0] has ${model.A[0].length}`);
    checkShape("D", model.D, count, count, `l has ${count} entries`);
    checkLabels(model, count, `the ${count} observations`);
    return model;
  }
  if (!isRecord(input) || !["H", "R", "Pbar", "z", "xbar"].some((key) => key in input)) {
    throw new InputError("a model is a Kalman epoch { H, R, Pbar, z, xbar } or a linear model { A, D, l }");
  }
  const model = validate(kalmanSchema, input, "the model");
  const m = model.z.length, n = model.xbar.length;
  checkShape("H", model.H, m, n, `z has ${m} entries and xbar has ${n}`);
  checkShape("R", model.R, m, m, `z has ${m} entries`);
  checkShape("Pbar", model.Pbar, n, n, `xbar has ${n} entries`);
  checkLabels(model, m + n, `the ${m} measurements and then the ${n} states`);
  return model;
}

/** Where `label` stands in `labels`. Letter case may differ if that leaves no doubt. */
export function indexOfLabel(labels: readonly Label[], label: Label): number {
  const exact = labels.indexOf(label);
  if (exact >= 0) return exact;
  const alike = labels.filter((known) => known.toLowerCase() === String(label).toLowerCase());
  if (alike.length === 1) return labels.indexOf(alike[0]);
  throw new InputError(`nothing is labelled "${label}"; ${suggest(String(label), labels)}`);
}

/** Where each member of a set stands in `labels`. */
export function indicesOfLabels(labels: readonly Label[], members: readonly Label[]): number[] {
  if (!Array.isArray(members)) throw new InputError(`a set is a list of labels, such as ["${labels[0]}"]`);
  const indices = members.map((label) => indexOfLabel(labels, label));
  const repeated = indices.find((index, i) => indices.indexOf(index) !== i);
  if (repeated !== undefined) throw new InputError(`"${labels[repeated]}" is named twice in one set`);
  return indices;
}

/** The indices of the elements that `faults` names, in its order. */
export function faultIndices(labels: readonly Label[], faults: Faults): number[] {
  if (isRecord(faults) && !(faults instanceof Map)) return indicesOfLabels(labels, Object.keys(faults));
  throw new InputError(`faults are sizes by label, such as { "${labels[0]}": 15 }`);
}

/** `faults` as one bias for every label, zero where there is none. */
export function faultVector(labels: readonly Label[], faults: Faults): Float64Array {
  const biases = new Float64Array(labels.length);
  const indices = faultIndices(labels, faults), sizes = Object.values(faults);
  indices.forEach((index, i) => {
    biases[index] = validate(finite, sizes[i], `the fault on ${labels[index]}`);
  });
  return biases;
}

/**
 * A copy of `model` with biases added to its measurements or predicted states.
 *
 * @example
 * ```ts
 * import { withFaults } from "navfault";
 *
 * const tape = { A: [[1], [1]], D: [[1, 0], [0, 1]], l: [10.1, 9.9], labels: ["out", "back"] };
 * console.log(withFaults(tape, { back: 5 }).l); // [10.1, 14.9]
 * ```
 */
export function withFaults<M extends Model>(model: M, faults: Faults): M {
  // A full check is left to `adjust`, which would only repeat it.
  if (!isRecord(model) || !("l" in model || "xbar" in model)) parseModel(model);
  const biases = faultVector(labelsOf(model), faults);
  const biased = (values: readonly number[], offset: number) =>
    Array.from(values, (value, i) => value + biases[offset + i]);
  if ("A" in model) return { ...model, l: biased(model.l, 0) };
  return { ...model, z: biased(model.z, 0), xbar: biased(model.xbar, model.z.length) };
}
