// What `identify` decides, held against the faults that are really there, in plain words.
import { formatNumber } from "../charts/text.ts";
import { listed } from "../check/words.ts";
import { globalTest, setTest, setTests, wTest, wTests } from "../dia/detection.ts";
import { DEFAULT_MAX_FAULTS, type Identification, identify } from "../dia/identification.ts";
import type { Label } from "../dia/model.ts";
import { threshold } from "../dia/risk.ts";
import { multipleCorrelation } from "../dia/separability.ts";
import { amount, decimalsFor, signedAmount } from "./elements.ts";
import type { Readout } from "./readout.ts";

/** Each outcome, and how it should look. */
export const TONES = {
  "clear": "calm",
  "identified": "good",
  "ambiguous": "doubtful",
  "partial": "doubtful",
  "unresolved": "doubtful",
  "local-only": "doubtful",
  "alarm-in-file": "doubtful",
  "missed": "bad",
  "untestable": "bad",
  "wrong": "bad",
  "false-alarm": "bad",
} as const;

export interface Verdict {
  readonly outcome: keyof typeof TONES;
  readonly headline: string;
  readonly sentences: readonly string[];
}

type Labels = readonly Label[];

/** The readout, the decision, and the faulty elements that do and do not have a test. */
interface Case extends Readout {
  readonly decision: Identification;
  readonly testable: Labels;
  readonly hidden: Labels;
}

const MOST_NAMED = 3;

const without = (set: Labels, others: Labels): Label[] => set.filter((label) => !others.includes(label));
const isSame = (a: Labels, b: Labels): boolean => a.length === b.length && without(a, b).length === 0;

function named(set: Labels): string {
  return listed(set.length > MOST_NAMED + 1 ? [...set.slice(0, MOST_NAMED), `${set.length - MOST_NAMED} more`] : set);
}

function alternatives(sets: readonly Labels[]): string {
  const names = sets.slice(0, MOST_NAMED).map((set) => set.length > 1 ? `(${set.join(", ")})` : set[0]);
  if (sets.length > MOST_NAMED) names.push(`${sets.length - MOST_NAMED} more`);
  return listed(names, "or");
}

function detection({ fit, risk, view }: Case): string {
  const test = globalTest(fit, risk);
  if (!test.testable) {
    return `${view.file?.model ? "The model has no redundancy" : "No satellite is in view"}, so nothing can be tested.`;
  }
  const [value, critical] = [test.statistic, test.critical].map((x) => formatNumber(x, 1));
  return test.rejected
    ? `The global test raises the alarm: ${value} is above its threshold of ${critical}.`
    : `The global test raises no alarm: ${value} is below its threshold of ${critical}.`;
}

function withoutAlarm({ fit, risk, truth, testable, hidden, view }: Case): Verdict {
  if (testable.length === 0) {
    if (hidden.length > 0) {
      return { outcome: "untestable", headline: `No test can see ${named(hidden)}`, sentences: [] };
    }
    const above = wTests(fit, { risk }).filter(({ rejected }) => rejected).map(({ label }) => label);
    const [headline, cause] = view.file?.model
      ? ["No alarm", "The file's own data take"]
      : ["No fault, no alarm", "Noise alone takes"];
    const sentences = above.length > 0 ? [`${cause} ${named(above)} over the single tests' threshold.`] : [];
    return { outcome: "clear", headline, sentences };
  }
  if (setTest(fit, testable, risk).rejected) {
    const own = testable.length > 1 ? "fail their joint test" : "fails its own test";
    const why = "The paper's figures show such local tests regardless, but nothing is excluded without an alarm.";
    return { outcome: "local-only", headline: `${named(testable)} ${own}, but there is no alarm`, sentences: [why] };
  }
  const sentences = testable.slice(0, 2).map((label) => {
    const size = truth.get(label)!, mdb = wTest(fit, label, risk).mdb!;
    const masking = testable.length > 1 ? "the noise or the other faults hide it" : "this draw of noise hides it";
    const relation = `the minimal detectable bias of ${label}, ${amount(view, label, mdb)}`;
    const fault = signedAmount(view, label, size);
    return Math.abs(size) < mdb
      ? `${fault} is smaller than ${relation}.`
      : `${fault} is larger than ${relation}, yet ${masking}.`;
  });
  return { outcome: "missed", headline: `${named(testable)} missed`, sentences };
}

