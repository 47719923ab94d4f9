import { adjust, araim, type AraimOptions, InputError, paperScenario, simulateEpoch, withFaults } from "navfault";
import example from "../fixtures/araim_example.json" with { type: "json" };
import { faultModes } from "../../lib/integrity/fault_modes.ts";
import { normalCritical } from "../../lib/numeric/distributions.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { twoSystems, without } from "./two_systems.ts";

const { labels, satellitePrior, constellationPrior, nominalBiasM, versions } = example;
const systems = (prior: number) => [labels.slice(0, 5), labels.slice(5)].map((members) => ({ members, prior }));
/** The documents stop their search up to this far above the level along each axis, and then round it. */
const TOLERANCE_M = 0.05;
const ROUNDING_M = [[0.05, 0.05], [0.05, 0.005]];

function optionsOf(version: number): AraimOptions {
  const accuracyVariancesM2 = Object.fromEntries(labels.map((l, i) => [l, versions[version].accuracyVariancesM2[i]]));
  return { satellitePrior, nominalBiasM, accuracyVariancesM2, constellations: systems(constellationPrior) };
}

versions.forEach(({ name, published }, version) =>
  Deno.test(`the worked example of the ${name}`, () => {
    const result = araim(adjust(twoSystems(version)), optionsOf(version)), multiplier = normalCritical(3.9e-6 / 24);
    assertEquals([result.status, result.modes.length], ["ok", 1 + 12]);
    (["verticalM", "horizontalM"] as const).forEach((key, i) => {
      const searchM = Math.sqrt(i + 1) * TOLERANCE_M;
      assertAlmostEquals(result.levels![key], published[key] - searchM / 2, searchM / 2 + ROUNDING_M[version][i], key);
    });
    assertAlmostEquals(result.accuracySigmaM, published.accuracySigmaM, 0.005);
    result.modes.slice(-2).forEach(({ sigmaM, biasM, thresholdM }, j) => {
      assertAlmostEquals(sigmaM[2], published.constellationSigmaM[j], 5e-4);
      assertAlmostEquals(biasM[2], published.constellationBiasM[j], 5e-4);
      assertAlmostEquals(thresholdM[2] / multiplier, published.constellationSeparationSigmaM[j], 5e-4);
    });
    // The 2016 print takes its EMT from the multiplier for 57 modes.
    const asPrinted = result.effectiveMonitorThresholdM * published.thresholdMultiplier / multiplier;
    assertAlmostEquals(asPrinted, published.effectiveMonitorThresholdM, version === 0 ? 0.05 : 0.002);
  })
);

Deno.test("without faults the level is a normal quantile plus the bias", () => {
  const fit = adjust(twoSystems()), { levels, modes } = araim(fit, { satellitePrior: 0, nominalBiasM });
  assertEquals(modes.length, 1);
  const expected = 5.330394 * Math.sqrt(fit.covariance[2][2]) + modes[0].biasM[2];
  assertAlmostEquals(levels!.verticalM, expected, 1e-4);
});

Deno.test("each mode is the fix without its satellites, solved afresh", () => {
  const model = withFaults(twoSystems(), { G02: 2, E04: -3 }), fit = adjust(model);
  const { modes } = araim(fit, { satellitePrior: 1e-4, constellations: systems(1e-8) });
  assertEquals(modes.filter(({ members }) => members.length === 2).length, 45);
  for (const { members, sigmaM, separationM } of modes) {
    const { estimate, covariance } = adjust(without(model, members));
    for (const axis of [0, 1, 2]) {
      assertAlmostEquals(sigmaM[axis] / Math.sqrt(covariance[axis][axis]), 1, 1e-8);
      assertAlmostEquals(separationM[axis], estimate[axis] - fit.estimate[axis], 1e-7);
    }
  }
});

