// The tests of one epoch of a series, and what they could have found.
import { type Adjustment, once } from "../dia/adjustment.ts";
import type { Status } from "../dia/identification.ts";
import type { Label, Model } from "../dia/model.ts";
import type { TestSpace } from "../dia/test_space.ts";

/** One measurement or predicted state at one epoch. Sizes are in its own unit. */
export interface SeriesElement {
  readonly label: Label;
  /** Whether it is a predicted state, and not a measurement. */
  readonly isState: boolean;
  /** Null if it is untestable, and so is `mdb`. */
  readonly w: number | null;
  readonly mdb: number | null;
  readonly redundancyNumber: number;
  /**
   * How far a fault of one MDB moves the chosen `states`, as a length in their unit. If none are chosen, it is the largest
   * move of any state, in that state's σ. Infinity if an untestable fault moves them.
   */
  readonly unseenError: number;
  /** The first of the elements whose test is the same as this one's, itself included; null if there is no other. */
  readonly sameTestAs: Label | null;
  /** Among the others, the one whose test is most like this one's, and the minimal separable bias against it. */
  readonly closest: { readonly label: Label; readonly correlation: number; readonly separableBias: number } | null;
}

/** One epoch of a series, after its tests. */
export interface SeriesEpoch {
  /** From 1. */
  readonly epoch: number;
  /** The log's `t`, or else the epoch's index from 0. */
  readonly timeS: number;
  readonly status: Status;
  /** The set that explains an alarm best, each member's bias, and the sets that explain it about as well. */
  readonly excluded: readonly Label[];
  readonly biases: readonly number[];
  readonly rivals: readonly (readonly Label[])[];
  /** The global test, which is the innovation's χ². Without redundancy, `dof` is 0 and the rest is null. */
  readonly statistic: number | null;
  readonly dof: number;
  readonly critical: number | null;
  readonly pValue: number | null;
  readonly elements: readonly SeriesElement[];
  /** The epoch as a model file holds it; null if it has no measurement. */
  readonly model: Model | null;
}

/** Two unit vectors that are closer than this are one, as in `Subspace`. */
const SAME_DIRECTION = 1e-8;
const ROUND_OFF = 1e-8;

/** For each element: the first with the same test, and the closest other with the distance between the two tests. */
function neighbours({ directions: { rows, cols, data }, sensitivities }: TestSpace) {
  const same = new Array<number>(rows).fill(-1), closest = same.slice();
  const distances = new Array<number>(rows).fill(Infinity), correlations = distances.slice();
  const offer = (to: number, rival: number, distance: number, correlation: number) => {
    // Equally close rivals keep the order of the labels, so that round-off does not choose between them.
    if (distance >= distances[to] * (1 - 1e-12)) return;
    closest[to] = rival;
    distances[to] = distance;
    correlations[to] = correlation;
  };
  for (let i = 0; i < rows; i++) {
    if (sensitivities[i] === 0) continue;
    for (let j = 0; j < i; j++) {
      if (sensitivities[j] === 0) continue;
      let correlation = 0;
      for (let k = 0; k < cols; k++) correlation += data[i * cols + k] * data[j * cols + k];
      let squares = 2 * (1 - Math.abs(correlation));
      // That difference loses its digits when the tests are nearly the same.
      if (squares < 1e-3) {
        squares = 0;
        for (let k = 0; k < cols; k++) {
          squares += (data[i * cols + k] - Math.sign(correlation) * data[j * cols + k]) ** 2;
        }
      }
      const distance = Math.sqrt(squares);
      if (distance < SAME_DIRECTION) {
        if (same[i] < 0) same[i] = same[j] = same[j] < 0 ? j : same[j];
        continue;
      }

      offer(i, j, distance, correlation);
      offer(j, i, distance, correlation);
    }
  }
  return { same, closest, distances, correlations };
}

/** For each element, the most by which a unit bias moves one of the parameters in `columns`, in that parameter's σ. */
function movesInSigmas({ solver, labels }: Adjustment, columns?: readonly number[]): number[] {
  const { rows, cols, data } = solver.gain(), variances = solver.solution().covariance.data;
  const moves = labels.map(() => 0);
  for (let j = 0; j < rows; j++) {
    const sigma = Math.sqrt(variances[j * (rows + 1)]);
    if (!(sigma > 0) || (columns && !columns.includes(j))) continue;
    for (let i = 0; i < cols; i++) moves[i] = Math.max(moves[i], Math.abs(data[j * cols + i]) / sigma);
  }
  return moves;
}

/** For each element, the length by which a unit bias moves the parameters in `columns`. */
function movesOf(fit: Adjustment, columns: readonly number[]): number[] {
  const { cols, data } = fit.solver.gain();
  const inSigmas = once(() => [movesInSigmas(fit, columns), movesInSigmas(fit)]);
  return fit.labels.map((_, i) => {
    let squares = 0;
    for (const j of columns) squares += data[j * cols + i] ** 2;
    // An untestable fault may have any size, so round-off must not pass for a move.
    const isRoundOff = squares > 0 && i < fit.measurementCount && fit.space.sensitivities[i] === 0 &&
      inSigmas()[0][i] <= ROUND_OFF * inSigmas()[1][i];
    return isRoundOff ? 0 : Math.sqrt(squares);
  });
}

/** Every element of `fit`. Its MDB is `shift` times the σ of its estimated bias, and `sigma` multiplies every σ. */
export function elementsOf(
  fit: Adjustment,
  w: Float64Array,
  shift: number,
  sigma: number,
  columns?: readonly number[],
): SeriesElement[] {
  const { labels, measurementCount, space } = fit, redundancyNumbers = fit.solver.redundancyNumbers();
  const { same, closest, distances, correlations } = neighbours(space),
    moves = columns ? movesOf(fit, columns) : movesInSigmas(fit);
  return labels.map((label, i) => {
    const testable = space.sensitivities[i] > 0 && shift > 0, mdb = shift * sigma / space.sensitivities[i];
    return {
      label,
      isState: i >= measurementCount,
      w: testable ? w[i] : null,
      mdb: testable ? mdb : null,
      redundancyNumber: space.sensitivities[i] > 0 ? redundancyNumbers[i] : 0,
      unseenError: testable ? mdb * moves[i] / (columns ? 1 : sigma) : moves[i] > 0 ? Infinity : 0,
      sameTestAs: testable && same[i] >= 0 ? labels[same[i]] : null,
      closest: testable && closest[i] >= 0
        ? { label: labels[closest[i]], correlation: correlations[i], separableBias: 2 * mdb / distances[i] }
        : null,
    };
  });
}
