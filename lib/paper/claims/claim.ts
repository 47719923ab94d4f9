import { formatNumber } from "../../charts/text.ts";
import type { Faults, Label } from "../../dia/model.ts";
import type { Experiment } from "../experiment.ts";

/** One test's value under each draw of the noise. Draw 0 is the epoch that the figures show. */
export interface Test {
  readonly name: string;
  readonly values: Float64Array;
}

/** What a claim is checked against. Asking for a test that does not exist makes the claim untestable. */
export interface Evidence {
  readonly experiment: Experiment;
  /** The critical values of w² and of a pair's T. */
  readonly single: number;
  readonly double: number;
  test(members: readonly Label[], faults?: Faults): Test;
  /** The largest canonical correlation of two sets: |ρ| for two single tests. */
  correlation(first: readonly Label[], second: readonly Label[]): number;
}

/** What was computed, and whether the claim holds: outright, or draw by draw if it depends on the noise. */
export interface Finding {
  readonly computed: string;
  readonly holds: boolean | ((draw: number) => boolean);
}

/**
 * - `fitted`: the scenario's parameters were fitted to it.
 * - `selected`: the seed and epoch were selected for it.
 * - `no`: neither, though it may follow from those that were.
 */
export type Target = "fitted" | "selected" | "no";

/** Something that the paper says, and that can be checked. */
export interface Claim {
  readonly id: string;
  readonly section: string;
  /** In our words, with the reading that we check where the paper's is loose. ±b stands for the fault's size. */
  readonly statement: string;
  readonly published: string;
  readonly target: Target;
  /** It does not rest on the authors' sky or noise, which we lack. Only such a claim can be shown to fail. */
  readonly general?: true;
  check(evidence: Evidence): Finding;
}

/** "SV1 25.1; SV2 0.4". */
export function shown(tests: readonly Test[]): string {
  return tests.map(({ name, values }) => `${name}\u00a0${formatNumber(values[0], 1)}`).join("; ");
}

/** "SV3 1.2 → 0.4". */
export function changes(before: readonly Test[], after: readonly Test[]): string {
  const value = ({ values }: Test) => formatNumber(values[0], 1);
  return before.map((test, k) => [test.name, value(test), "→", value(after[k])].join("\u00a0")).join("; ");
}

export function allAbove(tests: readonly Test[], critical: number): Finding {
  return { computed: shown(tests), holds: (i) => tests.every(({ values }) => values[i] > critical) };
}

export function allBelow(tests: readonly Test[], critical: number): Finding {
  return { computed: shown(tests), holds: (i) => tests.every(({ values }) => values[i] <= critical) };
}

/** Every test is higher (`sign` 1) or lower (−1) after than before. */
export function allMove(sign: 1 | -1, before: readonly Test[], after: readonly Test[]): Finding {
  return {
    computed: changes(before, after),
    holds: (i) => before.every(({ values }, k) => sign * (after[k].values[i] - values[i]) > 0),
  };
}

export function isLargest(test: Test, tests: readonly Test[], draw: number): boolean {
  return tests.every(({ values }) => values[draw] <= test.values[draw]);
}

/** The test, and the highest of the others. */
export function shownWithRival(test: Test, tests: readonly Test[]): string {
  const [rival] = tests.filter((other) => other !== test).sort((a, b) => b.values[0] - a.values[0]);
  return shown([test, rival]);
}

/** The test called `name` is the largest of `tests`, and above `critical`. */
export function identified(
  name: string,
  tests: readonly Test[],
  critical: number,
): Finding & { holds(draw: number): boolean } {
  const test = tests.find((test) => test.name === name)!;
  return {
    computed: shownWithRival(test, tests),
    holds: (i) => test.values[i] > critical && isLargest(test, tests, i),
  };
}
