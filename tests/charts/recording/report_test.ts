import { recordingChart, recordingReport, recordingTable } from "../../../lib/charts/mod.ts";
import { withoutFolders } from "../../../lib/charts/recording/report.ts";
import type { Coordinates } from "../../../lib/charts/report/data.ts";
import { toGeodetic } from "../../../lib/earth/wgs84.ts";
import { writeObservations } from "../../../lib/io/rinex/observation_writer.ts";
import { InputError, type ProcessedEpoch, processRecording } from "../../../lib/mod.ts";
import { RADIANS_PER_DEGREE } from "../../../lib/numeric/vector3.ts";
import { ErrorsAndLevels } from "../../../lib/recording/errors_and_levels.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "../../assert.ts";
import { filesOf, recordStation, STATION_M } from "../../recording/station.ts";
import { edited, solve, steadySatellites } from "../../recording/support.ts";
import { dataOf, madeUpEpoch, madeUpReport } from "../made_up_recording.ts";

const station = recordStation(40, 30), [high] = steadySatellites(await solve(station, { dynamics: "none" }));
const { latitudeRad, longitudeRad, heightM } = toGeodetic(STATION_M);
const reference = {
  latitudeDeg: latitudeRad / RADIANS_PER_DEGREE,
  longitudeDeg: longitudeRad / RADIANS_PER_DEGREE,
  heightM,
};
const recording = await processRecording({ ...filesOf(station), reference }, { inject: [`${high}:+80@300-600`] });

/** What a reader without JavaScript gets. */
function withoutScripts(page: string): string {
  return page.slice(0, page.indexOf("<script"));
}

Deno.test("without its script the report has its findings, charts and reasons, and no folder's name", async () => {
  const content = writeObservations(station.epochs, { markerName: "<script>alert(1)</script>" });
  const files = { ...filesOf(station), observations: { name: "/home/secret place/a.obs", content } };
  const page = recordingReport(await processRecording(files, { inject: [`${high}:80`] })), shown = withoutScripts(page);
  const wanted = [
    "Faults in &lt;script&gt;",
    `Excluded: ${high} (40 epochs)`,
    `${high} (+`,
    "not certified",
    "a.obs: ",
  ];
  for (const words of wanted) assertStringIncludes(shown, words);
  assertEquals(shown.match(/<svg/g)!.length, 10);
  assert(!/src=|NaN|undefined/.test(shown) && !page.includes("secret"));
});

Deno.test("messages lose the folders of their files, and nothing else", () => {
  const cases = {
    "/home/Smith, J/a.nav, /x y/b.nav.gz, data/c.nav: 3 m/s: too fast": "a.nav, b.nav.gz, c.nav: 3 m/s: too fast",
    "C:\\Users\\Jo\\log, D:/x/imu.csv: a gap": "log, imu.csv: a gap",
    "\\\\server\\share\\a.obs: cut off": "a.obs: cut off",
    "navigation, /home/jo/brdc: stale": "navigation, brdc: stale",
    "file:///home/jo/a.obs: cut off": "a.obs: cut off",
    "G11:+0.1/s: never applied": "G11:+0.1/s: never applied",
    "faster than 3 m/s: raise noise.sigmaM": "faster than 3 m/s: raise noise.sigmaM",
  };
  for (const [message, wanted] of Object.entries(cases)) assertEquals(withoutFolders(message), wanted);
});

Deno.test("a recording of one epoch has a report, and one without a position gives the reasons alone", async () => {
  const single = await processRecording(filesOf({ ...station, epochs: station.epochs.slice(0, 1) }));
  const unsolved = await processRecording(filesOf(edited(station, (all) => all.slice(0, 2))));
  for (const one of [single, unsolved]) {
    const charts = (["track", "sky", "tests", "exclusions", "reliability", "noise"] as const)
      .map((view) => recordingChart(one, view).svg);
    for (const text of [withoutScripts(recordingReport(one)), ...charts]) assert(!/NaN|undefined|Infinity/.test(text));
  }
  const page = withoutScripts(recordingReport(unsolved));
  assert(page.includes(unsolved.epochs[0].reason) && !page.includes("<figure>"));
  assertThrows(() => recordingChart(single, "stanford"), InputError, "reference");
});

