// The sky of ARAIM's worked example: five satellites of each of two systems, and a clock for each system.
import type { LinearModel } from "navfault";
import example from "../fixtures/araim_example.json" with { type: "json" };
import { diagonal, toRows } from "../../lib/numeric/matrix.ts";

export function twoSystems(version = 0): Required<LinearModel> {
  const { A, labels, versions } = example;
  return { A, labels, D: toRows(diagonal(versions[version].integrityVariancesM2)), l: labels.map(() => 0) };
}

/** The model with some rows struck out. */
export function without({ A, D, l, labels }: Required<LinearModel>, members: readonly string[]): Required<LinearModel> {
  const kept = <T>(values: readonly T[]): T[] => values.filter((_, i) => !members.includes(labels[i]));
  return { A: kept(A), D: kept(D).map(kept), l: kept(l), labels: kept(labels) };
}
