// What §5.3, §5.4 and §6 say of Figures 7, 8, 10 and 12.
import { formatNumber } from "../../charts/text.ts";
import type { Label } from "../../dia/model.ts";
import { POSITION_STATES } from "../experiment.ts";
import { PUBLISHED } from "../published.ts";
import { faultsOn, pairsOf } from "../wording.ts";
import {
  allAbove,
  allBelow,
  allMove,
  changes,
  type Claim,
  type Evidence,
  identified,
  isLargest,
  shown,
  shownWithRival,
  type Test,
} from "./claim.ts";

type Pair = readonly [Label, Label];

const FIRST_TWO: Pair = ["SV1", "SV2"];
const STATE_PAIRS = pairsOf(POSITION_STATES);

/** The tests of `pairs` with the fault, of the given sign, on both of `faulty`. Sign 0 is no fault. */
function tests({ test, experiment }: Evidence, pairs: readonly Pair[], sign: number, faulty = FIRST_TWO): Test[] {
  return pairs.map((pair) => test(pair, faultsOn(faulty, sign * experiment.faultM)));
}

function everyPair(evidence: Evidence, sign: number): Test[] {
  return tests(evidence, pairsOf(evidence.experiment.satellites), sign);
}

/** `label` paired with each healthy pseudorange. */
function withHealthy({ experiment }: Evidence, label: Label): Pair[] {
  return experiment.satellites.slice(2).map((healthy) => [label, healthy]);
}

function valueOfFirstPair(id: string, when: string, sign: number, value: number, tolerance: number): Claim {
  return {
    id,
    section: "5.3",
    statement: `T(1,2) ${when} is as published, to within ${tolerance}`,
    published: `about ${value}`,
    target: "selected",
    check(evidence) {
      const [{ values }] = tests(evidence, [FIRST_TWO], sign);
      return { computed: formatNumber(values[0], 1), holds: (i) => Math.abs(values[i] - value) <= tolerance };
    },
  };
}

