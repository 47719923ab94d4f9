// Least-squares fixes from one epoch's pseudoranges, each without one satellite. They owe nothing to the filter.
import { adjustLinear } from "../../dia/linear_form.ts";
import { solveLower } from "../../numeric/cholesky.ts";
import { addTo, clone, type Matrix, multiply, rowRange, submatrix, symmetricProduct } from "../../numeric/matrix.ts";
import type { Snapshot } from "./batch.ts";
import { firstRunSquares, whitening } from "./chi_square_tests.ts";
import { columnSpan, noiseFactor } from "./single_epoch.ts";
import { satellitesOf, type SubSolution } from "./sub_filters.ts";

const POSITION_AXES = [0, 1, 2];

/**
 * The fixes that each lack one of the satellites in use, set against the `corrections` that were put out. There are
 * none unless every one of them exists.
 */
export function snapshotSubSolutions(
  { H, R, labels, innovations }: Snapshot,
  excluded: readonly number[],
  corrections: Matrix,
): SubSolution[] {
  const rows = satellitesOf(labels.slice(0, H.rows)).map((label) => labels.indexOf(label))
    .filter((index) => !excluded.includes(index));
  const design = submatrix(H, rows), D = submatrix(R, rows, rows);
  // Pseudoranges see some states not at all, and attitude only as a shift of the antenna.
  const span = columnSpan(solveLower(noiseFactor(D), design));
  const states = Array.from({ length: H.cols }, (_, j) => j).filter((j) => span.push(j) > 0);
  if (states[2] !== 2 || states.length >= rows.length) return [];

  const fit = adjustLinear({
    A: submatrix(design, undefined, states),
    D,
    l: new Float64Array(rows.length),
    labels: rows.map((index) => labels[index]),
  });
  const { directions, sensitivities } = fit.space;
  if (sensitivities.includes(0)) return [];
  const gain = rowRange(fit.solver.gain(), 0, 3), measured = submatrix(innovations, rows);
  const covariance = submatrix(fit.solver.solution().covariance, POSITION_AXES, POSITION_AXES);
  const separations = addTo(multiply(gain, measured), rowRange(corrections, 0, 3), -1);
  const misclosures = multiply(whitening(fit), measured), w = multiply(directions, misclosures);
  return fit.labels.map((satellite, i) => {
    // Leaving a satellite out moves the fix by its column of the gain times its estimated bias, w σ.
    const shift = submatrix(gain, undefined, [i]);
    for (const axis of POSITION_AXES) shift.data[axis] /= sensitivities[i];
    return {
      satellite,
      separations: addTo(clone(separations), multiply(shift, rowRange(w, i, i + 1)), -1),
      covariance: addTo(symmetricProduct(shift, shift), covariance),
      misfit: () => ({ statistic: firstRunSquares(misclosures) - w.data[i * w.cols] ** 2, dof: fit.redundancy - 1 }),
    };
  });
}
