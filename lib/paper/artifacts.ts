import type { KalmanEpoch } from "../dia/model.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { claimsLedger, type LedgerEntry } from "./claims/ledger.ts";
import { runExperiment } from "./experiment.ts";
import { paperFigure } from "./figures/draw.ts";
import { FIGURE_COUNT } from "./figures/figures.ts";
import { type Finding, paperFindings } from "./findings.ts";
import { paperTable, TABLE_COUNT } from "./tables.ts";

/** What `reproduce` writes besides the notebooks' pages. Each `file` is relative to its folder. */
export interface PaperArtifacts {
  readonly figures: {
    number: number;
    file: string;
    title: string;
    caption: string;
    description: string;
    svg: string;
  }[];
  readonly tables: { number: number; file: string; title: string; html: string; csv: string }[];
  readonly claims: LedgerEntry[];
  readonly findings: Finding[];
  /** The epoch behind the figures, as a model file. */
  readonly epoch: Required<KalmanEpoch> & { version: 1 };
}

/** The paper's figures, tables and claims for a scenario. Fewer `draws` of the noise make it quicker and rougher. */
export function paperArtifacts(scenario: Scenario, draws?: number): PaperArtifacts {
  const experiment = runExperiment(scenario, { keepLabels: true });
  const numbers = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
  const claims = claimsLedger(experiment, draws ? { draws } : {});
  return {
    figures: numbers(FIGURE_COUNT).map((number) => {
      const { title, caption, description, svg } = paperFigure(experiment, number);
      return {
        number,
        file: `figures/figure-${String(number).padStart(2, "0")}.svg`,
        title,
        caption,
        description,
        svg,
      };
    }),
    tables: numbers(TABLE_COUNT).map((number) => {
      const { title, html, csv } = paperTable(experiment, number);
      return { number, file: `tables/table-${number}.csv`, title, html, csv };
    }),
    claims,
    findings: paperFindings(experiment, claims, draws),
    epoch: { version: 1, ...experiment.epoch },
  };
}