export const DOUBLE_FAULT_CLAIMS: readonly Claim[] = [
  valueOfFirstPair("t12-fault-free", "without faults", 0, PUBLISHED.pairStatistic.faultFree, 0.5),
  valueOfFirstPair("t12-plus", "with +b on SV1 and SV2", 1, PUBLISHED.pairStatistic.faulty, 2),
  {
    id: "pair-plus-identified",
    section: "5.3",
    statement: "+b on SV1 and SV2 is identified",
    published: "above 13.82",
    target: "selected",
    check: (evidence) => identified("(1,2)", everyPair(evidence, 1), evidence.double),
  },
  {
    id: "pairs-with-sv1-reject",
    section: "5.3",
    statement: "With +b on SV1 and SV2, every other pair with SV1 rejects",
    published: "above 13.82",
    target: "selected",
    check: (evidence) => allAbove(tests(evidence, withHealthy(evidence, "SV1"), 1), evidence.double),
  },
  {
    id: "pairs-with-sv2-pass",
    section: "5.3",
    statement: "With +b on SV1 and SV2, every other pair with SV2 passes",
    published: "below 13.82",
    target: "selected",
    check: (evidence) => allBelow(tests(evidence, withHealthy(evidence, "SV2"), 1), evidence.double),
  },
  {
    id: "t34-falls",
    section: "5.3",
    statement: "+b on SV1 and SV2 lowers T(3,4)",
    published: "lower",
    target: "selected",
    check: (evidence) => allMove(-1, tests(evidence, [["SV3", "SV4"]], 0), tests(evidence, [["SV3", "SV4"]], 1)),
  },
  {
    id: "pair-minus-identified",
    section: "5.3",
    statement: "−b on SV1 and SV2 is identified",
    published: "above 13.82",
    target: "selected",
    check: (evidence) => identified("(1,2)", everyPair(evidence, -1), evidence.double),
  },
  {
    id: "t12-minus-higher",
    section: "5.3",
    statement: "T(1,2) is higher with −b on SV1 and SV2 than with +b",
    published: "higher",
    target: "selected",
    check: (evidence) => allMove(1, tests(evidence, [FIRST_TWO], 1), tests(evidence, [FIRST_TWO], -1)),
  },
  {
    id: "pairs-with-sv1-minus-lower",
    section: "5.3",
    statement: "The other pairs with SV1 are lower with −b on SV1 and SV2 than with +b",
    published: "lower",
    target: "selected",
    check(evidence) {
      const pairs = withHealthy(evidence, "SV1");
      return allMove(-1, tests(evidence, pairs, 1), tests(evidence, pairs, -1));
    },
  },
  {
    id: "minus-reverses",
    section: "5.3",
    statement: "−b on SV1 and SV2 does the opposite of +b to (2,3) and the healthy pairs",
    published: "the opposite",
    target: "no",
    check(evidence) {
      const pairs: Pair[] = [["SV2", "SV3"], ...pairsOf(evidence.experiment.satellites.slice(2, 5))];
      const [free, plus, minus] = [0, 1, -1].map((sign) => tests(evidence, pairs, sign));
      const crosses = (k: number, i: number) => {
        const level = k === 0 ? evidence.double : free[k].values[i];
        return (plus[k].values[i] - level) * (minus[k].values[i] - level) < 0;
      };
      return { computed: changes(plus, minus), holds: (i) => pairs.every((_, k) => crosses(k, i)) };
    },
  },
  {
    id: "state-pairs-reject",
    section: "5.4",
    statement: "With +b on X and Y, all three state pairs reject",
    published: "above 13.82",
    target: "selected",
    check: (evidence) => allAbove(tests(evidence, STATE_PAIRS, 1, ["X", "Y"]), evidence.double),
  },
  {
    id: "state-pairs-minus-higher",
    section: "5.4",
    statement: "All three state pairs are higher with −b on X and Y than with +b",
    published: "higher",
    target: "selected",
    check: (evidence) =>
      allMove(1, tests(evidence, STATE_PAIRS, 1, ["X", "Y"]), tests(evidence, STATE_PAIRS, -1, ["X", "Y"])),
  },
  {
    id: "overlapping-pairs-pulled",
    section: "5.5.1",
    statement: "With +b on SV1 and SV2, (1,3), (1,4), (2,3) and (2,4) all exceed (3,4)",
    published: "higher",
    target: "no",
    check(evidence) {
      const all = tests(evidence, pairsOf(evidence.experiment.satellites.slice(0, 4)).slice(1), 1);
      const healthy = all[all.length - 1];
      return { computed: shown(all), holds: (i) => all.every(({ values }) => values[i] >= healthy.values[i]) };
    },
  },
  {
    id: "xz-hides-behind-x-xv",
    section: "5.5.2",
    statement: "With +b on X and Y, the arrows of (X,Z) and (X,Xv) are within 10 % in length",
    published: "very close",
    target: "no",
    check(evidence) {
      const both = tests(evidence, [["X", "Z"], ["X", "Xv"]], 1, ["X", "Y"]);
      const [first, second] = both.map(({ values }) => values.map(Math.sqrt));
      return {
        computed: `${formatNumber(first[0], 2)} and ${formatNumber(second[0], 2)}`,
        holds: (i) => Math.abs(first[i] - second[i]) <= 0.1 * Math.max(first[i], second[i]),
      };
    },
  },
  {
    id: "several-wrong-pairs-reject",
    section: "6",
    statement: "With +b on SV1 and SV2, at least two wrong pairs reject as well",
    published: "several",
    target: "selected",
    check(evidence) {
      const wrong = everyPair(evidence, 1).slice(1);
      const rejecting = (i: number) => wrong.filter(({ values }) => values[i] > evidence.double).length;
      return { computed: `${rejecting(0)} of ${wrong.length}`, holds: (i) => rejecting(i) >= 2 };
    },
  },
  {
    id: "pairs-inseparable",
    section: "6",
    statement: "With +b on SV1 and SV2, a wrong pair of satellites scores highest",
    published: "overlapping pairs are inseparable",
    target: "no",
    check(evidence) {
      const all = everyPair(evidence, 1);
      return { computed: shownWithRival(all[0], all), holds: (i) => !isLargest(all[0], all, i) };
    },
  },
];
