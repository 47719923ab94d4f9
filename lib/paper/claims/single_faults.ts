// What §5.1 and §5.2 say of Figures 3–6.
import { formatNumber } from "../../charts/text.ts";
import { listed } from "../../check/words.ts";
import type { Label } from "../../dia/model.ts";
import { noncentrality } from "../../dia/reliability.ts";
import { POSITION_STATES } from "../experiment.ts";
import {
  allMove,
  changes,
  type Claim,
  type Evidence,
  identified,
  isLargest,
  shownWithRival,
  type Test,
} from "./claim.ts";

/** The tests of `among` with the fault, of the given sign, on `faulty`. Sign 0 is no fault. */
function tests({ test, experiment }: Evidence, among: readonly Label[], faulty: Label, sign: number): Test[] {
  return among.map((label) => test([label], { [faulty]: sign * experiment.faultM }));
}

function rivalsOf({ experiment }: Evidence, label: Label): readonly Label[] {
  return POSITION_STATES.includes(label) ? POSITION_STATES : experiment.satellites;
}

function identifies(evidence: Evidence, label: Label, sign: number): ReturnType<typeof identified> {
  return identified(label, tests(evidence, rivalsOf(evidence, label), label, sign), evidence.single);
}

function identification(section: string, label: Label, sign: 1 | -1): Claim {
  return {
    id: `${label.toLowerCase()}-${sign > 0 ? "plus" : "minus"}-identified`,
    section,
    statement: `${sign > 0 ? "+" : "−"}b on ${label} is identified`,
    published: "above 10.82",
    target: "selected",
    check: (evidence) => identifies(evidence, label, sign),
  };
}

/** The tests of `among` before and after +b on `faulty`, and how far the k-th moves in draw i. */
function influence(evidence: Evidence, among: readonly Label[], faulty: Label) {
  const [before, after] = [0, 1].map((sign) => tests(evidence, among, faulty, sign));
  return { before, after, moved: (k: number, i: number) => Math.abs(after[k].values[i] - before[k].values[i]) };
}

