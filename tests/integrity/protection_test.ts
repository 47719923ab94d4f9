import {
  adjust,
  type Adjustment,
  globalTest,
  identify,
  InputError,
  type LinearModel,
  monitor,
  type MonitorEpoch,
  type ProtectionLevels,
  protectionLevels,
  type ProtectionOptions,
  startProtection,
  withFaults,
} from "navfault";
import { adjustEpoch } from "../../lib/dia/innovation_form.ts";
import { IntegrityRisk } from "../../lib/integrity/hypotheses.ts";
import { batchOfOne, toBatch } from "../../lib/integrity/monitors/batch.ts";
import { type Decided, startReading } from "../../lib/integrity/monitors/watch.ts";
import { startLiveLevels } from "../../lib/integrity/protection.ts";
import { diagonal, identity, sideBySide, toRows, zeros } from "../../lib/numeric/matrix.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { SATELLITES, type SmallEpoch, smallFilter } from "./monitors/small_filter.ts";
import { twoSystems, without } from "./two_systems.ts";

const RISK = 1e-5;

function watchFilter(name: Parameters<typeof monitor>[0], options: ProtectionOptions = {}) {
  const read = startReading(monitor(name));
  const protect = startLiveLevels(options);
  return (decided: Decided) => ({
    reading: read(decided),
    levels: protect(batchOfOne(decided.epoch, decided.fit, decided.excluded, decided.solution)),
  });
}

function setsOf(labels: readonly string[], most: number): string[][] {
  const pairs = labels.flatMap((first, i) => labels.slice(0, i).map((second) => [first, second]));
  return [[], ...labels.map((label) => [label]), ...most > 1 ? pairs : []];
}

/** The principle, on fits that were each solved afresh. */
function levelsFrom(output: ArrayLike<number>, fits: readonly Adjustment[]): ProtectionLevels {
  const risk = new IntegrityRisk(RISK);
  const each = fits.filter((fit) => (globalTest(fit).pValue ?? 1) > RISK / 2).map((fit) => {
    const { estimate: [east, north, up], covariance: p } = fit;
    const position = { east, north, up, eastEast: p[0][0], eastNorth: p[0][1], northNorth: p[1][1], upUp: p[2][2] };
    return [
      Math.hypot(east - output[0], north - output[1]) + risk.horizontalM(position),
      Math.abs(up - output[2]) + risk.verticalM(position),
    ];
  });
  return { horizontalM: Math.max(...each.map(([h]) => h)), verticalM: Math.max(...each.map(([, v]) => v)) };
}

function subsetLevels(model: Required<LinearModel>, output: ArrayLike<number>, maxFaults = 2): ProtectionLevels {
  return levelsFrom(output, setsOf(model.labels, maxFaults).map((set) => adjust(without(model, set))));
}

function snapshotLevels({ model: { H, R, z } }: SmallEpoch, output: ArrayLike<number>, maxFaults = 2) {
  return subsetLevels({ A: H, D: R, l: z, labels: SATELLITES }, output, maxFaults);
}

function assertLevels(actual: ProtectionLevels | null, expected: ProtectionLevels): void {
  assertAlmostEquals(actual!.horizontalM, expected.horizontalM, 1e-5);
  assertAlmostEquals(actual!.verticalM, expected.verticalM, 1e-5);
}

/** A linear model as a filter's epoch with a vague prediction of zero. */
function asEpoch({ A, D, l, labels }: Required<LinearModel>, timeS = 1): MonitorEpoch {
  const xbar = A[0].map(() => 0), states = xbar.map((_, j) => `state${j}`);
  const Pbar = toRows(diagonal(xbar.map(() => 1e4)));
  const model = { H: A, R: D, z: l, xbar, Pbar, labels: [...labels, ...states] };
  return { timeS, model, fit: adjust(model), Phi: toRows(zeros(xbar.length, xbar.length)) };
}

const FAULTY = {
  epochs: 12,
  bias: (label: string, timeS: number): number => label === "G3" ? 2 * timeS : 0,
  excluded: (timeS: number): string[] => timeS > 8 ? ["G3"] : timeS === 5 ? ["Z"] : [],
};

Deno.test("snapshot levels are those of subsets solved one by one, about the position that is put out", () => {
  for (const maxFaults of [1, 2]) {
    const protect = startProtection({ maxFaults });
    for (const epoch of smallFilter(FAULTY)) {
      const levels = protect(epoch);
      assertLevels(levels, snapshotLevels(epoch, epoch.estimate, maxFaults));
      assertEquals(levels!.faultsCovered, maxFaults);
    }
  }
});