/** The healthy element whose test is most like that of the identified set. */
function lookalike({ fit, decision: { members } }: Case): string[] {
  const [closest] = without(fit.labels.filter((_, i) => fit.space.sensitivities[i] > 0), members)
    .map((label) => ({ label, rho: multipleCorrelation(fit, label, members) ?? 0 })).sort((a, b) => b.rho - a.rho);
  if (!closest) return [];
  const rho = formatNumber(closest.rho, 2);
  return [`The most similar test is that of ${closest.label} (|ρ| = ${rho}).`];
}

const UNRESOLVED = `No set of up to ${DEFAULT_MAX_FAULTS} elements explains the data, so nothing is excluded.`;

function bestExplanation({ decision: { members, biases }, view }: Case): string {
  const estimates = members.map((label, i) => `${signedAmount(view, label, biases[i])} on ${label}`);
  return `The best explanation is ${listed(estimates)}.`;
}

function rivalry({ decision: { rivals } }: Case): string[] {
  return rivals.length > 0 ? [`The data fit ${alternatives(rivals)} about as well.`] : [];
}

/** A recorded epoch may hold a real fault. Nobody then knows the truth, so the decision is not called right or wrong. */
function withAlarmInFile(state: Case): Verdict {
  const { decision: { members }, truth } = state;
  const finding = members.length > 0 ? `${named(members)} blamed` : "no culprit found";
  return {
    outcome: "alarm-in-file",
    headline: `The file's own data raise an alarm${truth.size > 0 ? "; with your faults," : ":"} ${finding}`,
    sentences: [
      ...members.length > 0 ? [bestExplanation(state), ...rivalry(state)] : [UNRESOLVED],
      "To try faults on the geometry alone, tick “Remove the file's noise”.",
    ],
  };
}

function withAlarm(state: Case): Verdict {
  const { decision: { status, members, rivals }, testable, inherited, fit, before, risk, view } = state;
  if (view.file?.model && globalTest(before, risk).rejected) return withAlarmInFile(state);
  const blamed = named(members);
  if (testable.length === 0) {
    const alpha = formatNumber(threshold(fit.redundancy, risk).alpha);
    const headline = `${inherited.length > 0 ? "Alarm with no testable fault" : "False alarm"}${
      members.length > 0 ? `: ${blamed} blamed` : ""
    }`;
    const sentences = inherited.length > 0 ? [] : [`Noise alone does this with probability ${alpha}.`];
    return { outcome: "false-alarm", headline, sentences };
  }
  if (status === "unresolved") {
    return { outcome: "unresolved", headline: "Fault detected, but not identified", sentences: [UNRESOLVED] };
  }
  const sentences = [bestExplanation(state)], equals = rivalry(state);
  if (isSame(members, testable)) {
    if (rivals.length > 0) {
      const headline = `${blamed} identified; could be mistaken for ${alternatives(rivals)}`;
      return { outcome: "ambiguous", headline, sentences: [...sentences, ...equals] };
    }
    return { outcome: "identified", headline: `${blamed} identified`, sentences: [...sentences, ...lookalike(state)] };
  }
  if (without(members, testable).length === 0) {
    const headline = `${blamed} identified, but ${named(without(testable, members))} missed`;
    return { outcome: "partial", headline, sentences: [...sentences, ...equals] };
  }
  const headline = `Wrong: ${blamed} blamed for ${testable.length > 1 ? "faults" : "a fault"} on ${named(testable)}`;
  const truthIsRival = rivals.some((rival) => isSame(rival, testable));
  const doubt = truthIsRival ? ["The true set fits about as well, so the result is flagged as ambiguous."] : equals;
  return { outcome: "wrong", headline, sentences: [...sentences, ...doubt] };
}

