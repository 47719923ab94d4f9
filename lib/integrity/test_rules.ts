import { type Risk, type Threshold, type Thresholds, thresholdsFor } from "../dia/risk.ts";
import { IntegrityRisk } from "./hypotheses.ts";
import type { BankRules } from "./sub_filter_bank.ts";

/** How the epochs of a recording are tested. */
export interface TestRules extends BankRules {
  /** The difference in χ² at which one explanation is `odds` times as likely as another. */
  readonly margin: number;
  /** A further fault is not covered if that makes the horizontal bound more than so many times wider. */
  readonly maxWidening: number;
  readonly thresholds: Thresholds;
  /** For each of `count` w-tests that share one false-alarm rate. */
  eachOf(count: number): Threshold;
}

export function testRules(
  { risk, odds, integrityRisk, ...rest }:
    & Omit<BankRules, "integrity">
    & { risk: Required<Risk>; odds: number; integrityRisk: number; maxWidening: number },
): TestRules {
  const shared: Threshold[] = [];
  return {
    ...rest,
    integrity: new IntegrityRisk(integrityRisk),
    margin: 2 * Math.log(odds),
    thresholds: thresholdsFor(risk),
    eachOf: (count) => shared[count] ??= thresholdsFor({ ...risk, alpha: risk.alpha / Math.max(count, 1) })(1),
  };
}
