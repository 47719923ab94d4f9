import { checkProtection, type ProtectionCheck, runMonitors, type ScenarioFault } from "navfault";
import { normalCritical } from "../../../lib/numeric/distributions.ts";
import { fromRows } from "../../../lib/numeric/matrix.ts";
import { faultFreeLevels } from "../../../lib/sim/monitoring/fault_free_levels.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../assert.ts";
import { shortFlight } from "./short_flight.ts";
import { normalTail } from "../../numeric/normal_tail.ts";

const RISK = 0.02;
const RUNS = 10_000;
const BASES = ["snapshot", "sub-filters"] as const;

/** On every satellite: from faults that hide in the noise to faults that no monitor could miss. */
const FAULTS: ScenarioFault[] = shortFlight().gnss.satellites.flatMap(({ label }) => [
  ...[0, 5, 15, 50, 500].map((sizeM) => ({ label, kind: "step", sizeM, fromS: 10 } as const)),
  ...[0.01, 0.1, 1].map((rateMps) => ({ label, kind: "ramp", rateMps, fromS: 10 } as const)),
]);

function worst(rows: readonly ProtectionCheck[], axis: string, key: "exceeded" | "faultFreeExceeded"): number {
  return Math.max(...rows.filter((row) => row.axis === axis).map((row) => row[key]!));
}

for (const basis of BASES) {
  const check = (integrityRisk: number): ProtectionCheck[] =>
    checkProtection(shortFlight(), { faults: FAULTS, basis, integrityRisk, maxFaults: 1, runs: RUNS, epochs: 1 });

  Deno.test(`${basis} levels bound the error at the stated risk under the worst fault, and fault-free ones do not`, () => {
    const rows = check(RISK);
    for (const { high, label, size, axis } of rows) assert(high! < RISK, `${axis}, ${size} on ${label}`);
    // A large fault leaves one tail of its own hypothesis's noise beyond the level, and two tails have half of the risk.
    assert(worst(rows, "vertical", "exceeded") > RISK / 4 - 4 * Math.sqrt(RISK / 4 / RUNS));
    for (const axis of ["horizontal", "vertical"]) assertEquals(worst(rows, axis, "faultFreeExceeded"), 1);
  });

  Deno.test(`the same trial exposes ${basis} levels whose allowance for noise is 30 % too small`, () => {
    const rows = check(4 * normalTail(0.7 * normalCritical(RISK / 4)));
    for (const axis of ["horizontal", "vertical"]) assert(worst(rows, axis, "exceeded") > 1.2 * RISK, axis);
  });

  Deno.test(`${basis} levels hold through the full filter, with and without exclusion, as often as replayed`, () => {
    const integrityRisk = 0.3, seeds = 100, spread = (p: number): number => 3.3 * Math.sqrt(p * (1 - p) / seeds);
    const faults: ScenarioFault[] = [{ label: "SV4", kind: "ramp", rateMps: 0.6, fromS: 10 }];
    const replayed = checkProtection(shortFlight(), { faults, basis, integrityRisk, runs: RUNS, epochs: 1 });
    for (const adapt of [false, true]) {
      const ends = Array.from(
        { length: seeds },
        (_, seed) =>
          runMonitors(shortFlight({ seed, faults, filter: { adapt } }), { monitors: [], basis, integrityRisk }).at(-1)!,
      );
      for (const { axis, exceeded, meanLevelM } of replayed) {
        const key = `${axis}M` as const;
        const share = ends.filter(({ error, levels }) => levels && error[key] > levels[key]).length / seeds;
        assert(share < integrityRisk, `${axis}: ${share}`);
        if (adapt) continue;
        assertAlmostEquals(share, exceeded!, spread(exceeded!), axis);
        const levelsM = ends.flatMap(({ levels }) => levels ? [levels[key]] : []);
        const meanM = levelsM.reduce((sum, levelM) => sum + levelM) / levelsM.length;
        assertAlmostEquals(meanM, meanLevelM!, 0.1 * meanM, axis);
      }
    }
  });
}

Deno.test("levels for two faults hold through a filter that excludes the wrong satellites", () => {
  const faults: ScenarioFault[] = ["SV2", "SV3"].map((label) => ({ label, kind: "ramp", rateMps: 1.5, fromS: 10 }));
  const integrityRisk = 0.05;
  for (const basis of BASES) {
    const epochs = Array.from({ length: 10 }, (_, seed) => {
      const scenario = shortFlight({ seed, faults, filter: { adapt: true } });
      return runMonitors(scenario, { monitors: [], basis, integrityRisk, maxFaults: 2 });
    }).flat();
    const beyond = (key: "levels" | "faultFreeLevels"): number =>
      epochs.filter((epoch) => epoch.error.horizontalM > (epoch[key]?.horizontalM ?? Infinity)).length / epochs.length;
    assert(epochs.filter(({ levels }) => levels?.faultsCovered === 2).length > 0.9 * epochs.length, basis);
    assert(beyond("faultFreeLevels") > 0.3 && beyond("levels") < integrityRisk, `${basis}: ${beyond("levels")}`);
  }
});

Deno.test("without a level there is no rate", () => {
  const scenario = shortFlight({ gnss: { satellites: { SV5: null, SV6: null } } });
  const rows = checkProtection(scenario, { faults: FAULTS.slice(0, 1), runs: 10 });
  assertEquals(rows.map(({ exceeded }) => exceeded), [null, null]);
});

Deno.test("fault-free levels are the Rayleigh and normal quantiles, along the ellipse's major axis", () => {
  // The horizontal block has the eigenvalues 9 and 1.
  const bounds = faultFreeLevels(0.05)(fromRows([[5, 4, 0], [4, 5, 0], [0, 0, 4]]));
  assertAlmostEquals(bounds.horizontalM, 3 * 2.447746830680816, 1e-12);
  assertAlmostEquals(bounds.verticalM, 2 * 1.959963984540054, 1e-12);
});
