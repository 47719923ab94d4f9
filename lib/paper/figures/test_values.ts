// Figures 3–8: test values before and after a fault, and the correlations behind them.
import { bars } from "../../charts/bars.ts";
import type { ChartOptions, Panel } from "../../charts/compose.ts";
import { formatNumber } from "../../charts/text.ts";
import { COLORS } from "../../charts/theme.ts";
import { InputError } from "../../check/errors.ts";
import { counted, listed } from "../../check/words.ts";
import { adjust } from "../../dia/adjust.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { type SetTest, setTests } from "../../dia/detection.ts";
import { type Faults, type Label, withFaults } from "../../dia/model.ts";
import { threshold } from "../../dia/risk.ts";
import { correlation } from "../../dia/separability.ts";
import type { Experiment } from "../experiment.ts";
import { describeFaults, kindOf, numbered, setName, signedMetres } from "../wording.ts";

/** Which tests a figure shows, such as `(fit) => setTests(fit, 2, { among: ["X", "Y", "Z"] })`. */
export type FigureTests = (fit: Adjustment) => readonly SetTest[];

/** Which tests {@link faultBars} draws, and how. */
export interface FaultBarOptions {
  /** The elements to test; the pseudoranges unless given. */
  among?: readonly Label[];
  /** Members in each test; as many as there are faults, unless given. */
  size?: number;
  /** The faults in words, unless given. */
  title?: string;
  /** Values that the axis must reach, so that panels can share a scale. */
  include?: readonly number[];
  height?: number;
}

/** The same tests on the same noise, without and with some faults. */
interface Trial {
  readonly faults: Faults;
  readonly before: readonly SetTest[];
  readonly after: readonly SetTest[];
  /** Members in each test. */
  readonly size: number;
}

export function trialOf({ epoch, fit }: Experiment, faults: Faults, tests: FigureTests): Trial {
  const before = tests(fit);
  if (before.length === 0) throw new InputError("the figure has no tests to show");
  return { faults, before, after: tests(adjust(withFaults(epoch, faults))), size: before[0].members.length };
}

function trialBars({ risk }: Experiment, { faults, before, after, size }: Trial, appearance: FaultBarOptions): Panel {
  const rows = after.map(({ members, statistic }, i) => ({
    label: setName(members),
    value: statistic,
    baseline: before[i].statistic,
    color: members.every((label) => Object.hasOwn(faults, label)) ? COLORS.fault : COLORS.primary,
  }));
  const [hit, others] = [["element", "tests"], ["pair", "pairs"]][size - 1] ?? ["set", "sets"];
  return bars(rows, {
    title: describeFaults(faults),
    quantity: size === 1 ? "test value w²" : "test value T",
    threshold: before.find(({ dof }) => dof === size)?.critical ?? threshold(size, risk).critical,
    keys: [
      { label: "without fault", color: COLORS.neutral },
      { label: `with fault: the faulty ${hit}`, color: COLORS.fault },
      { label: `with fault: the other ${others}`, color: COLORS.primary },
    ],
    ...appearance,
  });
}

/** A panel of the experiment's test values without and with `faults`, as in Figures 3–5, 7 and 8. */
export function faultBars(experiment: Experiment, faults: Faults, options: FaultBarOptions = {}): Panel {
  const { among = experiment.satellites, size = Math.max(1, Object.keys(faults).length), ...appearance } = options;
  const trial = trialOf(experiment, faults, (fit) => setTests(fit, size, { among, risk: experiment.risk }));
  return trialBars(experiment, trial, appearance);
}

/** What `barFigure` shows. */
export interface BarFigureOptions {
  /** Stands before the title, as "Figure 3." */
  readonly number?: number;
  /** The faults of each panel. */
  readonly cases: readonly Faults[];
  /** Run on the epoch without faults, and then with those of each case. */
  readonly tests: FigureTests;
  /** Beside each panel of single tests, draws their correlations with the faulty one. */
  readonly correlations?: boolean;
}

const HEIGHT = 210;
/** A panel with more bars than this needs the whole width, until there are so many that they lie down. */
const FEW_BARS = 6, MANY_BARS = 10;
const CORRELATION_BARS = { quantity: "correlation ρ", decimals: 3, color: COLORS.good, height: HEIGHT };

function titleOf(cases: readonly Faults[]): string {
  const kind = kindOf(cases.flatMap(Object.keys)), sizes = new Set(cases.flatMap(Object.values));
  const size = sizes.size === 1 ? ` of ${signedMetres([...sizes][0])}` : "";
  if (cases.every((faults) => Object.keys(faults).length === 1)) {
    return `A single fault${size} in ${kind === "element" ? "an" : "a"} ${kind}`;
  }
  const two = cases.every((faults) => Object.keys(faults).length === 2);
  return `${two ? "Two faults" : "Faults"}${size} in the ${kind}s`;
}