export const SINGLE_FAULT_CLAIMS: readonly Claim[] = [
  identification("5.1", "SV1", 1),
  {
    id: "sv3-falls",
    section: "5.1",
    statement: "+b on SV1 lowers the test of SV3",
    published: "lower",
    target: "selected",
    check: (evidence) => allMove(-1, tests(evidence, ["SV3"], "SV1", 0), tests(evidence, ["SV3"], "SV1", 1)),
  },
  {
    id: "sv3-moves-most",
    section: "5.1",
    statement: "+b on SV1 moves SV3 more than the other healthy tests",
    published: "SV3 noticeably, the rest barely",
    target: "no",
    check(evidence) {
      const others = evidence.experiment.satellites.slice(1);
      const { before, after, moved } = influence(evidence, others, "SV1");
      const third = others.indexOf("SV3");
      return { computed: changes(before, after), holds: (i) => others.every((_, k) => moved(k, i) <= moved(third, i)) };
    },
  },
  {
    id: "sv1-correlations-small",
    section: "5.1",
    statement: "Every other pseudorange's test correlates weakly with SV1's",
    published: "below 0.2",
    target: "fitted",
    check({ experiment, correlation }) {
      const largest = Math.max(...experiment.satellites.slice(1).map((label) => correlation(["SV1"], [label])));
      return { computed: `at most ${formatNumber(largest, 3)}`, holds: largest < 0.2 };
    },
  },
  {
    id: "sv2-plus-missed",
    section: "5.1",
    statement: "+b on SV2 makes its test the largest, yet it passes",
    published: "below 10.82",
    target: "selected",
    check(evidence) {
      const all = tests(evidence, evidence.experiment.satellites, "SV2", 1);
      const holds = (i: number) => all[1].values[i] <= evidence.single && isLargest(all[1], all, i);
      return { computed: shownWithRival(all[1], all), holds };
    },
  },
  {
    id: "precision-matters",
    section: "5.1",
    statement: "Of SV1 and SV2, the less precise shows the same fault less",
    published: "follows precision",
    target: "no",
    check({ experiment: { epoch, fit, faultM } }) {
      const [first, second] = ["SV1", "SV2"].map((label) => {
        const at = fit.labels.indexOf(label);
        return { label, sigmaM: Math.sqrt(epoch.R[at][at]), lambda: noncentrality(fit, { [label]: faultM }) };
      });
      const computed = [first, second]
        .map(({ label, sigmaM, lambda }) => `${label} σ ${formatNumber(sigmaM, 1)} m, λ ${formatNumber(lambda, 1)}`);
      return {
        computed: computed.join("; "),
        holds: (first.sigmaM - second.sigmaM) * (first.lambda - second.lambda) < 0,
      };
    },
  },
  identification("5.1", "SV1", -1),
  {
    id: "sv1-minus-lower",
    section: "5.1",
    statement: "SV1's test is lower with −b on it than with +b",
    published: "lower",
    target: "selected",
    check: (evidence) => allMove(-1, tests(evidence, ["SV1"], "SV1", 1), tests(evidence, ["SV1"], "SV1", -1)),
  },
  {
    id: "sv1-minus-lowers-others",
    section: "5.1",
    statement: "−b on SV1 lowers the other tests, all but one at most",
    published: "almost all lower",
    target: "no",
    check(evidence) {
      const [before, after] = [0, -1].map((sign) =>
        tests(evidence, evidence.experiment.satellites.slice(1), "SV1", sign)
      );
      const rising = (i: number) => before.filter(({ values }, k) => after[k].values[i] >= values[i]).length;
      return { computed: changes(before, after), holds: (i) => rising(i) <= 1 };
    },
  },
  identification("5.1", "SV2", -1),
  identification("5.2", "X", 1),
  identification("5.2", "X", -1),
  identification("5.2", "Y", 1),
  {
    id: "x-y-influence",
    section: "5.2",
    statement: "+b on X or on Y moves the other's test more than Z's",
    published: "more than Z",
    target: "no",
    check(evidence) {
      const cases = [influence(evidence, ["Y", "Z"], "X"), influence(evidence, ["X", "Z"], "Y")];
      return {
        computed: cases.map(({ before, after }) => changes(before, after)).join("; then "),
        holds: (i) => cases.every(({ moved }) => moved(0, i) > moved(1, i)),
      };
    },
  },
  {
    id: "x-y-correlate-most",
    section: "5.2",
    statement: "X and Y correlate more than X and Z, or Y and Z",
    published: "0.36 against 0.11 and 0.02",
    target: "fitted",
    check({ correlation }) {
      const [xy, ...rest] = [correlation(["X"], ["Y"]), correlation(["X"], ["Z"]), correlation(["Y"], ["Z"])];
      const computed = `${formatNumber(xy, 2)} against ${listed(rest.map((value) => formatNumber(value, 2)))}`;
      return { computed, holds: xy > Math.max(...rest) };
    },
  },
  {
    id: "sv2-pulled-sv3-pushed",
    section: "5.5.1",
    statement: "+b on SV1 raises SV2's test and lowers SV3's",
    published: "opposite ways",
    target: "no",
    check(evidence) {
      const { before, after } = influence(evidence, ["SV2", "SV3"], "SV1");
      const rises = (k: number, i: number) => after[k].values[i] > before[k].values[i];
      return { computed: changes(before, after), holds: (i) => rises(0, i) && !rises(1, i) };
    },
  },
  {
    id: "x-pulls-y",
    section: "5.5.2",
    statement: "+b on X raises Y's test",
    published: "pulled along",
    target: "no",
    check: (evidence) => allMove(1, tests(evidence, ["Y"], "X", 0), tests(evidence, ["Y"], "X", 1)),
  },
];
