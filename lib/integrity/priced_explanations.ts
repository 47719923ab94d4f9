// Identification with a memory. Each explanation of an epoch pays for every fault that it assumes, and the one whose
// price and remaining misfit add up to least wins. A new fault costs the critical value of its w-test, so for a single
// fault this is that test. A fault that was there an epoch ago costs less, which makes it evidence against its rivals.
import { Subspace } from "../dia/subspace.ts";
import type { TestSpace } from "../dia/test_space.ts";
import { innerProduct } from "../numeric/matrix.ts";
import type { TestRules } from "./test_rules.ts";

/** Predicted states that fail together, such as the three of position. */
export interface StateGroup {
  readonly indices: readonly number[];
  readonly price: number;
}

export interface Explanation {
  readonly measurements: readonly number[];
  readonly group?: StateGroup;
}

export interface Choice extends Explanation {
  /** Whether what is left of the global test accepts. */
  readonly resolved: boolean;
  /** Within the odds of the winner, the best first. They neither contain it nor are part of it. */
  readonly rivals: readonly Explanation[];
}

/** The difference in χ² at which one explanation is `odds` times as likely as another. */
export function margin({ odds }: TestRules): number {
  return 2 * Math.log(odds);
}

function contains(a: Explanation, b: Explanation): boolean {
  return (!b.group || b.group === a.group) && b.measurements.every((index) => a.measurements.includes(index));
}

/** Chooses among at most one of the `groups` with up to `maxFaults` of the measurements, which cost `prices`. */
export function choose(
  space: TestSpace,
  prices: readonly number[],
  groups: readonly StateGroup[],
  rules: TestRules,
): Choice {
  const total = innerProduct(space.misclosure, space.misclosure), within = margin(rules);
  const leaders: (Explanation & { score: number; misfit: number; dof: number })[] = [];
  let least = Infinity;
  for (const group of [undefined, ...groups]) {
    const span = Subspace.of(space, group?.indices ?? [], rules.maxFaults);
    const extend = (measurements: number[], price: number): void => {
      if (price > least + within) return;
      const misfit = total - span.statistic, score = misfit + price, rank = span.rank;
      if (score <= least + within) leaders.push({ measurements, group, score, misfit, dof: prices.length - rank });
      least = Math.min(least, score);
      if (measurements.length === rules.maxFaults) return;
      for (let i = (measurements.at(-1) ?? -1) + 1; i < prices.length; i++) {
        if (span.push(i) > 0) extend([...measurements, i], price + prices[i]);
        span.rank = rank;
      }
    };
    extend([], group?.price ?? 0);
  }
  const [best, ...others] = leaders.filter(({ score }) => score <= least + within).sort((a, b) => a.score - b.score);
  // Subtracting T from the total leaves this much round-off after a huge fault.
  const misfit = best.misfit - 1e-13 * total;
  return {
    measurements: best.measurements,
    group: best.group,
    resolved: best.dof === 0 || misfit <= rules.thresholds(best.dof).critical,
    rivals: others.filter((other) => !contains(other, best) && !contains(best, other)),
  };
}