function describe({ faults, after }: Trial): string {
  const rejecting = after.filter(({ rejected }) => rejected)
    .map(({ members, statistic }) => `${setName(members)} at ${formatNumber(statistic!, 1)}`);
  return `With ${describeFaults(faults)}, the tests that reject are ${listed(rejecting)}.`;
}

function correlationPanels({ fit }: Experiment, trials: readonly Trial[]): Panel[] {
  const faulty = trials.map(({ faults }) => Object.keys(faults)[0]);
  const rows = trials.map(({ before }, i) =>
    before.map(({ members }) => members[0]).filter((label) => label !== faulty[i])
      .map((label) => ({ label, value: correlation(fit, faulty[i], label) }))
  );
  const largest = Math.max(...rows.flat().map(({ value }) => Math.abs(value ?? 0)));
  return faulty.map((label, i) =>
    bars(rows[i], { ...CORRELATION_BARS, include: [-largest, largest], title: `Correlation with the test of ${label}` })
  );
}

export function barFigureLayout(experiment: Experiment, figure: BarFigureOptions): ChartOptions {
  if (figure.cases.length === 0) throw new InputError("the figure needs at least one case of faults");
  const trials = figure.cases.map((faults) => trialOf(experiment, faults, figure.tests));
  const [{ before, size }] = trials;
  const tested = kindOf(before.flatMap(({ members }) => members));
  const subject = size === 1 ? tested : `${size === 2 ? "pair" : "set"} of ${tested}s`;
  const options = {
    title: numbered("Figure", figure.number, titleOf(figure.cases)),
    caption: `The test of each ${subject} at ${experiment.timeS} s, without and with the fault, on the same noise. ` +
      `The threshold is that of χ² with ${counted(size, "degree")} of freedom.`,
    description: trials.map(describe).join(" "),
  };
  const panel = (trial: Trial, sameScale: readonly Trial[], letter = "") => {
    const include = sameScale.flatMap(({ after }) => after.map(({ statistic }) => statistic ?? 0));
    return trialBars(experiment, trial, { include, height: HEIGHT, title: letter + describeFaults(trial.faults) });
  };
  if (!figure.correlations || size > 1) {
    return {
      ...options,
      caption: options.caption + (trials.length > 2 ? " Each two panels share a scale." : ""),
      columns: before.length > FEW_BARS && before.length <= MANY_BARS ? 1 : 2,
      panels: trials.map((trial, i) => panel(trial, trials.slice(i - i % 2, i - i % 2 + 2))),
    };
  }
  const beside = correlationPanels(experiment, trials);
  return {
    ...options,
    caption: `${options.caption} The correlation of a test with the faulty one sets how far the fault moves it.`,
    columns: 2,
    widths: [3, 2],
    letters: false,
    panels: trials.flatMap((trial, i) => [panel(trial, trials, `(${String.fromCharCode(97 + i)}) `), beside[i]]),
  };
}

/** What `correlationFigure` shows. */
export interface CorrelationFigureOptions {
  /** Stands before the title, as "Figure 6." */
  readonly number?: number;
  readonly labels: readonly Label[];
  /** Between the tests of `labels`, as `correlationMatrix` gives them. */
  readonly correlations: readonly (readonly (number | null)[])[];
}

export function correlationFigureLayout({ number, labels, correlations }: CorrelationFigureOptions): ChartOptions {
  const include = correlations.flat().map((value) => value ?? 0);
  const said = correlations.flatMap((row, i) =>
    row.flatMap((rho, j) => j > i && rho !== null ? [`${labels[i]} with ${labels[j]} ${formatNumber(rho, 2)}`] : [])
  );
  return {
    title: numbered("Figure", number, `Correlation between the tests of the ${kindOf(labels)}s`),
    caption: "Each test correlates fully with itself. The correlations depend on the geometry and the covariances, " +
      "not on the noise or the fault. The paper reports their magnitudes; the signs are shown here.",
    description: `Bar charts of correlations: ${listed(said)}.`,
    columns: labels.length === 4 ? 2 : 3,
    panels: correlations.map((row, i) =>
      bars(row.map((value, j) => ({ label: labels[j], value })), {
        ...CORRELATION_BARS,
        include,
        title: `With ${labels[i]}`,
      })
    ),
  };
}
