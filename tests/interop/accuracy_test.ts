import { median } from "../../lib/numeric/quantile.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import {
  measureCity,
  measureClean,
  measureFaults,
  measureSimulator,
  measureWalk,
  ONE_FAULT,
  TWO_FAULTS,
  WALK_FAULT,
} from "./accuracy.ts";
import { CITY_TARGETS_M, OPEN_SKY, type Site } from "./recordings.ts";
import { RNX2RTKP } from "./rtklib.ts";
import { recording, testWith } from "./support.ts";

for (const site of OPEN_SKY) {
  testWith(`${site}: snapshots agree with RTKLIB's or are nearer the truth`, [recording(site), RNX2RTKP], async () => {
    const figures = await measureClean(site), shown = JSON.stringify(figures);
    assertEquals(figures.solved, figures.epochs);
    assert(figures.fromRtklibM <= 0.5 || figures.errorM[0]! < figures.rtklibErrorM, shown);
    if (site !== "walk") assert(figures.excluding.every((count) => count! <= 0.01 * figures.epochs), shown);
    // Levels for two faults: with GPS alone, and with all systems.
    const limitsM = site === "gsi-0759" ? [40, 30, 30] : [10, 10, 10];
    if (site !== "walk") assert(figures.hplM.every((hplM, i) => hplM! <= limitsM[i]), shown);
  });
}

for (const [trial, share] of [[ONE_FAULT, 0.99], [TWO_FAULTS, 0.95]] as const) {
  testWith(
    `gsi-0759: ${trial.biasM} m on any ${trial.count} is excluded rightly`,
    [recording(trial.site)],
    async () => {
      for (const biasM of [trial.biasM, -trial.biasM]) {
        const figures = await measureFaults({ ...trial, biasM }, "static");
        assertEquals(figures.length, trial.count === 1 ? 7 : 21);
        for (const { labels, right, epochs, errorsM } of figures) {
          assert(
            right >= share * epochs && median(errorsM) < 2,
            `${labels}: ${right} of ${epochs}, ${median(errorsM)} m`,
          );
        }
      }
    },
  );
}

testWith("walk: the IMU solves every epoch with less scatter than RTKLIB", [recording("walk"), RNX2RTKP], async () => {
  const ours = await measureWalk("inertial"), theirs = await measureWalk("rtklib");
  assertEquals(ours.solved, 536);
  assert(ours.sigmaM.every((sigma, k) => sigma < theirs.sigmaM[k]), `${ours.sigmaM} beside ${theirs.sigmaM}`);
});

testWith("walk: 30 m on any satellite is excluded", [recording("walk")], async () => {
  const figures = await measureFaults(WALK_FAULT, "inertial");
  assertEquals(figures.length, 7);
  for (const { labels, right, epochs } of figures) assert(right >= 0.9 * epochs, `${labels}: ${right} of ${epochs}`);
});

testWith("RTKLIB solves the simulated RINEX to within its noise", [RNX2RTKP], async () => {
  const noisy = await measureSimulator(), quiet = await measureSimulator(0.001);
  assert(noisy.solved >= 0.99 * noisy.epochs && quiet.solved === quiet.epochs);
  noisy.expectedM.forEach((expectedM, k) => {
    assertAlmostEquals(noisy.sigmaM[k] / expectedM, 1, 0.1);
    assertAlmostEquals(noisy.meanM[k], 0, 4 * expectedM / Math.sqrt(noisy.solved));
    // What is left is that RTKLIB maps the troposphere by 1/sin.
    assert(Math.abs(quiet.meanM[k]) + quiet.sigmaM[k] < 0.2, JSON.stringify(quiet));
  });
});

testWith(
  "gsi-0759: 15 m on any satellite from the first epoch is excluded rightly",
  [recording("gsi-0759")],
  async () => {
    for (const { labels, right, epochs } of await measureFaults({ ...ONE_FAULT, fromS: 0 }, "static")) {
      assert(right >= 0.85 * epochs, `${labels}: ${right} of ${epochs}`);
    }
  },
);

for (const [site, errorM] of Object.entries(CITY_TARGETS_M) as [Site, number][]) {
  testWith(
    `${site}: every epoch is solved, 95 % to ${errorM} m, under levels that hold`,
    [recording(site)],
    async () => {
      const figures = await measureCity(site), { solved, percentile95M, bounded, beyond, hplM } = figures;
      assert(solved === 1 && percentile95M <= errorM, JSON.stringify(figures));
      assert(bounded! >= 0.95 && beyond! <= 0.005 && hplM! <= 65, JSON.stringify(figures));
    },
  );
}
