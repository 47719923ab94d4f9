import { InputError } from "../check/errors.ts";
import type { Adjustment } from "./adjustment.ts";
import { globalTest, type SetTest, setTests, type WTest, wTests } from "./detection.ts";
import { checkSetCount } from "./fault_sets.ts";
import { checkedIdentifyOptions, type Identification, identify, type IdentifyOptions } from "./identification.ts";
import { correlationMatrix } from "./separability.ts";

/** Every test of one model: what `navfault analyze --json` prints. */
export interface Analysis {
  /** Before any adaptation. */
  readonly estimate: number[];
  readonly covariance: number[][];
  /** Above 0 the model is a free network, and every estimate is the one of least length. */
  readonly datumDefect: number;
  /** Only with `estimateVariance`: vᵀPv over the redundancy, or null if there is none. */
  readonly varianceFactor?: number | null;
  readonly global: ReturnType<typeof globalTest>;
  /** With `estimateVariance`, each also has Pope's τ and the critical value of |τ|. */
  readonly observations: (WTest & { readonly tau?: number | null; readonly tauCritical?: number | null })[];
  /** In the order of `observations`. */
  readonly correlation: (number | null)[][];
  /** Every set of two up to `maxFaults` elements, the smaller sets first. */
  readonly sets: SetTest[];
  /** With `estimateVariance`, it also has the variance factor without its members. */
  readonly identification: Identification & { readonly varianceFactor?: number | null };
}

/** Every test of a fit whose covariances are known. */
export function analyzeFit(fit: Adjustment, options: IdentifyOptions = {}): Analysis {
  const { among, risk, maxFaults } = checkedIdentifyOptions(options);
  const count = (among ?? fit.labels).length;
  checkSetCount(count, 2, maxFaults);
  const identification = identify(fit, options);
  const sizes = Array.from({ length: Math.min(maxFaults, count) - 1 }, (_, i) => i + 2);
  const { estimate, covariance, datumDefect } = fit;
  if (![estimate, ...covariance, ...identification.covariance].every((values) => values.every(Number.isFinite))) {
    throw new InputError("the estimate or its covariance is beyond 1e308; give the parameters larger units");
  }
  return {
    estimate,
    covariance,
    datumDefect,
    global: globalTest(fit, risk),
    observations: wTests(fit, { among, risk }),
    correlation: correlationMatrix(fit, among),
    sets: sizes.flatMap((size) => setTests(fit, size, { among, risk })),
    identification,
  };
}
