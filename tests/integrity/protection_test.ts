import {
  adjust,
  type Adjustment,
  globalTest,
  InputError,
  monitor,
  type ProtectionLevels,
  startProtection,
} from "navfault";
import { adaptedSolution } from "../../lib/dia/adaptation.ts";
import { adjustEpoch } from "../../lib/dia/innovation_form.ts";
import { adjustLinear } from "../../lib/dia/linear_form.ts";
import { toBatch, type WatchedEpoch } from "../../lib/integrity/monitors/batch.ts";
import { noiseBounds } from "../../lib/integrity/protection.ts";
import {
  type Decided,
  raisesAlarm,
  startLevels,
  startReading,
  watchSnapshots,
} from "../../lib/integrity/monitors/watch.ts";
import { diagonal, fromRows, identity, sideBySide, zeros } from "../../lib/numeric/matrix.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { SATELLITES, type SmallEpoch, smallFilter } from "./monitors/small_filter.ts";

const RISK = 1e-5;

function watchFilter(watcher: Parameters<typeof startReading>[0], options: Parameters<typeof startLevels>[0] = {}) {
  const read = startReading(watcher), protect = startLevels(options);
  return (decided: Decided<WatchedEpoch>) => {
    const reading = read(decided);
    return { reading, alarm: raisesAlarm(reading), levels: protect(decided) };
  };
}

Deno.test("noise bounds are the Rayleigh and normal quantiles, along the ellipse's major axis", () => {
  // The horizontal block has the eigenvalues 9 and 1.
  const bounds = noiseBounds(0.05)(fromRows([[5, 4, 0], [4, 5, 0], [0, 0, 4]]));
  assertAlmostEquals(bounds.horizontalM, 3 * 2.447746830680816, 1e-12);
  assertAlmostEquals(bounds.verticalM, 2 * 1.959963984540054, 1e-12);
});

function levelsFrom(
  output: ArrayLike<number>,
  others: { estimate: number[]; covariance: number[][] }[],
): ProtectionLevels {
  const each = others.map(({ estimate: x, covariance }) => {
    const noise = noiseBounds(0.99 * RISK)(fromRows(covariance));
    return [
      Math.hypot(x[0] - output[0], x[1] - output[1]) + noise.horizontalM,
      Math.abs(x[2] - output[2]) + noise.verticalM,
    ];
  });
  return { horizontalM: Math.max(...each.map(([h]) => h)), verticalM: Math.max(...each.map(([, v]) => v)) };
}

function isPlausible(fit: Adjustment): boolean {
  return (globalTest(fit).pValue ?? 1) > RISK / 100;
}

/** Solves each subset of the measurements afresh. */
function snapshotLevels(
  { model: { H, R, z, labels }, excluded = [] }: SmallEpoch,
  output: ArrayLike<number>,
): ProtectionLevels {
  const fixes = (used: number[]): Adjustment[] =>
    used.map((left) => used.filter((i) => i !== left)).map((rows) =>
      adjust({ A: rows.map((i) => H[i]), D: rows.map((i) => rows.map((j) => R[i][j])), l: rows.map((i) => z[i]) })
    );
  const all = z.map((_, i) => i);
  return levelsFrom(output, [
    ...fixes(all.filter((i) => !excluded.includes(labels[i]))),
    ...fixes(all).filter(isPlausible),
  ]);
}

function assertLevels(actual: ProtectionLevels | null, expected: ProtectionLevels): void {
  assertAlmostEquals(actual!.horizontalM, expected.horizontalM, 1e-5);
  assertAlmostEquals(actual!.verticalM, expected.verticalM, 1e-5);
}

const FAULTY = {
  epochs: 12,
  bias: (label: string, timeS: number): number => label === "G3" ? 2 * timeS : 0,
  excluded: (timeS: number): string[] => timeS > 8 ? ["G3"] : timeS === 5 ? ["Z"] : [],
};

Deno.test("snapshot levels are those of subsets solved one by one, about the position that is put out", () => {
  const protect = startProtection();
  for (const epoch of smallFilter(FAULTY)) assertLevels(protect(epoch), snapshotLevels(epoch, epoch.estimate));
});

