// The readable form of `navfault analyze`.
import type { Analysis } from "../dia/analysis.ts";
import type { Label } from "../dia/model.ts";
import { type Risk, threshold } from "../dia/risk.ts";
import type { CanonicalCorrelations } from "../dia/separability.ts";

interface Context {
  readonly risk: Required<Risk>;
  readonly maxFaults: number;
  /** The states' labels; empty for a linear model, whose parameters have none. */
  readonly parameters: readonly Label[];
  /** Whether the log gave an innovation, so that the prediction counts as 0. */
  readonly isCorrection: boolean;
  readonly unseen?: { readonly states: readonly Label[]; readonly errors: readonly (readonly [Label, number])[] };
  readonly between?: CanonicalCorrelations & { readonly first: Label[]; readonly second: Label[] };
}

const MOST_LISTED = 5;

const size = (value: number): string => value.toPrecision(4);
const set = (members: readonly Label[]): string => members.length === 1 ? members[0] : `(${members.join(", ")})`;

/** `value` down to the last decimal place that is shown of its σ, however many digits that takes. */
function toItsSigma(value: number, sigma: number): string {
  if (sigma === 0) return String(value);
  const decimals = 3 - Math.floor(Math.log10(Number(size(sigma))));
  if (decimals >= 0 && decimals <= 12 && Math.abs(value) < 1e15 / 10 ** decimals) return value.toFixed(decimals);
  const digits = decimals + 1 + Math.floor(Math.log10(Math.abs(value) || 1));
  return value.toPrecision(Math.max(4, Math.min(15, digits)));
}

/** The first column to the left, the rest to the right. */
export function aligned(rows: string[][]): string {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((cells) => cells[j].length)));
  const padded = (cell: string, j: number): string => j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return rows.map((cells) => `  ${cells.map(padded).join("  ")}`.trimEnd()).join("\n");
}

/** The status, and what it means here. */
export function verdict(
  { identification: { status, members, rivals, biases }, observations, varianceFactor }: Analysis,
  maxFaults: number,
): string {
  const estimated = varianceFactor !== undefined;
  const blamed = members.map((label, i) =>
    `${label} is too ${biases[i] > 0 ? "large" : "small"} by ${size(Math.abs(biases[i]))}`
  ).join(" and ");
  const more = rivals.length > MOST_LISTED ? ` and ${rivals.length - MOST_LISTED} more` : "";
  const flagged = observations.filter(({ rejected }) => rejected).map(({ label }) => label);
  switch (status) {
    case "ok":
      return (estimated
        ? "ok. No fault stands out, given the number of tests"
        : "ok. The global test accepts the model") +
        (flagged.length > 0
          ? `, although the ${estimated ? "τ" : "w"}-test of ${flagged.join(", ")} rejects.`
          : ", but a bias near or below its MDB could go unseen.");
    case "adapted":
      return `adapted. ${blamed}; the rest passes without ${members.length > 1 ? "them" : "it"}.`;
    case "ambiguous":
      return `ambiguous. The best explanation is that ${blamed}, but these explain the rejection about as well: ` +
        `${rivals.slice(0, MOST_LISTED).map(set).join(", ")}${more}.`;
    case "unresolved":
      return `unresolved. The model is rejected, and no set of up to ${maxFaults} explains it. Raise --max-faults, or check the covariances${
        estimated ? "" : " (--estimate-variance allows for a wrong scale)"
      }.`;
    case "untested":
      if (varianceFactor === 0) return "untested. The observations fit exactly, so their noise cannot be estimated.";
      if (varianceFactor) return "untested. The one degree of freedom goes to the variance factor, and none to a test.";
      return "untested. Every observation is needed to determine the parameters, so nothing can be checked.";
  }
}

function singleTests({ observations }: Analysis): string[] {
  const untestable = observations.filter(({ testable }) => !testable).map(({ label }) => label);
  const tests = observations.filter((test) => test.testable);
  const name = tests[0]?.tau === undefined ? "w" : "τ";
  const rows = tests.map((
    { label, w, tau, statistic, bias, mdb, redundancyNumber, rejected },
  ) => [
    label,
    (tau ?? w).toFixed(2),
    statistic.toFixed(2),
    size(bias),
    size(mdb),
    redundancyNumber.toFixed(3),
    rejected ? "rejected" : "",
  ]);
  const header = ["element", name, `${name}²`, "bias", "MDB", "redundancy", ""];
  return [
    tests.length > 0
      ? `Single faults (${name}² rejects above ${tests[0].critical.toFixed(2)}):\n${aligned([header, ...rows])}`
      : "",
    untestable.length > 0 ? `Untestable: ${untestable.join(", ")}` : "",
  ];
}

