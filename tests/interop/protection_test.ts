// Protection levels on real recordings, whose noise is not what any model says.
import { processRecording, type RecordingConfig } from "../../lib/mod.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertEquals } from "../assert.ts";
import { runsOf } from "../campaign/cases.ts";
import { pooled, scoreRun, skyOf } from "../campaign/score.ts";
import { inMode, kindsOf, SUBJECTS } from "../campaign/subjects.ts";
import { filesOf } from "./recordings.ts";
import { recording, testWith } from "./support.ts";

const station = recording("gsi-0759"), SUB_FILTERS = { protection: { basis: "sub-filters" } } as const;
const FAULTS = [
  [],
  ...["G11", "G20", "G28"].flatMap((id) => [[`${id}:+0.003/s@300`], [`${id}:+8@300`], [`${id}:+100@300`]]),
  // These lead to wrong exclusions.
  ["G24:+100@300", "G28:+100@300"],
  ["G19:+0.05/s@300", "G20:+0.05/s@300"],
  ["G19:+15"],
  ["G07:+15", "G20:+15"],
];
const MODES: RecordingConfig[] = [
  { dynamics: "none" },
  { dynamics: "static" },
  { dynamics: "static", ...SUB_FILTERS },
  {},
  SUB_FILTERS,
];

for (const mode of MODES) {
  testWith(
    `levels bound a station's error under ramps and steps, with ${JSON.stringify(mode)}`,
    [station],
    async () => {
      for (const inject of FAULTS) {
        const { epochs } = await processRecording(filesOf("gsi-0759"), { ...mode, inject });
        const bounded = epochs.filter(({ hplM }) => hplM !== null);
        assert(bounded.length > 0.9 * epochs.length, `${inject}: levels at ${bounded.length} epochs`);
        for (const { errorHM, errorVM, hplM, vplM, elapsedS, status, excluded } of bounded) {
          assert(errorHM! <= hplM! && Math.abs(errorVM!) <= vplM!, `${inject} at ${elapsedS} s`);
          if (status === "adapted") {
            assert(excluded.every((id) => inject.join().includes(id)), `${inject} at ${elapsedS} s`);
          }
        }
      }
    },
  );
}

testWith("four satellites with a large bias from the first epoch are never vouched for", [station], async () => {
  const ignore = ["G01", "G04", "G08", "G19", "G24"];
  for (const config of MODES) {
    const { epochs } = await processRecording(filesOf("gsi-0759"), { ...config, ignore, inject: ["G11:+10000"] });
    for (const { status, hplM, errorHM, mdbM } of epochs) {
      assert(
        hplM === null ? status !== "ok" && status !== "adapted" : errorHM! <= hplM,
        `${status} ${hplM} ${errorHM}`,
      );
      assert(mdbM === null || mdbM === Infinity);
    }
  }
});

for (const [name, runs] of [["gsi-0759", 40], ["rinex4-kms3", 10], ["septentrio", 2], ["walk", 3]] as const) {
  testWith(`${name}: a slice of the campaign has no error beyond its level`, [recording(name)], async () => {
    const subject = SUBJECTS[name].load(),
      sky = await skyOf(subject.files, {}),
      random = new Random(1, name),
      scores = [];
    for (const mode of SUBJECTS[name].modes) {
      const trial = inMode(subject, mode), kinds = kindsOf(name, mode);
      for (let run = 0; run < runs; run++) {
        scores.push(await scoreRun(trial, runsOf(kinds[random.below(kinds.length)], sky, 1, run)[0]));
      }
    }
    const { failures, beyondRemembered, covered, wrong, epochs } = pooled(scores);
    assertEquals([failures, beyondRemembered], [[], 0]);
    assert(covered > 0.9 * sky.length * scores.length && wrong <= 0.01 * epochs, `${[covered, wrong, epochs]}`);
  });
}
