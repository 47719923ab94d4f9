import { InputError, paperScenario, type ScenarioOverrides } from "../../lib/mod.ts";
import { planSweep, taskAt, tasksOf } from "../../lib/sweep/plan.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { SHORT } from "./support.ts";

const plan = (study: object) => planSweep({ scenario: SHORT, ...study });
const SIXTH = { azimuthDeg: 60, elevationDeg: 50, sigmaM: 4 };
const STEP = { label: "SV1", kind: "step", fromS: 5, sizeM: 1 } as const;

Deno.test("key paths and named alternatives change what the same overrides would", () => {
  const everySigma = Object.fromEntries(SHORT.gnss.satellites.map(({ label }) => [label, { sigmaM: 7 }]));
  const cases: [vary: object, ScenarioOverrides][] = [
    [{ "imu.grade": ["consumer"] }, { imu: { grade: "consumer" } }],
    [{ "gnss.satellites.SV2.sigmaM": [7] }, { gnss: { satellites: { SV2: { sigmaM: 7 } } } }],
    [{ "gnss.satellites[1].sigmaM": [7] }, { gnss: { satellites: { SV2: { sigmaM: 7 } } } }],
    [{ "gnss.satellites.*.sigmaM": [7] }, { gnss: { satellites: everySigma } }],
    [{ sky: { four: { "gnss.satellites.SV2": null } } }, { gnss: { satellites: { SV2: null } } }],
    [{ sky: { six: { gnss: { satellites: { SV6: SIXTH } } } } }, { gnss: { satellites: { SV6: SIXTH } } }],
    [
      { "gnss.satellites": { two: [SIXTH, SIXTH] }, "gnss.satellites.SV2.azimuthDeg": [9] },
      { gnss: { satellites: [SIXTH, { ...SIXTH, azimuthDeg: 9 }] } },
    ],
    [{ faults: { step: [STEP] }, "faults.0.sizeM": [12] }, { faults: [{ ...STEP, sizeM: 12 }] }],
    [{ durationS: [5], epochS: [5] }, { durationS: 5, epochS: 5 }],
  ];
  for (const [vary, overrides] of cases) {
    const before = structuredClone(vary);
    assertEquals(taskAt(plan({ vary }), 0).scenario, paperScenario({ ...overrides, description: "" }, SHORT));
    assertEquals(vary, before);
  }
});