/** The paper compares only sets of the true size, and can so be right where the full procedure is not. */
function hindsight({ fit, risk, shown, testable, decision: { members } }: Case): string[] {
  if (members.length === 0 || isSame(members, testable) || ![1, 2].includes(testable.length)) return [];
  const [largest] = setTests(fit, testable.length, { among: shown, risk })
    .sort((a, b) => (b.statistic ?? 0) - (a.statistic ?? 0));
  if (!largest.rejected || !isSame(largest.members, testable)) return [];
  const bars = testable.length > 1 ? "pairs" : "single tests";
  return [
    `The right one is the tallest of the ${bars} charted, but the filter knows neither the number of faults nor their kind.`,
  ];
}

/** A model file does not say which parameters are a position, so this follows the one that moves by most of its σ. */
function parameterEffect({ before, fit, decision }: Case): string[] {
  const { estimate: clean, covariance } = before, moved = fit.estimate;
  const sigmas = moved.map((value, i) => Math.abs(value - clean[i]) / Math.sqrt(covariance[i][i]) || 0);
  const i = sigmas.indexOf(Math.max(...sigmas));
  const name = fit.labels[fit.measurementCount + i] ?? `parameter ${i + 1}`;
  const decimals = decimalsFor([Math.sqrt(covariance[i][i]) || 1], 2);
  const shift = (estimate: number[]) => formatNumber(Number((estimate[i] - clean[i]).toFixed(decimals)));
  const adapted = `, or by ${shift(decision.estimate)} with ${named(decision.members)} excluded`;
  return [
    `Relative to its σ, ${name} moves most. It shifts by ${shift(moved)}${decision.members.length > 0 ? adapted : ""}.`,
  ];
}

function positionEffect(state: Case): string[] {
  const { before, fit, view, decision, testable } = state;
  if (!testable.some((label) => view.faults.has(label))) return [];
  if (view.file?.model) return parameterEffect(state);
  const clean = before.estimate;
  const shift = (estimate: number[]) =>
    `${formatNumber(Math.hypot(...[0, 1, 2].map((i) => estimate[i] - clean[i])), 1)} m`;
  if (decision.members.length === 0) return [`The position moves by ${shift(fit.estimate)}.`];
  const adapted = `${shift(decision.estimate)} with ${named(decision.members)} excluded`;
  return [`The position moves by ${shift(fit.estimate)}, or by ${adapted}.`];
}

function caveats({ hidden, inherited, outOfView, view }: Case): string[] {
  const ratesWouldHelp = !view.file?.model && !view.rangeRates &&
    hidden.some((label) => /^([XYZ]v|drift)$/.test(label));
  return [
    hidden.length > 0 &&
    (view.file?.model
      ? `Nothing else in the model checks ${named(hidden)}, so no test exists there.`
      : `No measurement of this epoch depends on ${named(hidden)}, so no test exists there.`),
    ratesWouldHelp && "Range rates would make velocity and clock drift testable.",
    inherited.length > 0 &&
    `The scenario has faults of its own on ${named(inherited)}; what the filter took in earlier is in its prediction.`,
    outOfView.length > 0 && `Below the horizon at this epoch: ${named(outOfView)}.`,
  ].filter((sentence) => sentence !== false);
}

export function verdictOn(readout: Readout): Verdict {
  const { fit, risk, truth } = readout;
  const faulty = [...truth.keys()];
  const testable = faulty.filter((label) => wTest(fit, label, risk).testable);
  const state = { ...readout, decision: identify(fit, { risk }), testable, hidden: without(faulty, testable) };
  const { outcome, headline, sentences } = globalTest(fit, risk).rejected ? withAlarm(state) : withoutAlarm(state);
  // A fault that no test can see must not hide behind the news of another.
  const isIncomplete = state.hidden.length > 0 && outcome !== "untestable";
  return {
    outcome: isIncomplete && outcome === "identified" ? "partial" : outcome,
    headline: isIncomplete ? `${headline}; no test can see ${named(state.hidden)}` : headline,
    sentences: [detection(state), ...sentences, ...hindsight(state), ...positionEffect(state), ...caveats(state)],
  };
}
