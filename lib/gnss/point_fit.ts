// Weighted least squares for position and clock from one epoch. It runs on every epoch of day-long files, so it works
// on plain arrays and 4 × 4 normal equations. The tests hold it to `adjustLinear`.
import type { LinearArrays } from "../dia/linear_form.ts";
import type { Label } from "../dia/model.ts";
import { diagonal, fromRows } from "../numeric/matrix.ts";
import { add, norm, rotateBack, type Vector3 } from "../numeric/vector3.ts";
import { type Reception, sight, type Sighting } from "./corrections.ts";
import { enuAxes, toGeodetic } from "../earth/wgs84.ts";

export const UNKNOWNS = 4;

export interface PointFit {
  readonly used: readonly Sighting[];
  /** East, north, up and clock, from where the sightings were made. */
  readonly shift: readonly number[];
  /** Of those four, row by row. */
  readonly covariance: readonly number[];
  /** Positive where a pseudorange is too long. */
  readonly residualsM: readonly number[];
  /** Of the global test. */
  readonly statistic: number;
}

const SINGULAR = 1e-12;

/** Inverts a positive definite 4 × 4 matrix in place, or returns false. */
function invert(n: number[]): boolean {
  const smallest = SINGULAR * n[15];
  for (let p = 0; p < UNKNOWNS; p++) {
    const pivot = n[5 * p];
    if (!(pivot > smallest)) return false;
    n[5 * p] = 1;
    for (let j = 0; j < UNKNOWNS; j++) n[4 * p + j] /= pivot;
    for (let i = 0; i < UNKNOWNS; i++) {
      if (i === p) continue;
      const factor = n[4 * i + p];
      n[4 * i + p] = 0;
      for (let j = 0; j < UNKNOWNS; j++) n[4 * i + j] -= factor * n[4 * p + j];
    }
  }
  return true;
}

/** One linear step, after taking `biasesM` off the pseudoranges. Null if the satellites do not determine a position. */
export function fitPoint(used: readonly Sighting[], biasesM?: ReadonlyMap<Label, number>): PointFit | null {
  if (used.length < UNKNOWNS) return null;
  // A clock offset of kilometres would cost the residuals digits.
  const offsetM = used[0].pseudorangeM - used[0].rangeM;
  const residualsM: number[] = [];
  let ee = 0, en = 0, eu = 0, ec = 0, nn = 0, nu = 0, nc = 0, uu = 0, uc = 0, cc = 0, ez = 0, nz = 0, uz = 0, cz = 0;
  for (const { label, towards, pseudorangeM, rangeM, sigmaM } of used) {
    const e = -towards[0], n = -towards[1], u = -towards[2], w = 1 / (sigmaM * sigmaM);
    const z = pseudorangeM - rangeM - offsetM - (biasesM?.get(label) ?? 0);
    residualsM.push(z);
    ee += w * e * e, en += w * e * n, eu += w * e * u, ec += w * e;
    nn += w * n * n, nu += w * n * u, nc += w * n, uu += w * u * u, uc += w * u, cc += w;
    ez += w * e * z, nz += w * n * z, uz += w * u * z, cz += w * z;
  }
  const q = [ee, en, eu, ec, en, nn, nu, nc, eu, nu, uu, uc, ec, nc, uc, cc];
  if (!invert(q)) return null;
  const shift: number[] = [];
  for (let at = 0; at < 16; at += 4) shift.push(q[at] * ez + q[at + 1] * nz + q[at + 2] * uz + q[at + 3] * cz);
  let statistic = 0;
  for (let i = 0; i < used.length; i++) {
    const { towards, sigmaM } = used[i];
    const residual = residualsM[i] += towards[0] * shift[0] + towards[1] * shift[1] + towards[2] * shift[2] - shift[3];
    statistic += residual * residual / (sigmaM * sigmaM);
  }
  shift[3] += offsetM;
  return { used, shift, covariance: q, residualsM, statistic };
}

/** How far unknown `k` moves for each metre of bias in a used satellite. */
export function gainOf({ covariance: q }: PointFit, { towards, sigmaM }: Sighting, k: number): number {
  return (q[4 * k + 3] - q[4 * k] * towards[0] - q[4 * k + 1] * towards[1] - q[4 * k + 2] * towards[2]) /
    (sigmaM * sigmaM);
}

/** The entry of W = P Q_v P for two used satellites. On the diagonal it is 1/σ² of the estimated bias. */
export function testWeight(fit: PointFit, a: Sighting, b: Sighting): number {
  const [e, n, u] = a.towards;
  const taken = gainOf(fit, b, 3) - e * gainOf(fit, b, 0) - n * gainOf(fit, b, 1) - u * gainOf(fit, b, 2);
  return ((a === b ? 1 : 0) - taken) / (a.sigmaM * a.sigmaM);
}

/** The same problem as a general linear model. */
export function pointModel(sightings: readonly Sighting[]): LinearArrays {
  const offsetM = sightings[0].pseudorangeM - sightings[0].rangeM;
  return {
    A: fromRows(sightings.map(({ towards: [e, n, u] }) => [-e, -n, -u, 1])),
    D: diagonal(sightings.map(({ sigmaM }) => sigmaM * sigmaM)),
    l: Float64Array.from(sightings, ({ pseudorangeM, rangeM }) => pseudorangeM - rangeM - offsetM),
    labels: sightings.map(({ label }) => label),
  };
}

export function without(sightings: readonly Sighting[], labels: readonly Label[]): readonly Sighting[] {
  return labels.length === 0 ? sightings : sightings.filter(({ label }) => !labels.includes(label));
}

/** A converged position. */
export interface Fix {
  readonly positionM: Vector3;
  /** Everything above the mask, whether used or not, as seen from within metres of the position. */
  readonly sightings: readonly Sighting[];
  readonly fit: PointFit;
}

/** Over this distance, the troposphere's correction changes by millimetres and the geometry by less. */
export const NEAR_M = 10;
const MOST_PASSES = 12;

/** Iterates from `startM` without the satellites `leftOut`. Null if that leads nowhere. */
export function solvePoint(reception: Reception, startM: Vector3, leftOut: readonly Label[] = []): Fix | null {
  let positionM = startM;
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const sightings = sight(reception, positionM), fit = fitPoint(without(sightings, leftOut));
    if (!fit) return null;
    const step: Vector3 = [fit.shift[0], fit.shift[1], fit.shift[2]];
    positionM = add(positionM, rotateBack(enuAxes(toGeodetic(positionM)), step));
    // A faulty satellite right at the mask can come and go for ever.
    if (norm(step) < (pass < MOST_PASSES ? NEAR_M : 1000 * NEAR_M)) return { positionM, sightings, fit };
  }
  return null;
}
