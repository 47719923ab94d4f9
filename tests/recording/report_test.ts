import { epochsCsv } from "../../lib/mod.ts";
import { noiseFigures } from "../../lib/recording/statistics.ts";
import { assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";
import { recordStation } from "./station.ts";
import { edited, solve, steadySatellites } from "./support.ts";

const station = recordStation(40, 30), [high] = steadySatellites(await solve(station, { dynamics: "none" }));

Deno.test("the verdict on the noise model follows the truth", async () => {
  const white = recordStation(40, 1, { fastSigmaM: 1, slowSigmaM: 0 });
  for (const [sigmaM, words] of [[0.8, /too optimistic/], [1.6, /fits/], [4, /cautious/]] as const) {
    assertMatch(
      noiseFigures((await solve(white, { dynamics: "static", noise: { sigmaM, slowSigmaM: 0 } })).map((e) => e.sky()))
        .verdict,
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
