// Tables 1–4.
import { InputError } from "../check/errors.ts";
import { type Table, table } from "../charts/table.ts";
import { listed } from "../check/words.ts";
import { adjust } from "../dia/adjust.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import { setTest, setTests } from "../dia/detection.ts";
import { type Label, withFaults } from "../dia/model.ts";
import { canonicalCorrelations } from "../dia/separability.ts";
import { STATE_LABELS } from "../ins/states.ts";
import { imuErrors } from "../ins/sensor_noise.ts";
import { type Experiment, POSITION_STATES } from "./experiment.ts";
import { PUBLISHED } from "./published.ts";
import { faultsOn, kindOf, numbered, setName, signedMetres } from "./wording.ts";

function table1({ scenario: { imu, initialSigma, clock } }: Experiment): Table {
  const errors = imuErrors(imu);
  const rows: [string, string, number, string][] = [
    ["Gyros", "bias at switch-on", errors.gyroBiasDegPerHour, "°/h"],
    ["Gyros", "bias random walk", errors.gyroBiasWalkDegPerHourPerRootHour, "°/h/√h"],
    ["Gyros", "noise (angle random walk)", errors.gyroNoiseDegPerRootHour, "°/√h"],
    ["Accelerometers", "bias at switch-on", errors.accelBiasMicroG, "µg"],
    ["Accelerometers", "bias random walk", errors.accelBiasWalkMicroGPerRootHour, "µg/√h"],
    ["Accelerometers", "noise (velocity random walk)", errors.accelNoiseMicroGPerRootHz, "µg/√Hz"],
    ["Start", "tilt error", initialSigma.tiltDeg, "°"],
    ["Start", "heading error", initialSigma.headingDeg, "°"],
    ["Start", "velocity error", initialSigma.velocityMps, "m/s"],
    ["Start", "position error", initialSigma.positionM, "m"],
    ["Receiver clock", "bias at the start", initialSigma.clockM, "m"],
    ["Receiver clock", "drift at the start", initialSigma.driftMps, "m/s"],
    ["Receiver clock", "bias random walk", clock.biasNoiseMPerRootS, "m/√s"],
    ["Receiver clock", "drift random walk", clock.driftNoiseMpsPerRootS, "m/s/√s"],
  ];
  return table(rows.map(([source, error, sigma, unit]) => ({ source, error, sigma, unit })), {
    title: "Table 1. The simulated errors",
    caption:
      `Our copy of the paper lacks its Table 1. These are our scenario's settings, based on the ${imu.grade} grade.`,
    columns: { source: "Source", error: "Error", sigma: "1σ", unit: "Unit" },
  });
}

function outcome({ epoch, risk, satellites }: Experiment, members: readonly Label[], sizeM: number) {
  const fit = adjust(withFaults(epoch, faultsOn(members, sizeM)));
  const among = satellites.includes(members[0]) ? satellites : POSITION_STATES;
  const [largest] = setTests(fit, members.length, { among, risk }).sort((a, b) =>
    (b.statistic ?? 0) - (a.statistic ?? 0)
  );
  const found = setName(largest.members);
  const verdict = !largest.rejected ? "missed" : found === setName(members) ? "identified" : `taken for ${found}`;
  return { statistic: setTest(fit, members, risk).statistic, verdict };
}

function table2(experiment: Experiment): Table {
  const { satellites, faultM } = experiment;
  const [first, second, third] = satellites;
  const singles = [...satellites, ...POSITION_STATES].map((label) => [label]);
  const rows = [...singles, [first, second], [first, third], ["X", "Y"]].map((members) => {
    const [plus, minus] = [faultM, -faultM].map((sizeM) => outcome(experiment, members, sizeM));
    return {
      faulty: listed(members),
      test: members.length === 1 ? "single, w²" : "double, T",
      plus: plus.statistic,
      plusOutcome: plus.verdict,
      minus: minus.statistic,
      minusOutcome: minus.verdict,
    };
  });
  return table(rows, {
    title: "Table 2. The simulated faults, and what became of them",
    caption:
      "A fault is identified when its own test is above the threshold and the largest of its kind: pseudoranges " +
      "compete with pseudoranges, position states with position states. The paper's table names SV1 and SV3 for the " +
      "double fault and its text SV1 and SV2, so both are run.",
    columns: {
      faulty: "Fault on",
      test: "Test",
      plus: { label: `Value at ${signedMetres(faultM)}`, decimals: 1 },
      plusOutcome: "Outcome",
      minus: { label: `Value at ${signedMetres(-faultM)}`, decimals: 1 },
      minusOutcome: "Outcome",
    },
    missing: "untestable",
  });
}

