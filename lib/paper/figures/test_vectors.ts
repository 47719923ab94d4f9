// Figures 9–12: tests as arrows.
import { angleDials } from "../../charts/angle_dials.ts";
import type { ChartOptions, Panel } from "../../charts/compose.ts";
import { formatNumber } from "../../charts/text.ts";
import { COLORS } from "../../charts/theme.ts";
import { type Arrow, HEALTHY_COLORS, vectorDiagram } from "../../charts/vector_diagram.ts";
import { listed } from "../../check/words.ts";
import { adjust } from "../../dia/adjust.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { type Faults, type Label, withFaults } from "../../dia/model.ts";
import { threshold } from "../../dia/risk.ts";
import { correlation, testVector } from "../../dia/separability.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import type { Experiment } from "../experiment.ts";
import { describeFaults, kindOf, numbered, pairsOf, setName } from "../wording.ts";
import { type FigureTests, trialOf } from "./test_values.ts";

/** What `arrowFigure` shows. */
export interface ArrowFigureOptions {
  /** Stands before the title, as "Figure 9." */
  readonly number?: number;
  readonly faults: Faults;
  /** Each is drawn as its `testVector`, without and with the faults. */
  readonly tests: FigureTests;
}

function describe({ label, length, angleRad }: Arrow): string {
  if (length === null) return `${label} is untestable`;
  const angle = angleRad === null ? "" : ` at ${formatNumber(angleRad / RADIANS_PER_DEGREE, 0)}°`;
  return `${label} has length ${formatNumber(length, 1)}${angle}`;
}

function dialsOf(fit: Adjustment, labels: readonly Label[], colors: readonly string[]): Panel {
  const pairs = pairsOf(labels).map(([first, second]) => ({
    first,
    second,
    correlation: correlation(fit, first, second),
    colors: [colors[labels.indexOf(first)], colors[labels.indexOf(second)]] as const,
  }));
  return angleDials(pairs, { title: "The angle between each two tests, acos |ρ|" });
}

export function arrowFigureLayout(experiment: Experiment, { number, faults, tests }: ArrowFigureOptions): ChartOptions {
  const { epoch, fit, risk } = experiment;
  const { before, size } = trialOf(experiment, faults, tests);
  const sets = before.map(({ members }) => members);
  const healthy = sets.filter((members) => !members.every((label) => Object.hasOwn(faults, label)));
  const colors = sets.map((set) => HEALTHY_COLORS[healthy.indexOf(set) % HEALTHY_COLORS.length] ?? COLORS.fault);
  const arrowsOf = (each: Adjustment): Arrow[] =>
    sets.map((members, i) => {
      const { length = null, angleDeg = null } = testVector(each, members, faults) ?? {};
      const angleRad = angleDeg === null ? null : angleDeg * RADIANS_PER_DEGREE;
      return { label: setName(members), length, angleRad, color: colors[i] };
    });
  const after = arrowsOf(adjust(withFaults(epoch, faults)));

  const critical = before.find(({ dof }) => dof === size)?.critical ?? threshold(size, risk).critical;
  const style = {
    crop: true,
    threshold: Math.sqrt(critical),
    thresholdName: `threshold, √${formatNumber(critical, 2)}`,
  };
  const reduced = before.filter(({ dof }) => size > 1 && dof === 1);
  const note = reduced.length === 0 ? "" : ` The tests of ${listed(reduced.map(({ members }) => setName(members)))} ` +
    `have one degree of freedom, so their own threshold is √${formatNumber(reduced[0].critical!, 2)}.`;
  const subject = `${["single", "pairs of"][size - 1] ?? "sets of"} ${kindOf(sets.flat())}s`;
  return {
    title: numbered("Figure", number, `Test vectors of ${subject}`),
    caption: `Each arrow is the whitened innovation projected onto one test. Its length, printed beside it, is ` +
      `${size === 1 ? "|w|" : "√T"}; its angle is the one it makes with the direction in which the fault pushes the ` +
      `data. An arrow that crosses the dashed circle rejects. Arrows that coincide are set side by side. ` +
      `Each panel has its own scale.${note}`,
    description: `Arrow diagrams. With ${describeFaults(faults)}, ${listed(after.map(describe))}.`,
    columns: [2, 1],
    panels: [
      vectorDiagram(arrowsOf(fit), { ...style, title: "Without fault" }),
      vectorDiagram(after, { ...style, title: `With ${describeFaults(faults)}` }),
      ...size === 1 && sets.length > 1 ? [dialsOf(fit, sets.flat(), colors)] : [],
    ],
  };
}