Deno.test("charts and tables are there one at a time", () => {
  assertStringIncludes(recordingChart(recording, "exclusions").svg, high);
  assertStringIncludes(recordingChart(recording, "errors").caption, "beyond the level in none of the 40 epochs");
  assertStringIncludes(recordingChart(recording, "stanford").svg, "beyond: 0 of 40");
  assertMatch(recordingTable(recording, "exclusions").csv, new RegExp(`\n300,\\d+,\\d+,adapted,${high},`));
  assertThrows(() => recordingChart(recording, "trak" as "track"), InputError, 'did you mean "track"');
});

Deno.test("the reference is drawn where it is", () => {
  for (
    const [longitudeDeg, latitudeDeg, heightM] of dataOf(recordingReport(recording)).rows.truePlace as Coordinates[]
  ) {
    assertAlmostEquals(Math.hypot(longitudeDeg - reference.longitudeDeg, latitudeDeg - reference.latitudeDeg), 0, 2e-8);
    assertAlmostEquals(heightM, reference.heightM, 1e-3);
  }
});

/** `recording` with 101 made-up epochs in place of its own. */
function madeUp(change: (index: number) => Partial<ProcessedEpoch>) {
  return { ...recording, epochs: Array.from({ length: 101 }, (_, i) => ({ ...madeUpEpoch(i), ...change(i) })) };
}

Deno.test("percentiles, and the counts beyond a level, are those of the epochs", () => {
  const ramp = madeUp((i) => ({ errorHM: i, errorVM: -2 * i, hplM: i === 100 ? null : 90, vplM: 500 }));
  const [, ...rows] = recordingTable(ramp, "percentiles").csv.trim().split("\n");
  assertEquals(rows.slice(0, 3), [
    "horizontal error,101,50,68,95,99,100",
    "horizontal level,100,90,90,90,90,90",
    "vertical error,101,100,136,190,198,200",
  ]);
  assertMatch(recordingChart(ramp, "stanford").svg, /beyond: 9 of 100.*beyond: 0 of 101/s);
  assertMatch(recordingChart(ramp, "errors").caption, /in 9 of the 100 .* in none of the 101/);
});

Deno.test("past 100,000 epochs the percentiles come from a sample, but the largest error and the counts do not", () => {
  const errors = new ErrorsAndLevels();
  for (let i = 0; i < 250_000; i++) errors.add(i === 77 ? -900 : i / 2500, 200);
  assert(errors.errorsM.items.length <= 100_000);
  assertAlmostEquals(errors.errorAt(0.95), 95, 0.01);
  assertEquals([errors.errorAt(1), errors.beyond, errors.compared], [900, 1, 250_000]);
});

Deno.test("down-weighted satellites are named, counted and drawn", () => {
  const weighted = madeUp((i) => ({ downWeighted: i < 7 ? ["E01"] : [] }));
  assertStringIncludes(recordingReport(weighted), "Down-weighted: E01 (7 epochs)");
  assertMatch(recordingTable(weighted, "satellites").csv, /\nE01,.*,7\n/);
  assertMatch(recordingChart(weighted, "exclusions").svg, />down-weighted</);
  assert(!recordingChart(madeUp(() => ({ downWeighted: [] })), "exclusions").svg.includes(">down-weighted<"));
});

Deno.test("the caption of the global test owns up to exclusions that the test does not show", () => {
  const test = (statistic: number) => ({ statistic, dof: 3, critical: 16 });
  const caption = (statistic: number): string =>
    recordingChart(madeUp((i) => i < 5 ? { excluded: ["G01"], test: test(statistic) } : {}), "tests").caption;
  assertStringIncludes(caption(9), "In 5 epochs it accepts");
  assert(!caption(20).includes("it accepts"));
});

Deno.test("thinning keeps an error beyond its level, even beside an alarm", () => {
  const changes: Record<number, Partial<ProcessedEpoch>> = {
    12_344: { status: "unresolved" },
    12_345: { errorVM: -30 },
  };
  const { rows, detailed } = dataOf(madeUpReport(13_000, (i) => changes[i])), row = rows.timeS.indexOf(12_345);
  assertEquals([rows.stride > 1, rows.warning[row], detailed.includes(row)], [true, "beyond a level", true]);
  const drawn = rows.statusLanes.filter(({ states }) => states[row] !== " ").map(({ label }) => label);
  assertEquals(drawn.slice(-2), ["unresolved", "beyond a level"]);
});
