// The explorer's charts, from the panels that the notebooks use.
import { bars } from "../charts/bars.ts";
import type { Panel, PanelOptions } from "../charts/compose.ts";
import { correlationGrid } from "../charts/matrix.ts";
import { skyplot } from "../charts/skyplot.ts";
import { formatNumber } from "../charts/text.ts";
import { COLORS } from "../charts/theme.ts";
import { HEALTHY_COLORS, vectorDiagram } from "../charts/vector_diagram.ts";
import { listed } from "../check/words.ts";
import { setTest, setTests, wTests } from "../dia/detection.ts";
import type { Label } from "../dia/model.ts";
import { threshold } from "../dia/risk.ts";
import { correlationMatrix, testVector } from "../dia/separability.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import { setName } from "../paper/wording.ts";
import { amount, decimalsFor, signedAmount, unitIn } from "./elements.ts";
import type { Readout } from "./readout.ts";
import type { View } from "./view.ts";

/** A chart as the page shows it; `composeChart` makes a file of the same. */
export interface Card {
  readonly title: string;
  readonly caption: string;
  readonly description: string;
  readonly panels: readonly Panel[];
}

interface Row {
  readonly members: readonly Label[];
  readonly statistic: number | null;
  readonly dof: number;
  readonly rejected: boolean;
  readonly isFaulty: boolean;
}

const MOST_BARS = { 1: 16, 2: 15 };
const MOST_ARROWS = { 1: 9, 2: 6 };
const BAR_HEIGHT = 240;

/** The tests of the shown sets in their usual order. Of too many, the faulty and the largest stay, and `note` says so. */
function leadingTests({ fit, shown, risk, truth }: Readout, size: 1 | 2, most: number): { rows: Row[]; note: string } {
  const all = setTests(fit, size, { among: shown, risk }).map(({ members, statistic, dof, rejected }): Row => (
    { members, statistic, dof, rejected, isFaulty: members.every((label) => truth.has(label)) }
  ));
  if (all.length <= most) return { rows: all, note: "" };
  const ranked = all.toSorted((a, b) => +b.isFaulty - +a.isFaulty || (b.statistic ?? -1) - (a.statistic ?? -1));
  const kept = new Set(ranked.slice(0, most));
  return {
    rows: all.filter((row) => kept.has(row)),
    note: ` Shown: ${most} of ${all.length}, the faulty and the largest.`,
  };
}

function reducedNote(rows: readonly Row[], { risk }: Readout): string {
  if (!rows.some(({ members, dof }) => members.length === 2 && dof === 1)) return "";
  const critical = formatNumber(threshold(1, risk).critical, 2);
  return ` A pair with an untestable or dependent member has one degree of freedom, so its own threshold is T = ${critical}.`;
}

function testCard(readout: Readout, size: 1 | 2, title: string, caption: string): Card {
  const { rows, note } = leadingTests(readout, size, MOST_BARS[size]);
  const { critical } = threshold(size, readout.risk);
  const values = rows.map(({ members, statistic, isFaulty }) => ({
    label: setName(members),
    value: statistic,
    baseline: setTest(readout.before, members, readout.risk).statistic,
    color: isFaulty ? COLORS.fault : COLORS.primary,
  }));
  const keys = [
    { label: readout.view.file?.model ? "before your faults" : "without fault", color: COLORS.neutral },
    { label: "faulty", color: COLORS.fault },
    { label: "others", color: COLORS.primary },
  ];
  const style = {
    quantity: size === 1 ? "test value w²" : "test value T",
    threshold: critical,
    height: size === 1 ? BAR_HEIGHT : 190,
    keys,
  };
  const longest = Math.max(0, ...values.map(({ label }) => label.length));
  // The bars' direction and least scale do not depend on the values, so that the page holds still under a slider.
  const panel: Panel = (width) => {
    const horizontal = (width - 50) / rows.length < Math.max(44, 6.5 * longest);
    return resolve(bars(values, { ...style, include: [2 * critical], horizontal }), width);
  };
  const above = rows.filter(({ rejected }) => rejected)
    .map(({ members, statistic }) => `${setName(members)} at ${formatNumber(statistic!, 1)}`);
  return {
    title,
    caption: rows.length > 0 ? caption + note + reducedNote(rows, readout) : "There are too few elements to compare.",
    description: `${title}. Above the threshold: ${listed(above)}.`,
    panels: [panel],
  };
}