Deno.test("sub-filter levels are those of filters run one by one without exclusions, as satellites rise and set", () => {
  const visible = (label: string, timeS: number) => !(label === "G5" && timeS < 7 || label === "G2" && timeS > 9);
  for (const maxFaults of [1, 2]) {
    const others = setsOf(SATELLITES, maxFaults).map((set) =>
      smallFilter({ ...FAULTY, excluded: undefined, visible: (label, t) => visible(label, t) && !set.includes(label) })
    );
    const protect = startProtection({ basis: "sub-filters", maxFaults });
    smallFilter({ ...FAULTY, visible }).forEach((epoch, k) =>
      assertLevels(protect(epoch), levelsFrom(epoch.estimate, others.map((run) => run[k].fit)))
    );
  }
});

Deno.test("levels hold after the wrong satellites are excluded, and shrink after the right ones", () => {
  const last = (options: ProtectionOptions, faulty: string[], excluded: string[]) => {
    const bias = (label: string) => faulty.includes(label) ? 1000 : 0;
    const epochs = smallFilter({ epochs: 10, bias, excluded: () => excluded }), { estimate, truth } = epochs[9];
    return { levels: epochs.map(startProtection(options))[9], errorM: Math.abs(estimate[2] - truth[2]) };
  };
  for (const basis of ["snapshot", "sub-filters"] as const) {
    const right = last({ basis, maxFaults: 2 }, ["G3", "G6"], ["G3", "G6"]),
      wrong = last({ basis, maxFaults: 2 }, ["G3", "G6"], ["G4"]);
    assert(wrong.errorM > 100 && wrong.levels!.verticalM > wrong.errorM, basis);
    assert(right.levels!.verticalM < wrong.levels!.verticalM / 10, basis);
    assertEquals(last({ basis, maxFaults: 1 }, ["G3", "G6"], ["G3", "G6"]).levels, null);
  }
});

Deno.test("five satellites cover one fault and four none, but sub-filters still give a level", () => {
  const [five, four] = ["G6", "G5"].map((end) => smallFilter({ epochs: 1, visible: (label) => label < end })[0]);
  assertEquals(startProtection()(five)!.faultsCovered, 1);
  assertEquals(startProtection()(four), null);
  assertEquals(startProtection({ basis: "sub-filters" })(four)!.faultsCovered, 1);
});

Deno.test("a slow state fault escapes the sub-filters' levels, as documented, but not the snapshot's", () => {
  const epochs = smallFilter({ epochs: 30, bias: (label) => label === "X" ? 1 : 0 });
  const beyond = (options: ProtectionOptions) =>
    epochs.map(startProtection({ ...options, maxFaults: 1, integrityRisk: 1e-3 })).filter((levels, k) => {
      const { estimate, truth } = epochs[k];
      return levels && Math.hypot(estimate[0] - truth[0], estimate[1] - truth[1]) > levels.horizontalM;
    }).length;
  assert(beyond({ basis: "sub-filters" }) > 0);
  assertEquals(beyond({}), 0);
});

Deno.test("a live filter's levels follow the solution that it really puts out, even a wrong one", () => {
  const [small] = smallFilter({ epochs: 1 }), { epoch, fit } = toBatch(small);
  const { estimate, covariance } = fit.solver.solution();
  const solution = { estimate: estimate.map((value) => value + 500), covariance };
  const { levels } = watchFilter("dia")({ epoch, fit, excluded: [], solution });
  assertLevels(levels, snapshotLevels(small, solution.estimate));
});

Deno.test("a filter with a state for each satellite's error keeps RAIM and its levels through `snapshot`", () => {
  const [small] = smallFilter({ epochs: 1 }), { epoch: plain } = toBatch(small), m = SATELLITES.length;
  const epoch = {
    ...plain,
    H: sideBySide(plain.H, identity(m)),
    Pbar: diagonal(new Array(4 + m).fill(4)),
    xbar: new Float64Array(4 + m),
    labels: [...plain.labels, ...SATELLITES.map((label) => `${label}error`)],
  };
  const fit = adjustEpoch(epoch), decided = { fit, excluded: [], solution: fit.solver.solution() };
  assertEquals(watchFilter("raim")({ ...decided, epoch }), { reading: null, levels: null });
  const { reading, levels } = watchFilter("raim")({ ...decided, epoch: { ...epoch, snapshot: plain } });
  assertAlmostEquals(reading!.statistic, monitor("raim").start()(small)!.statistic, 1e-9);
  assertLevels(levels, snapshotLevels(small, decided.solution.estimate));
});