function largestSets({ sets, varianceFactor }: Analysis): string {
  const fullRank = sets.filter((test) => test.testable).filter(({ dof, members }) => dof === members.length);
  const rows = fullRank.sort((a, b) => b.statistic / b.critical - a.statistic / a.critical).slice(0, MOST_LISTED)
    .map((
      { members, statistic, critical, rejected },
    ) => [set(members), statistic.toFixed(2), critical.toFixed(2), rejected ? "rejected" : ""]);
  if (rows.length === 0) return "";
  return `Fault sets, the leading ${rows.length} of ${fullRank.length} with full rank:\n${
    aligned([["set", varianceFactor === undefined ? "T" : "F", "threshold", ""], ...rows])
  }`;
}

function estimates(
  { identification: { estimate, covariance, members }, datumDefect }: Analysis,
  { parameters, isCorrection }: Context,
): string {
  const rows = estimate.map((value, j) => {
    // A variance that is exactly 0 can come out just below it.
    const sigma = Math.sqrt(Math.max(0, covariance[j][j]));
    return [parameters[j] ?? `x${j + 1}`, toItsSigma(value, sigma), size(sigma)];
  });
  const datum = datumDefect > 0 ? ` (the one of least length, as A has a datum defect of ${datumDefect})` : "";
  return `${isCorrection ? "Correction to the prediction" : "Estimate"}${
    members.length > 0 ? ` without ${set(members)}` : ""
  }${datum}:\n${aligned([["parameter", "value", "σ"], ...rows])}`;
}

function betweenSets({ first, second, correlations, anglesDeg }: NonNullable<Context["between"]>): string {
  const listed = correlations.map((value, i) => `${value.toFixed(4)} (${anglesDeg[i].toFixed(2)}°)`).join(", ");
  return `Canonical correlations of ${set(first)} with ${set(second)}: ${listed || "none, as a set is untestable"}`;
}

function varianceLine({ varianceFactor, identification: { members, varianceFactor: adapted } }: Analysis): string {
  if (!varianceFactor) return "";
  const factor = (value: number) => `${size(value)} (σ × ${size(Math.sqrt(value))})`;
  return `Variance factor: ${factor(varianceFactor)}${
    members.length > 0 ? `, and ${factor(adapted!)} without ${set(members)}` : ""
  }. Every σ and MDB below is scaled by it.`;
}

function unseenErrors({ states, errors }: NonNullable<Context["unseen"]>): string {
  const rows = errors.map(([label, error]) => [label, error === Infinity ? "unbounded" : size(error)]);
  return `How far a fault of one MDB moves ${set(states)}:\n${aligned([["element", "error"], ...rows])}`;
}

function globalLine({ global, varianceFactor }: Analysis, risk: Required<Risk>): string {
  if (!global.testable) return "";
  const { statistic, critical, dof, rejected } = global;
  // By the B-method, the global test has an α of its own.
  const alpha = Number(threshold(dof, risk).alpha.toPrecision(6));
  return `Global test${varianceFactor === undefined ? "" : " of the stated variances"}: ${
    statistic.toFixed(2)
  } against ${critical.toFixed(2)} with ${dof} ` +
    `degree${dof > 1 ? "s" : ""} of freedom (α = ${alpha}, power ${risk.power}): ${rejected ? "rejected" : "accepted"}`;
}

export function analysisText(analysis: Analysis, context: Context): string {
  const { risk, maxFaults, between, unseen } = context;
  return [
    `Verdict: ${verdict(analysis, maxFaults)}`,
    globalLine(analysis, risk),
    varianceLine(analysis),
    ...singleTests(analysis),
    unseen ? unseenErrors(unseen) : "",
    largestSets(analysis),
    between ? betweenSets(between) : "",
    estimates(analysis, context),
  ].filter((section) => section !== "").join("\n\n");
}