Deno.test("ranges include both ends and show no round-off", () => {
  const { axes, seeds } = plan({ vary: { "inject.X": { from: -0.3, to: 0.3, step: 0.1 } }, seeds: { from: 4, to: 6 } });
  assertEquals(axes[0].choices.map(({ value }) => value), [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  assertEquals(seeds, [4, 5, 6]);
});

Deno.test("points that differ only in how the epoch is read share a simulation", () => {
  const vary = { epochS: [5, 9], "imu.grade": ["tactical", "consumer"], "risk.alpha": [0.1, 0.01], "inject.X": [1, 2] };
  assertEquals(plan({ vary }).batches, [[0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]]);
});

Deno.test("any number of shards holds every task once", () => {
  const seven = plan({ seeds: 7 });
  for (let count = 1; count <= 9; count++) {
    const dealt = Array.from({ length: count }, (_, i) => tasksOf(seven, { index: i + 1, count }));
    assertEquals(dealt.flat().sort(), [0, 1, 2, 3, 4, 5, 6]);
  }
});

Deno.test("a bad sweep is refused by name, whichever of its points is bad", () => {
  const many = (to: number) => ({ from: 1, to });
  const cases: [study: object, message: string][] = [
    [{ version: 2, novelty: 1 }, "version must be 1"],
    [{ seed: 3 }, 'did you mean "seeds"'],
    [{ scenario: { epoch: 3 } }, 'scenario: the scenario has an unknown key "epoch"'],
    [{ vary: [] }, "vary must be an object"],
    [{ vary: { epoch: [3] } }, 'did you mean "epochS"'],
    [{ vary: { "imu.grad": ["consumer"] } }, 'did you mean "grade"'],
    [{ vary: { "scenario.epochS": [3] } }, 'leave "scenario" out'],
    [{ vary: { epochS: [5, 31], "imu.grade": ["tactical"] } }, "at epochS = 31, imu.grade = tactical: epochS is 31"],
    [{ vary: { "gnss.satellites.*.sigmaM": [1, -1] } }, "= -1: gnss.satellites[0].sigmaM must be greater than 0"],
    [{ vary: { "gnss.satellites.SV9.sigmaM": [1] } }, 'has no "SV9"'],
    [{ vary: { "faults.0.sizeM": [1] } }, 'faults has no entry "0"'],
    [{ vary: { "epochS.x": [1] } }, "epochS is a single value"],
    [{ vary: { "imu.__proto__.x": [1] } }, "is not a key path"],
    [{ vary: { seed: [1, 2] } }, 'list them under "seeds"'],
    [{ vary: { epochS: [] } }, "has no values"],
    [{ vary: { epochS: 5 } }, "must be a list of values"],
    [{ vary: { epochS: [5, 5] } }, "holds 5 twice"],
    [{ vary: { epochS: { from: 9, to: 1 } } }, "swap them"],
    [{ vary: { epochS: { from: 1, to: 9, step: 0 } } }, "step must be greater than 0"],
    [{ vary: { imu: [{ grade: "consumer" }] } }, "name each"],
    [{ vary: { grade: { cheap: "consumer" } } }, "must be an object of changes"],
    [{ vary: { epochS: [5], time: { late: { epochS: 9 } } } }, '"time" overwrites epochS'],
    [{ vary: { "gnss.satellites.SV1.sigmaM": [1], "gnss.satellites.*.sigmaM": [2] } }, "more general axis first"],
    [{ vary: { status: { plain: {} } } }, 'holds "status" twice'],
    [{ inject: { SV5: 9 }, vary: { sky: { all: {}, few: { "gnss.satellites.SV5": null } } } }, "at sky = few: inject"],
    [{ inject: { SV1rate: 1 } }, "set gnss.rangeRates"],
    [{ inject: { SV1: "15" } }, "inject.SV1 must be a number"],
    [{ vary: { injectScale: [1, 2] } }, "nothing to scale"],
    [{ vary: { "identify.maxFaults": [1, 0] } }, "identify.maxFaults must lie between 1"],
    [{ identify: { among: ["SV1", "SV7"] } }, 'identify.among: nothing is labelled "SV7"'],
    [{ seeds: [1, 1] }, "seeds holds 1 twice"],
    [{ seeds: 0 }, "seeds must lie between 1"],
    [{ measures: ["mbd:SV1"] }, 'there is no measure "mbd"'],
    [{ measures: ["mdb"] }, 'like "mdb:SV1", or set "elements"'],
    [{ measures: ["mdb:SV1,SV2"] }, 'like "mdb:SV1"'],
    [{ measures: ["mdb:SV9"] }, 'measures: nothing is labelled "SV9"'],
    [{ measures: ["sigma:SV1"] }, "needs a state"],
    [{ measures: ["pCorrect"], vary: { faults: { step: [STEP] } } }, 'count "outcome" over seeds'],
    [{ elements: "sats" }, "must be a list of labels"],
    [{ vary: { injectScale: many(1e12) } }, "points, past the limit of 100,000"],
    [{ vary: { "inject.X": many(400), "inject.Y": many(400) } }, "160,000 points"],
    [{ seeds: 1e12 }, "rows, past the limit of 2,000,000"],
    [{ seeds: 200_000, elements: "all" }, "4,400,000 rows"],
    [{ seeds: 90_000, elements: "all", measures: [..."12345"].flatMap((i) => [`w:SV${i}`, `mdb:SV${i}`]) }, "values"],
  ];
  for (const [study, message] of cases) assertThrows(() => plan(study), InputError, message);
});