Deno.test("sub-filter levels are those of filters run one by one without exclusions, less the implausible", () => {
  const others = SATELLITES.map((lacking) =>
    smallFilter({ ...FAULTY, excluded: undefined, visible: (label) => label !== lacking })
  );
  const protect = startProtection({ basis: "sub-filters" });
  smallFilter(FAULTY).forEach((epoch, k) => {
    const counted = others.map((run) => run[k]).filter(({ fit }) => epoch.excluded!.length === 0 || isPlausible(fit));
    assertLevels(protect(epoch), levelsFrom(epoch.estimate, counted));
    if (epoch.timeS === FAULTY.epochs) assertEquals(counted.length, 1);
  });
});

Deno.test("levels shrink again once a large fault is excluded, and two faults leave the sub-filters none", () => {
  const last = (basis: "snapshot" | "sub-filters", faulty: string[], excluded: string[]): ProtectionLevels | null =>
    smallFilter({ epochs: 10, bias: (label) => faulty.includes(label) ? 1000 : 0, excluded: () => excluded })
      .map(startProtection({ basis })).at(-1)!;
  for (const basis of ["snapshot", "sub-filters"] as const) {
    assert(last(basis, ["G3"], ["G3"])!.verticalM < last(basis, ["G3"], [])!.verticalM / 10, basis);
  }
  assertEquals(last("sub-filters", ["G3", "G6"], ["G3", "G6"]), null);
  assert(last("snapshot", ["G3", "G6"], ["G3", "G6"]) !== null);
});

Deno.test("four satellites leave no snapshot level, but sub-filters still give one", () => {
  const [epoch] = smallFilter({ epochs: 1, visible: (label) => label < "G5" });
  assertEquals(startProtection()(epoch), null);
  assert(startProtection({ basis: "sub-filters" })(epoch)!.verticalM > 0);
});

Deno.test("a state fault escapes the sub-filters' levels, as documented, but not the snapshot's", () => {
  const epochs = smallFilter({ epochs: 30, bias: (label, timeS) => label === "X" && timeS === 30 ? 200 : 0 });
  const { estimate, truth } = epochs[29], errorM = Math.hypot(estimate[0] - truth[0], estimate[1] - truth[1]);
  assert(epochs.map(startProtection({ basis: "sub-filters" }))[29]!.horizontalM < errorM);
  assert(epochs.map(startProtection())[29]!.horizontalM > errorM);
});

Deno.test("a live filter's levels follow the solution that it really puts out, even a wrong one", () => {
  const [small] = smallFilter({ epochs: 1 }), { epoch, fit } = toBatch(small);
  const { estimate, covariance } = fit.solver.solution();
  const solution = { estimate: estimate.map((value) => value + 500), covariance };
  const { levels } = watchFilter(monitor("dia"))({ epoch, fit, excluded: [], solution });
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
  assertEquals(watchFilter(monitor("raim"))({ ...decided, epoch }), { reading: null, alarm: false, levels: null });
  const { reading, levels } = watchFilter(monitor("raim"))({ ...decided, epoch: { ...epoch, snapshot: plain } });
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
    assertEquals(watchFilter(monitor(name))(coasting), { reading: null, alarm: false, levels: null });
  }
  const watch = watchFilter(monitor("aime"), { basis: "sub-filters" });
  const before = watch({ epoch: first, fit: firstFit, excluded: [], solution });
  assertLevels(watch(coasting).levels, before.levels!);
});

Deno.test("snapshot fixes are watched with their exclusions, and what needs a filter is refused", () => {
  const small = smallFilter(FAULTY).at(-1)!, { H, R, z } = toBatch(small).epoch;
  const epoch = { A: H, D: R, l: z, labels: SATELLITES }, fit = adjustLinear(epoch);
  const solution = adaptedSolution(fit, [2])!;
  for (const name of ["raim", "residual", "dia", "w-test", "separation"] as const) {
    const { alarm, reading, levels } = watchSnapshots(monitor(name))({ epoch, fit, excluded: ["G3"], solution });
    assert(alarm, name);
    assertEquals(reading!.suspects, name === "raim" || name === "residual" ? undefined : ["G3"]);
    assertLevels(levels, snapshotLevels(small, solution.estimate));
  }
  assertThrows(() => watchSnapshots(monitor("aime")), InputError, "raim, residual, dia");
  assertThrows(() => watchSnapshots(monitor("raim"), { basis: "sub-filters" }), InputError, "need a filter");
  assertThrows(() => watchSnapshots({ name: "mine", start: () => () => null }), InputError, "needs a filter");
  assertThrows(() => startProtection({ integrityRisk: 0 }), InputError, "integrityRisk");
});
