// Faults that really happened, and faults of real kinds on a real station.
import { type ProcessedEpoch, processRecording, type RecordingConfig } from "../../lib/mod.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { scoreRun } from "../campaign/score.ts";
import { isBeyond } from "../recording/support.ts";
import { filesOf } from "./recordings.ts";
import { recording, testWith } from "./support.ts";

const SEPTENTRIO = [recording("septentrio")];

async function septentrio(config: RecordingConfig): Promise<readonly ProcessedEpoch[]> {
  return (await processRecording(filesOf("septentrio"), config)).epochs;
}

testWith("toulouse-2024: G27 is excluded at every epoch", [recording("toulouse-2024")], async () => {
  for (const dynamics of ["none", "static", "kinematic"] as const) {
    const { epochs } = await processRecording(filesOf("toulouse-2024"), { dynamics });
    assertEquals(new Set(epochs.map(({ status, excluded }) => `${status} ${excluded}`)), new Set(["adapted G27"]));
    assert(epochs.every((epoch) => epoch.errorHM! < 2 && !isBeyond(epoch)));
  }
});

for (const site of ["storm-2003/AMC2", "storm-2003/GARL"] as const) {
  testWith(`${site}: its strengths are ignored, and the levels hold`, [recording("storm-2003")], async () => {
    const { epochs, summary } = await processRecording(filesOf(site));
    assertMatch(summary.notes.join(), /not dB-Hz/);
    assert(epochs.every((epoch) => epoch.reflectionM < 10 && !isBeyond(epoch)));
    assert(median(epochs.flatMap(({ hplM }) => hplM ?? [])) < 40);
  });
}

testWith("septentrio: without the ionosphere's correction the levels widen, and hold", SEPTENTRIO, async () => {
  const [corrected, omitted] = [await septentrio({}), await septentrio({ ionosphere: false })];
  assert(omitted.every((epoch, i) => epoch.vplM! > corrected[i].vplM! && !isBeyond(epoch)));
});

testWith(
  "septentrio: for two clocks that run off, the filter ends right if the snapshot does",
  SEPTENTRIO,
  async () => {
    const { used } = (await septentrio({ systems: "G" })).at(-1)!;
    let rightInSnapshot = 0;
    for (const pair of used.flatMap((a, i) => used.slice(i + 1).map((b) => [a, b].sort()))) {
      for (const slopes of [[0.5, 0.5], [0.5, -0.5]]) {
        const inject = pair.flatMap((label, k) => [`${label}:${slopes[k]}/s@70`, `${label}rate:${slopes[k]}@70`]);
        const snapshot = await septentrio({ systems: "G", inject, dynamics: "none" });
        if (snapshot.at(-1)!.excluded.join() !== pair.join()) continue;
        const filtered = await septentrio({ systems: "G", inject });
        assertEquals([filtered.at(-1)!.excluded, filtered.filter(isBeyond).length], [pair, 0], `${inject}`);
        rightInSnapshot++;
      }
    }
    assert(rightInSnapshot > 40, `${rightInSnapshot}`);
  },
);

testWith("septentrio: Dopplers do not refute the true hypothesis of a fault of kilometres", SEPTENTRIO, async () => {
  const config = { systems: "G", ignore: ["G11", "G13", "G20", "G30"] };
  const fault = { label: "G05", fromS: 0, toS: Infinity, text: "G05:-8698" };
  const { covered, failures } = await scoreRun({ files: filesOf("septentrio"), config }, [fault]);
  assertEquals([covered, failures], [301, []]);
});
