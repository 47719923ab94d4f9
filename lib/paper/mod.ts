/**
 * The figures, tables and claims of Almagbile et al. (2023), computed from any scenario.
 *
 * @module
 */
export { claimsLedger, type LedgerEntry, type LedgerOptions } from "./claims/ledger.ts";
export { type Experiment, type ExperimentOptions, runExperiment } from "./experiment.ts";
export { arrowFigure, barFigure, correlationFigure, paperFigure } from "./figures/draw.ts";
export {
  type BarFigureOptions,
  type CorrelationFigureOptions,
  type FaultBarOptions,
  faultBars,
  type FigureTests,
} from "./figures/test_values.ts";
export type { ArrowFigureOptions } from "./figures/test_vectors.ts";
export { type Finding, paperFindings } from "./findings.ts";
export { freshFits } from "./fresh_noise.ts";
export { correlationTable, type CorrelationTableOptions, paperTable } from "./tables.ts";
