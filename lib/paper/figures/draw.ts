import { chart } from "../../charts/chart.ts";
import type { Chart } from "../../charts/compose.ts";
import type { Experiment } from "../experiment.ts";
import { figureOptions } from "./figures.ts";
import {
  barFigureLayout,
  type BarFigureOptions,
  correlationFigureLayout,
  type CorrelationFigureOptions,
} from "./test_values.ts";
import { arrowFigureLayout, type ArrowFigureOptions } from "./test_vectors.ts";

/**
 * One of the paper's Figures 1 to 12, computed from an experiment.
 *
 * @example
 * ```ts
 * import { paperScenario } from "navfault";
 * import { paperFigure, runExperiment } from "navfault/paper";
 *
 * const { svg } = paperFigure(runExperiment(paperScenario(), { faultM: 20 }), 3);
 * ```
 */
export function paperFigure(experiment: Experiment, number: number, { width }: { width?: number } = {}): Chart {
  return chart({ ...figureOptions(experiment, number), width });
}

/**
 * Test values without and with faults, as in Figures 3, 4, 5, 7 and 8.
 *
 * @example
 * ```ts
 * import { paperScenario, setTests } from "navfault";
 * import { barFigure, runExperiment } from "navfault/paper";
 *
 * barFigure(runExperiment(paperScenario()), {
 *   cases: [{ SV3: 30 }, { Z: 30 }],
 *   tests: (fit) => setTests(fit, 1, { among: ["SV3", "SV4", "Z", "clock"] }),
 * });
 * ```
 */
export function barFigure(experiment: Experiment, figure: BarFigureOptions): Chart {
  return chart(barFigureLayout(experiment, figure));
}

/** The correlations of each test with the others, as in Figure 6. */
export function correlationFigure(figure: CorrelationFigureOptions): Chart {
  return chart(correlationFigureLayout(figure));
}

/** Tests as arrows, without and with faults, as in Figures 9 to 12. */
export function arrowFigure(experiment: Experiment, figure: ArrowFigureOptions): Chart {
  return chart(arrowFigureLayout(experiment, figure));
}
