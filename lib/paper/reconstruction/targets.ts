// What the reconstruction aims at: nine correlations, and what the paper reports of its one epoch.
import type { Adjustment } from "../../dia/adjustment.ts";
import { faultVector, indicesOfLabels, type Label } from "../../dia/model.ts";
import { threshold } from "../../dia/risk.ts";
import { canonicalCorrelations } from "../../dia/separability.ts";
import { Subspace } from "../../dia/subspace.ts";
import { faultShift } from "../../dia/test_space.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import { PUBLISHED } from "../published.ts";

/** Each fitted correlation less the cosine of its published angle. */
export function correlationMisfits(fit: Adjustment): number[] {
  return PUBLISHED.correlations.filter(({ fitted }) => fitted).map(({ first, second, angleDeg }) =>
    canonicalCorrelations(fit, first, second).correlations[0] - Math.cos(angleDeg * RADIANS_PER_DEGREE)
  );
}

/**
 * By how much each comparison that the paper reports holds, in groups: positive if it does. The ledger words them as its
 * `selected` claims. Tests are compared as √T, in units of the noise. `misclosure` puts other noise in the fault-free epoch's place.
 */
export function statementMargins(fit: Adjustment, misclosure: Float64Array = fit.space.misclosure): number[][] {
  const { faultM, pairStatistic } = PUBLISHED;
  /** √T of any set, with the paper's fault in the direction `sign` on each of `faulty`. */
  const tests = (sign: number, ...faulty: Label[]) => {
    const biases = faultVector(fit.labels, Object.fromEntries(faulty.map((label) => [label, sign * faultM])));
    const space = { ...fit.space, misclosure: faultShift(fit.space, biases).map((shift, k) => shift + misclosure[k]) };
    return (...members: Label[]) => Math.sqrt(Subspace.of(space, indicesOfLabels(fit.labels, members)).statistic);
  };
  const rho = (a: Label, b: Label) => canonicalCorrelations(fit, [a], [b]).correlations[0];
  const [single, double] = [1, 2].map((dof) => Math.sqrt(threshold(dof).critical));
  const healthy = ["SV3", "SV4", "SV5"], satellites = ["SV1", "SV2", ...healthy], axes = ["X", "Y", "Z"];
  const own = (sign: number, label: Label) => tests(sign, label)(label);
  const leads = (sign: number, label: Label, among: Label[]) =>
    among.filter((other) => other !== label).map((other) => own(sign, label) - tests(sign, label)(other));
  const within = (root: number, target: number, tolerance: number) => [
    root - Math.sqrt(target - tolerance),
    Math.sqrt(target + tolerance) - root,
  ];

  const clean = tests(0), plus = tests(1, "SV1", "SV2"), minus = tests(-1, "SV1", "SV2");
  const statesPlus = tests(1, "X", "Y"), statesMinus = tests(-1, "X", "Y");
  return [
    [
      own(1, "SV1") - single,
      clean("SV3") - tests(1, "SV1")("SV3"),
      ...satellites.slice(1).map((other) => 0.2 - rho("SV1", other)),
    ],
    [single - own(1, "SV2"), ...leads(1, "SV2", satellites)],
    [own(-1, "SV1") - single, own(1, "SV1") - own(-1, "SV1"), own(-1, "SV2") - single],
    [
      ...([[1, "X"], [1, "Y"], [-1, "X"]] as const).flatMap((
        [sign, axis],
      ) => [own(sign, axis) - single, ...leads(sign, axis, axes)]),
      rho("X", "Y") - Math.max(rho("X", "Z"), rho("Y", "Z")),
    ],
    [
      ...within(clean("SV1", "SV2"), pairStatistic.faultFree, 0.5),
      ...within(plus("SV1", "SV2"), pairStatistic.faulty, 2),
    ],
    [
      ...healthy.flatMap((other) => [plus("SV1", other) - double, double - plus("SV2", other)]),
      clean("SV3", "SV4") - plus("SV3", "SV4"),
    ],
    [minus("SV1", "SV2") - plus("SV1", "SV2"), ...healthy.map((other) => plus("SV1", other) - minus("SV1", other))],
    [["X", "Y"], ["X", "Z"], ["Y", "Z"]].flatMap((
      pair,
    ) => [statesPlus(...pair) - double, statesMinus(...pair) - statesPlus(...pair)]),
  ];
}
