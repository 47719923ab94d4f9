import { type Risk, type Threshold, type Thresholds, thresholdsFor } from "../dia/risk.ts";
import { IntegrityRisk } from "./hypotheses.ts";

/** What the user has chosen. */
interface Choices {
  readonly maxFaults: number;
  /** Whether the failure of a whole system is one of the hypotheses. */
  readonly systemFaults: boolean;
  /** A further fault is not covered if that makes the horizontal bound more than so many times wider. */
  readonly maxWidening: number;
  /** How long a satellite that is out of sight is remembered. */
  readonly memoryS: number;
}

/** How the epochs of a recording are tested. */
export interface TestRules extends Choices {
  readonly integrity: IntegrityRisk;
  /** A sub-filter does not use measurements that this refutes. */
  readonly gate: IntegrityRisk;
  /** The difference in χ² at which one explanation is `odds` times as likely as another. */
  readonly margin: number;
  readonly thresholds: Thresholds;
  /** Whether the global test accepts. */
  passes(test: { readonly statistic: number; readonly dof: number }): boolean;
  /** For each of `count` w-tests that share one false-alarm rate. */
  eachOf(count: number): Threshold;
}

/** A gate that closed more often would pick a sound filter's measurements by its own error, and spoil its covariance. */
const LARGEST_GATE_RISK = 1e-5;

export function testRules(
  { risk, odds, integrityRisk, ...choices }: Choices & { risk: Required<Risk>; odds: number; integrityRisk: number },
): TestRules {
  const shared: Threshold[] = [];
  const thresholds = thresholdsFor(risk);
  return {
    ...choices,
    integrity: new IntegrityRisk(integrityRisk),
    gate: new IntegrityRisk(Math.min(integrityRisk, LARGEST_GATE_RISK)),
    margin: 2 * Math.log(odds),
    thresholds,
    passes: ({ statistic, dof }) => dof === 0 || statistic <= thresholds(dof).critical,
    eachOf: (count) => shared[count] ??= thresholdsFor({ ...risk, alpha: risk.alpha / Math.max(count, 1) })(1),
  };
}
