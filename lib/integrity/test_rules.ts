import { type Risk, type Threshold, type Thresholds, thresholdsFor } from "../dia/risk.ts";

/** How the epochs of a recording are tested. */
export interface TestRules {
  readonly maxFaults: number;
  readonly odds: number;
  readonly thresholds: Thresholds;
  /** For each of `count` w-tests that share one false-alarm rate. */
  eachOf(count: number): Threshold;
}

export function testRules(risk: Required<Risk>, maxFaults: number, odds: number): TestRules {
  const shared: Threshold[] = [];
  return {
    maxFaults,
    odds,
    thresholds: thresholdsFor(risk),
    eachOf: (count) => shared[count] ??= thresholdsFor({ ...risk, alpha: risk.alpha / Math.max(count, 1) })(1),
  };
}
