import { recordingChart, recordingReport, recordingTable } from "../../lib/charts/mod.ts";
import { epochsCsv, InputError, type ProcessedEpoch, processRecording } from "../../lib/mod.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { ThinnedEpochs } from "../../lib/recording/thinned_epochs.ts";
import { noiseFigures } from "../../lib/recording/statistics.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { filesOf, recordStation } from "./station.ts";
import { edited, solve, steadySatellites } from "./support.ts";

const station = recordStation(40, 30), [high] = steadySatellites(await solve(station, { dynamics: "none" }));
const recording = await processRecording(filesOf(station), { inject: [`${high}:+80@300-600`] });

Deno.test("the report stands alone, gives the reasons, and keeps the user's text as text", async () => {
  const observations = writeObservations(station.epochs, { markerName: "<script>alert(1)</script>" });
  const page = recordingReport(
    await processRecording({ ...filesOf(station), observations }, { inject: [`${high}:80`] }),
  );
  for (
    const words of [
      "Faults in &lt;script&gt;",
      `excluded ${high} (+`,
      "not certified for safety of life",
      "least separable",
    ]
  ) {
    assertStringIncludes(page, words);
  }
  assert(!/<script|src=|href="[^#d]|NaN|undefined/.test(page));
  assertEquals(page.match(/<figure>/g)!.length, 6);
});

Deno.test("a recording of one epoch, or without any position, still has a report", async () => {
  for (
    const record of [
      { ...station, epochs: station.epochs.slice(0, 1) },
      edited(station, (all) => all.slice(0, 2)),
    ]
  ) {
    assert(!/NaN|undefined/.test(recordingReport(await processRecording(filesOf(record)))));
  }
});

Deno.test("without any position the report gives the reasons in place of empty charts", async () => {
  const page = recordingReport(await processRecording(filesOf(edited(station, (all) => all.slice(0, 2)))));
  assertStringIncludes(page, "2 usable satellites where a position needs 4");
  assert(!page.includes("<figure>"));
});

Deno.test("charts and tables are there one at a time", () => {
  assertStringIncludes(recordingChart(recording, "exclusions").svg, high);
  assertMatch(recordingTable(recording, "exclusions").csv, new RegExp(`\n300,600,11,adapted,${high},`));
  assertThrows(() => recordingChart(recording, "trak" as "track"), InputError, 'did you mean "track"');
});

Deno.test("thinning is bounded, and keeps a fault that lasts one epoch", () => {
  const [ok, adapted] = [recording.epochs[5], recording.epochs[15]];
  const epochs = Array.from(
    { length: 20_001 },
    (_, i): ProcessedEpoch => ({ ...i === 12_345 ? adapted : ok, elapsedS: i }),
  );
  const { gravest, regular, stride, episodes } = ThinnedEpochs.of(epochs);
  assert(gravest.length <= 700 && regular.every(({ elapsedS }, i) => elapsedS === i * stride));
  assertEquals(gravest.filter(({ status }) => status !== "ok").map(({ elapsedS }) => elapsedS), [12_345]);
  assertEquals(episodes.map(({ fromS }) => fromS), [12_345]);
});

Deno.test("the verdict on the noise model follows the truth", async () => {
  const white = recordStation(40, 1, { fastSigmaM: 1, slowSigmaM: 0 });
  for (const [sigmaM, words] of [[0.8, /too optimistic/], [1.6, /fits/], [4, /cautious/]] as const) {
    assertMatch(
      noiseFigures(await solve(white, { dynamics: "static", noise: { sigmaM, slowSigmaM: 0 } })).verdict,
      words,
    );
  }
});

Deno.test("every row of epochs.csv has the header's columns and the epoch's numbers", async () => {
  const epochs = await solve(edited(station, (all, i) => i === 0 ? [] : all), { inject: [`${high}:+80@300`] });
  const [header, ...rows] = epochsCsv(epochs).trimEnd().split("\n").map((line) =>
    line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/)
  );
  assertEquals(rows.map((row) => row.length), epochs.map(() => header.length));
  const cell = (i: number, name: string): string => rows[i][header.indexOf(name)];
  assertEquals([cell(0, "status"), cell(0, "x_m"), cell(20, "excluded")], ["no-solution", "", high]);
  epochs.slice(1).forEach(({ solution, hplM }, i) => {
    assertAlmostEquals(+cell(i + 1, "y_m"), solution!.positionM[1], 5.1e-4);
    assertAlmostEquals(+cell(i + 1, "lat_deg"), solution!.latitudeDeg, 5.1e-9);
    assertAlmostEquals(+cell(i + 1, "v_up_mps"), solution!.velocityMps![2], 5.1e-4);
    assertAlmostEquals(+cell(i + 1, "hpl_m"), hplM!, 0.051);
  });
});