function vectorCard(readout: Readout): Card {
  const { fit, risk, truth, view, shown } = readout;
  const size = view.arrows === "pairs" ? 2 : 1;
  const { rows, note } = leadingTests(readout, size, MOST_ARROWS[size]);
  const hasAxis = wTests(fit, { among: [...truth.keys()] }).some(({ testable }) => testable);
  const standIns = shown.slice(0, size);
  const axis = Object.fromEntries(hasAxis ? truth : standIns.map((label) => [label, 1]));
  const arrows = rows.map(({ members, isFaulty }, i) => {
    const { length = null, angleDeg = null } = testVector(fit, members, axis) ?? {};
    const angleRad = angleDeg === null ? null : angleDeg * RADIANS_PER_DEGREE;
    return {
      label: setName(members),
      length,
      angleRad,
      color: isFaulty ? COLORS.fault : HEALTHY_COLORS[i % HEALTHY_COLORS.length],
    };
  });
  const { critical } = threshold(size, risk);
  const lengths = arrows.map(({ label, length }) =>
    `${label} ${length === null ? "untestable" : formatNumber(length, 1)}`
  );
  return {
    title: "Test vectors",
    caption:
      `Each arrow is a test, of length ${size === 1 ? "|w|" : "√T"}, and rejects beyond the dashed circle. The ` +
      `nearer it lies to the axis, the more it looks like the fault.${note}${reducedNote(rows, readout)}`,
    description: `Test vectors. Their lengths are ${listed(lengths)}.`,
    panels: [vectorDiagram(arrows, {
      threshold: Math.sqrt(critical),
      thresholdName: `threshold √${formatNumber(critical, 2)}`,
      reach: 1.4 * Math.sqrt(critical),
      axis: hasAxis ? undefined : `direction of a fault on ${listed(standIns)} →`,
    })],
  };
}

function correlationCard({ before, shown }: Readout): Card {
  const matrix = correlationMatrix(before, shown);
  const pairs = matrix.flatMap((row, i) => row.slice(0, i).map((rho, j) => ({ rho, names: [shown[j], shown[i]] })));
  const [closest] = pairs.filter(({ rho }) => rho !== null).sort((a, b) => Math.abs(b.rho!) - Math.abs(a.rho!));
  const finding = closest ? ` The closest are ${listed(closest.names)}, at ${formatNumber(closest.rho!, 3)}.` : "";
  return {
    title: "Correlation between tests",
    caption: `Tests that correlate near ±1 cannot be told apart.${finding}`,
    description: `The correlation matrix of the tests.${finding}`,
    panels: [correlationGrid(shown, matrix, { decimals: shown.length > 5 ? 2 : 3 })],
  };
}

function mdbCard({ before, shown, risk, view }: Readout): Card {
  const tests = wTests(before, { among: shown, risk });
  const units = [...new Set(tests.filter(({ testable }) => testable).map(({ label }) => unitIn(view, label)))];
  if (units.length === 0) units.push("");
  const panels = units.map((unit) => {
    const own = tests.filter(({ label, testable }) => (testable ? unitIn(view, label) : units[0]) === unit);
    const decimals = Math.max(1, decimalsFor(own.map(({ mdb }) => mdb), 2));
    const style = { quantity: `MDB (${unit || "each in its own unit"})`, decimals, color: COLORS.good };
    return bars(own.map(({ label, mdb }) => ({ label, value: mdb })), { ...style, height: BAR_HEIGHT });
  });
  const sizes = tests.map(({ label, mdb }) => `${label} ${mdb === null ? "untestable" : amount(view, label, mdb)}`);
  return {
    title: "Minimal detectable bias",
    caption: `The smallest fault that its own test finds in ${formatNumber(100 * risk.power)} % of noise draws.`,
    description: `Minimal detectable biases: ${listed(sizes)}.`,
    panels,
  };
}

export const CARDS = {
  singles: (readout: Readout): Card =>
    testCard(readout, 1, "Single tests", "Each bar asks: is this one faulty? Past the dashed line it says yes."),
  vectors: vectorCard,
  pairs: (readout: Readout): Card =>
    testCard(readout, 2, "Tests of pairs", "One faulty member is enough to lift a pair, so look for the tallest."),
  correlations: correlationCard,
  mdb: mdbCard,
} as const;

export type CardName = keyof typeof CARDS;

/** The cards that a fault's size does not change. */
export const DESIGN_CARDS: readonly CardName[] = ["correlations", "mdb"];

/** What a saved chart needs to say of its view, with no controls beside it. */
export function settingsInWords(view: View): string {
  const { faults, satellites, rangeRates, grade, alpha, seed, epochS, file, isNoiseFree } = view;
  const sizes = [...faults].map(([label, size]) => `${signedAmount(view, label, size)} on ${label}`);
  if (file?.model) {
    return `Model: ${file.name}${isNoiseFree ? ", without its noise" : ""}. Faults added: ${
      listed(sizes)
    }. α = ${alpha}.`;
  }
  return `Faults: ${listed(sizes)}. Satellites: ${satellites.length}${rangeRates ? ", with range rates" : ""}. ` +
    `IMU: ${grade} grade. α = ${alpha}. Seed ${seed}, at ${epochS} s.`;
}

export function skyCard({ satellites, faults }: View): Card {
  const dots = satellites.map((one) => ({ ...one, color: faults.has(one.label) ? COLORS.fault : COLORS.primary }));
  return {
    title: "Satellites",
    caption: "The zenith is in the middle, the horizon at the rim.",
    description: `A skyplot of ${listed(satellites.map(({ label }) => label))}.`,
    panels: [skyplot(dots, { size: 300 })],
  };
}

export function resolve(panel: Panel, width: number): PanelOptions {
  return typeof panel === "function" ? panel(width) : panel;
}
