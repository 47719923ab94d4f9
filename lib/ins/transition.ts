// Φ = exp(F dt) applied without being formed, using where `errorDynamics` leaves zeros. Errors flow from the biases to
// attitude, velocity and position, and integrating each from the mid-step value of the one before makes that chain
// second-order accurate at the cost of a first-order step. The tests hold this to the dense matrix exponential.
import type { Matrix } from "../numeric/matrix.ts";
import { CLOCK, GYRO_BIAS, STATE_COUNT as N } from "./states.ts";

/** Applies Φ in place to `count` vectors in `x`. Entry j of vector k is at `first + k * apart + j * stride`. */
function advance(
  f: Float64Array,
  dt: number,
  x: Float64Array,
  first: number,
  count: number,
  apart: number,
  stride: number,
): void {
  const rr00 = f[0], rr01 = f[1], rr02 = f[2], rr11 = f[18], rr12 = f[19];
  const vv00 = f[54], vv01 = f[55], vv02 = f[56], vv10 = f[71], vv11 = f[72], vv12 = f[73], vv20 = f[88], vv21 = f[89];
  const gradient = f[87], forceU = f[58], forceN = f[91], forceE = f[76];
  const av01 = f[106], av10 = f[122], av20 = f[139], turnU = f[109], turnN = f[142], turnE = f[127];
  const c00 = f[63], c01 = f[64], c02 = f[65], c10 = f[80], c11 = f[81], c12 = f[82];
  const c20 = f[97], c21 = f[98], c22 = f[99];
  for (let at = first, left = count; left > 0; at += apart, left--) {
    const rE = x[at], rN = x[at + stride], rU = x[at + 2 * stride];
    const vE = x[at + 3 * stride], vN = x[at + 4 * stride], vU = x[at + 5 * stride];
    const aE = x[at + 6 * stride], aN = x[at + 7 * stride], aU = x[at + 8 * stride];
    const gX = x[at + 9 * stride], gY = x[at + 10 * stride], gZ = x[at + 11 * stride];
    const bX = x[at + 12 * stride], bY = x[at + 13 * stride], bZ = x[at + 14 * stride];

    const daE = dt * (c00 * gX + c01 * gY + c02 * gZ + av01 * vN + turnU * aN - turnN * aU);
    const daN = dt * (c10 * gX + c11 * gY + c12 * gZ + av10 * vE - turnU * aE + turnE * aU);
    const daU = dt * (c20 * gX + c21 * gY + c22 * gZ + av20 * vE + turnN * aE - turnE * aN);
    const midE = aE + daE * 0.5, midN = aN + daN * 0.5, midU = aU + daU * 0.5;
    const dvE = dt *
      (c00 * bX + c01 * bY + c02 * bZ + forceU * midN - forceN * midU + vv00 * vE + vv01 * vN + vv02 * vU);
    const dvN = dt *
      (c10 * bX + c11 * bY + c12 * bZ - forceU * midE + forceE * midU + vv10 * vE + vv11 * vN + vv12 * vU);
    const dvU = dt *
      (c20 * bX + c21 * bY + c22 * bZ + forceN * midE - forceE * midN + vv20 * vE + vv21 * vN + gradient * rU);

    x[at] = rE + dt * (vE + dvE * 0.5 + rr00 * rE + rr01 * rN + rr02 * rU);
    x[at + stride] = rN + dt * (vN + dvN * 0.5 + rr11 * rN + rr12 * rU);
    x[at + 2 * stride] = rU + dt * (vU + dvU * 0.5);
    x[at + 3 * stride] = vE + dvE, x[at + 4 * stride] = vN + dvN, x[at + 5 * stride] = vU + dvU;
    x[at + 6 * stride] = aE + daE, x[at + 7 * stride] = aN + daN, x[at + 8 * stride] = aU + daU;
    x[at + 15 * stride] += dt * x[at + 16 * stride];
  }
}

/** X ← Φ X, for an X of 17 rows. */
export function applyTransition(F: Matrix, dt: number, X: Matrix): void {
  advance(F.data, dt, X.data, 0, X.cols, 1, X.cols);
}

/** P ← Φ P Φᵀ. Only ten rows of Φ differ from the identity's, and symmetry gives the rest. */
export function propagateCovariance(F: Matrix, dt: number, { data: p }: Matrix): void {
  advance(F.data, dt, p, 0, N, 1, N);
  advance(F.data, dt, p, 0, GYRO_BIAS, N, 1);
  advance(F.data, dt, p, CLOCK * N, 1, N, 1);
  for (let i = 1; i < N; i++) {
    for (let j = 0, end = Math.min(i, GYRO_BIAS); j < end; j++) p[i * N + j] = p[j * N + i];
    p[i * N + CLOCK] = p[CLOCK * N + i];
  }
}
