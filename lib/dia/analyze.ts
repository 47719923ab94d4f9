import * as v from "valibot";
import { fields, validate } from "../check/schema.ts";
import { adjust } from "./adjust.ts";
import { type Analysis, analyzeFit } from "./analysis.ts";
import type { IdentifyOptions } from "./identification.ts";
import type { Model } from "./model.ts";
import { identifyEntries } from "./sampling.ts";
import { analyzeWithUnknownVariance } from "./unknown_variance.ts";

/** How `analyze` tests. */
export interface AnalyzeOptions extends IdentifyOptions {
  /** The covariances are known only up to one factor. It is estimated, and the tests are Pope's τ and F. */
  readonly estimateVariance?: boolean;
}

const optionsSchema = fields({ ...identifyEntries, estimateVariance: v.optional(v.boolean()) });

/**
 * Adjusts a model and runs every test on it.
 *
 * @example
 * ```ts
 * import { analyze } from "navfault";
 *
 * // Six readings of one distance, with a σ that nobody knows.
 * const l = [10.01, 9.98, 10.02, 10, 9.99, 10.9];
 * const model = { A: l.map(() => [1]), D: l.map((_, i) => l.map((_, j) => i === j ? 1 : 0)), l };
 * console.log(analyze(model).identification.status); // ok
 * console.log(analyze(model, { estimateVariance: true }).identification.members); // ["l6"]
 * ```
 */
export function analyze(model: Model, options: AnalyzeOptions = {}): Analysis {
  const fit = adjust(model);
  const { estimateVariance, ...search } = validate(optionsSchema, options, "the options");
  return estimateVariance ? analyzeWithUnknownVariance(model, fit, search) : analyzeFit(fit, search);
}