/** Two tests that Table 3 or 4 compares. */
interface Cell {
  case: number;
  first: readonly Label[];
  second: readonly Label[];
}

/** The paper's three cases: `pair` against each of `others`, member by member and then as a whole. */
function casesOf(pair: readonly Label[], others: readonly (readonly Label[])[]): Cell[] {
  return others.flatMap((other, i) => [
    ...pair.flatMap((one) => other.map((another) => ({ case: i + 1, first: [one], second: [another] }))),
    { case: i + 1, first: pair, second: other },
  ]);
}

/** What the paper prints for the tests of those names, if anything. */
function publishedCell(cell: Cell): { correlation?: number; angleDeg?: number } {
  const key = ({ first, second }: Omit<Cell, "case">) => [first.join(), second.join()].sort().join(":");
  const withItself = cell.first.join() === cell.second.join() ? { correlation: 1, angleDeg: 0 } : {};
  return PUBLISHED.correlations.find((entry) => key(entry) === key(cell)) ?? withItself;
}

function computedCell(fit: Adjustment, { first, second }: Cell) {
  const { correlations, anglesDeg } = canonicalCorrelations(fit, first, second);
  return { correlation: correlations[0] ?? null, angleDeg: anglesDeg[0] ?? null, second: correlations[1] };
}

function comparison(fit: Adjustment, cell: Cell) {
  const published = publishedCell(cell);
  const { correlation, angleDeg, second } = computedCell(fit, cell);
  return {
    case: cell.case,
    first: setName(cell.first),
    second: setName(cell.second),
    publishedCorrelation: published.correlation,
    computedCorrelation: correlation,
    publishedAngleDeg: published.angleDeg,
    computedAngleDeg: angleDeg,
    secondCorrelation: second as number | undefined,
  };
}

const COMPARISON = {
  case: "Case",
  first: "Test",
  second: "with",
  publishedCorrelation: "|ρ| published",
  computedCorrelation: { label: "|ρ| computed", decimals: 3 },
  publishedAngleDeg: { label: "Angle (°) published", decimals: 2 },
  computedAngleDeg: { label: "Angle (°) computed", decimals: 2 },
  secondCorrelation: { label: "Second ρ", decimals: 3 },
};

const CAPTION = "The second canonical correlation is not in the paper. The default scenario was fitted to the " +
  "published angles, so agreement is not independent evidence.";

/** What {@link correlationTable} compares. */
export interface CorrelationTableOptions {
  /** Stands before the title, as "Table 3." */
  readonly number?: number;
  readonly pair: readonly Label[];
  /** One for each case. */
  readonly others: readonly (readonly Label[])[];
}

/**
 * The correlations of `pair` with each of `others`, member by member and then as a whole, as in Tables 3 and 4. Published
 * values stand beside ours where the paper has tests of the same names.
 */
export function correlationTable(experiment: Experiment, { number, pair, others }: CorrelationTableOptions): Table {
  const { fit, fitWithRangeRates } = experiment;
  const cells = casesOf(pair, others), labels = [...pair, ...others.flat()];
  const title = numbered("Table", number, `Correlation and angle between tests of ${kindOf(labels)}s`);
  const options = { title, caption: CAPTION, columns: COMPARISON, missing: "untestable" };
  if (!labels.some((label) => STATE_LABELS.includes(label))) {
    return table(cells.map((cell) => comparison(fit, cell)), options);
  }
  const rows = cells.map((cell) => ({
    ...comparison(fit, cell),
    correlationWithRangeRates: computedCell(fitWithRangeRates(), cell).correlation,
  }));
  return table(rows, {
    ...options,
    caption: `${CAPTION} Pseudoranges alone cannot test a velocity state; the last column adds range rates.`,
    columns: { ...COMPARISON, correlationWithRangeRates: { label: "|ρ| with range rates", decimals: 3 } },
  });
}

function table3(experiment: Experiment): Table {
  const [a, b, c, d] = experiment.satellites;
  return correlationTable(experiment, { number: 3, pair: [a, b], others: [[a, b], [b, c], [c, d]] });
}

function table4(experiment: Experiment): Table {
  return correlationTable(experiment, { number: 4, pair: ["X", "Y"], others: [["X", "Y"], ["X", "Z"], ["Xv", "Yv"]] });
}

const TABLES = [table1, table2, table3, table4];

export const TABLE_COUNT: number = TABLES.length;

/** The paper's Table 1, 2, 3 or 4, computed from an experiment. Tables 3 and 4 show the published values beside ours. */
export function paperTable(experiment: Experiment, number: number): Table {
  const build = TABLES[number - 1];
  if (!build) throw new InputError(`the paper has Tables 1 to ${TABLE_COUNT}, but no Table ${number}`);
  return build(experiment);
}