Deno.test("an epoch with no measurements has no reading, and the sub-filters coast through it", () => {
  const [{ epoch: first, fit: firstFit }] = smallFilter({ epochs: 1 }).map(toBatch),
    solution = firstFit.solver.solution();
  const labels = first.labels.slice(SATELLITES.length),
    none = { H: zeros(0, 4), R: zeros(0, 0), z: new Float64Array() };
  const epoch = { ...first, ...none, timeS: 2, labels, xbar: solution.estimate, Pbar: solution.covariance };
  const coasting = {
    epoch: { ...epoch, transition: { Phi: identity(4) } },
    fit: adjustEpoch(epoch),
    excluded: [],
    solution,
  };
  for (const name of ["raim", "innovation", "residual", "dia", "w-test"] as const) {
    assertEquals(watchFilter(name)(coasting), { reading: null, levels: null });
  }
  const watch = watchFilter("aime", { basis: "sub-filters" });
  const before = watch({ epoch: first, fit: firstFit, excluded: [], solution });
  assertLevels(watch(coasting).levels, before.levels!);
});

Deno.test("several clocks: a hypothesis may take a whole system away, and every monitor takes any label", () => {
  for (const others of [["E02", "E03", "E04", "E05"], ["E03", "E04", "E05"], []]) {
    const model = withFaults(without(twoSystems(), others), { G02: 3 }), fit = adjust(model), epoch = asEpoch(model);
    const maxFaults = others.length === 0 ? 2 : 1;
    assertLevels(protectionLevels(fit, { maxFaults }), subsetLevels(model, fit.estimate, maxFaults));
    assertLevels(startProtection({ maxFaults })(epoch), subsetLevels(model, epoch.fit.estimate, maxFaults));
    assertAlmostEquals(monitor("raim").start()(epoch)!.statistic, globalTest(fit).statistic!, 1e-9);
  }
  const { A, D, l } = twoSystems(), labels = ["G01", "G02", "G03", "G04", "G05", "E05", "R12", "C30", "J01", "S23"];
  const pairOfOwn = { A: A.map((row, i) => i < 8 ? [...row.slice(0, 3), 1, 0] : row), D, l, labels };
  assertLevels(protectionLevels(adjust(pairOfOwn)), subsetLevels(pairOfOwn, [0, 0, 0]));
  for (const name of ["dia", "w-test", "separation"] as const) {
    assertEquals(monitor(name).start()(asEpoch(withFaults({ A, D, l, labels }, { R12: 30 })))!.suspects, ["R12"], name);
  }
});

Deno.test("satellites at one elevation cannot tell height from clock, and get no snapshot level", () => {
  const A = SATELLITES.map((_, i) => [0.8 * Math.sin(i), 0.8 * Math.cos(i), -0.6, 1]);
  const cone = { A, D: toRows(identity(A.length)), l: A.map(() => 0), labels: SATELLITES };
  assertEquals(startProtection()(asEpoch(cone)), null);
  assertThrows(() => protectionLevels(adjust(cone)), InputError, "does not determine");
});

Deno.test("the levels of any model hold for the estimate of identify, wrong choices included", () => {
  const model = without(twoSystems(), ["G01", "E01"]), random = new Random(3), integrityRisk = 0.1, draws = 400;
  let beyond = 0, wrong = 0, largeErrors = 0;
  for (let draw = 0; draw < draws; draw++) {
    const l = model.D.map((row, i) => Math.sqrt(row[i]) * random.normal());
    const fit = adjust(withFaults({ ...model, l }, { G03: 12, E05: -12 })),
      { estimate, members, covariance } = identify(fit);
    const levels = protectionLevels(fit, { estimate, integrityRisk }), errorM = Math.abs(estimate[2]);
    if (levels && errorM > levels.verticalM) beyond++;
    if (String(members) !== "G03,E05") wrong++;
    if (errorM > 3 * Math.sqrt(covariance[2][2])) largeErrors++;
  }
  assert(wrong > draws / 2 && largeErrors > integrityRisk * draws, `${wrong}, ${largeErrors}`);
  assert(beyond < integrityRisk * draws, `${beyond}`);
});

Deno.test("in a Kalman epoch the predicted states are suspects too, unless `among` says otherwise", () => {
  const epoch = smallFilter({ epochs: 9, bias: (label, timeS) => label === "X" && timeS === 9 ? 200 : 0 })[8];
  const errorM = Math.abs(epoch.estimate[0] - epoch.truth[0]);
  assert(errorM > 50 && protectionLevels(epoch.fit)!.horizontalM > errorM);
  assertEquals(protectionLevels(epoch.fit, { among: SATELLITES }), null);
});

Deno.test("bad options are refused by name", () => {
  const fit = adjust(twoSystems());
  assertThrows(() => startProtection({ integrityRisk: 0 }), InputError, "integrityRisk");
  assertThrows(() => startProtection({ maxFaults: 0 }), InputError, "maxFaults");
  assertThrows(() => protectionLevels(fit, { estimate: [1, 2] }), InputError, "estimate");
  assertThrows(() => protectionLevels(fit, { among: ["G09"] }), InputError, "G09");
  assertThrows(() => protectionLevels(adjust({ A: [[1], [1]], D: [[1, 0], [0, 1]], l: [0, 0] })), InputError, "east");
});