Deno.test("the modes and what is left unlisted follow the binomial distribution", () => {
  const events = [0, 1, 2, 3].map((index) => ({ indices: [index], prior: 0.1 }));
  const { modes, unlisted } = faultModes(events, 0.01);
  assertEquals(modes.length, 4 + 6);
  assertAlmostEquals(unlisted, 4 * 0.1 ** 3 * 0.9 + 0.1 ** 4, 1e-15);
  const merged = faultModes([{ indices: [0], prior: 0.1 }, { indices: [0, 1], prior: 0.2 }], 1e-9);
  assertAlmostEquals(merged.modes[1].prior, 0.2 + 0.1 * 0.2, 1e-15);
});

Deno.test("by simulation, false alarms and hazards stay under their risks, and come near them", () => {
  const model = without(twoSystems(), ["G01", "E01"]), random = new Random(5), draws = 1000;
  const quiet = Object.fromEntries(model.labels.map((label) => [label, 0])), prior = 0.5, risk = 0.1;
  const options = {
    satellitePrior: { ...quiet, G03: prior },
    integrityRisk: { horizontal: risk, vertical: risk },
    falseAlarm: { horizontal: 1e-9, vertical: risk },
  };
  const rates = (biasM: number) => {
    let alarms = 0, hazards = 0;
    for (let draw = 0; draw < draws; draw++) {
      const l = model.D.map((row, i) => Math.sqrt(row[i]) * random.normal());
      const fit = adjust(withFaults({ ...model, l }, { G03: biasM })), { levels } = araim(fit, options);
      if (!levels) alarms++;
      else if (Math.abs(fit.estimate[2]) > levels.verticalM) hazards++;
    }
    return { alarms: alarms / draws, hazards: hazards / draws };
  };
  const clean = rates(0), worst = Math.max(rates(2).hazards, rates(4).hazards);
  assertAlmostEquals(clean.alarms, risk, 3 * Math.sqrt(risk / draws));
  const overall = (1 - prior) * clean.hazards + prior * worst;
  assert(overall > 0 && overall < risk, `${overall}`);
});

Deno.test("there is no level after an alarm, or when a likely fault cannot be monitored", () => {
  const alarmed = araim(adjust(withFaults(twoSystems(), { E02: 30 })), optionsOf(0));
  assertEquals([alarmed.status, alarmed.levels], ["alarm", null]);
  const model = without(twoSystems(), ["E03", "E04", "E05"]);
  const lone = araim(adjust(model), { constellations: [{ members: labels.slice(0, 5), prior: 1e-4 }] });
  assertEquals([lone.status, lone.levels], ["unavailable", null]);
  assertAlmostEquals(lone.unmonitored, 1e-4, 1e-7);
});

Deno.test("a system's only satellite moves nothing, and round-off raises no alarm for it", () => {
  const model = withFaults(without(twoSystems(), ["E02", "E03", "E04", "E05"]), { E01: 1e5 });
  const { status, modes } = araim(adjust(model));
  assertEquals([status, modes.at(-1)!.members, modes.at(-1)!.separationM], ["ok", ["E01"], [0, 0, 0]]);
});

Deno.test("in a Kalman epoch a range rate fails with its satellite", () => {
  const scenario = paperScenario({ durationS: 10, epochS: 10, gnss: { rangeRates: true } });
  const { modes } = araim(adjust(simulateEpoch(scenario)));
  assertEquals(modes.map(({ members }) => String(members)), ["", "SV1", "SV2", "SV3", "SV4", "SV5"]);
});

Deno.test("bad options are refused by name", () => {
  const refuses = (options: AraimOptions, text: string) =>
    assertThrows(() => araim(adjust(twoSystems()), options), InputError, text);
  refuses({ satellitePrior: 1 }, "satellitePrior");
  refuses({ nominalBiasM: { G01: 1 } }, 'no value for "G02"');
  refuses({ accuracyVariancesM2: -1 }, "accuracyVariancesM2");
  refuses({ constellations: [{ members: ["R01"], prior: 1e-4 }] }, "R01");
  const many = Array.from({ length: 40 }, (_, index) => ({ indices: [index], prior: 0.1 }));
  assertThrows(() => faultModes(many, 1e-7), InputError, "lower the priors");
});
