// Stated variances, false alarms and detectable biases against what happens over many seeds.
import { enuAxes, toGeodetic } from "../../lib/earth/wgs84.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { rotate, subtract } from "../../lib/numeric/vector3.ts";
import type { ProcessedEpoch } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { recordStation, STATION_M } from "./station.ts";
import { edited, exclusionsOf, solve, steadySatellites } from "./support.ts";

const AXES = enuAxes(toGeodetic(STATION_M));

function errorsM({ solution }: ProcessedEpoch): readonly number[] {
  return rotate(AXES, subtract(solution!.positionM, STATION_M));
}

function meanSquare(epochs: readonly ProcessedEpoch[]): number {
  const squares = epochs.flatMap((epoch) => errorsM(epoch).map((error, k) => (error / epoch.solution!.sigmaM[k]) ** 2));
  return squares.reduce((sum, square) => sum + square) / squares.length;
}

Deno.test("a static filter's variance stays true under errors that last, where a white-noise filter's does not", async () => {
  const [honest, white]: ProcessedEpoch[][] = [[], []];
  for (let seed = 1; seed <= 30; seed++) {
    const record = recordStation(30, 30, { seed, fastSigmaM: 0.1, slowSigmaM: 1 });
    honest.push((await solve(record, { dynamics: "static", noise: { sigmaM: 0.2, slowSigmaM: 1 } })).at(-1)!);
    white.push((await solve(record, { dynamics: "static", noise: { sigmaM: 1.1, slowSigmaM: 0 } })).at(-1)!);
  }
  assertAlmostEquals(meanSquare(honest), 1, 0.4);
  assert(meanSquare(white) > 10);
});

Deno.test("a noisy receiver is weighted as such from the first epoch, and faults do not pass for noise", async () => {
  const noisy = recordStation(100, 1, { fastSigmaM: 5 });
  for (const dynamics of ["none", "static"] as const) {
    const epochs = await solve(noisy, { dynamics });
    assert(epochs[0].noiseScale > 4 && epochs.filter(({ status }) => status !== "ok").length <= 3);
    const tests = epochs.flatMap((epoch) => epoch.sky().map(({ w }) => Math.abs(w ?? 0)));
    assertAlmostEquals(median(tests), 0.674, 0.15);
  }
  const quiet = recordStation(100, 30), [a, b] = steadySatellites(await solve(quiet, { dynamics: "none" }));
  const faulty = await solve(quiet, {
    dynamics: "none",
    inject: [`${a}:+500@600-900`, `${a}:+1e6@1200`, `${b}:+0.2/s`],
  });
  assertEquals(new Set(faulty.map(({ noiseScale }) => noiseScale)), new Set([1]));
});

Deno.test("a steady fault does not pass for noise when the signal strengths flicker", async () => {
  const flickering = edited(
    recordStation(80, 1),
    (all, i) => all.map((one, k) => ({ ...one, cn0DbHz: 40 + 8 * Math.sin(2.4 * i + 1.7 * k) })),
  );
  const [label] = steadySatellites(await solve(flickering, { dynamics: "none" }));
  const epochs = await solve(flickering, { dynamics: "none", inject: [`${label}:+100`] });
  assertEquals(new Set(epochs.map(({ noiseScale }) => noiseScale)), new Set([1]));
});

Deno.test("a sudden bias of the stated size is found at least as often as the stated power", async () => {
  for (const dynamics of ["none", "static"] as const) {
    let found = 0;
    for (let seed = 1; seed <= 25; seed++) {
      const record = recordStation(6, 1, { seed }), before = (await solve(record, { dynamics }))[5];
      const { label } = before.sky()[seed % before.used.length];
      const after = await solve(record, { dynamics, inject: [`${label}:${seed % 2 ? "+" : "-"}${before.stepMdbM}@5`] });
      if (exclusionsOf(after)[5] !== "") found++;
    }
    assert(found >= 20, `${dynamics}: ${found} of 25`);
  }
});

Deno.test("the protection levels bound the error while a fault grows unseen", async () => {
  const record = recordStation(60, 30), [label] = steadySatellites(await solve(record, { dynamics: "none" }));
  const configs = [{ dynamics: "none" }, {}, { dynamics: "static", protection: { basis: "sub-filters" } }] as const;
  for (const config of configs) {
    for (const maxFaults of [1, 2]) {
      for (const epoch of await solve(record, { ...config, maxFaults, inject: [`${label}:+0.015/s`] })) {
        const [east, north, up] = errorsM(epoch);
        assert(Math.hypot(east, north) < epoch.hplM! && Math.abs(up) < epoch.vplM!, epoch.reason);
        assert(epoch.faultsCovered === maxFaults && (maxFaults > 1 || epoch.hplM! < 40), epoch.reason);
      }
    }
  }
});

Deno.test("the protection levels allow for a pair that is named as a rival being the faulty one", async () => {
  const record = recordStation(3, 30), seven = steadySatellites(await solve(record, { dynamics: "none" })).slice(0, 7);
  const fewer = edited(record, (all) => all.filter(({ satellite }) => seven.includes(satellite)));
  let wrongGuesses = 0;
  for (const dynamics of ["none", "static"] as const) {
    for (const pair of seven.flatMap((a, i) => seven.slice(i + 1).map((b) => [a, b].sort()))) {
      for (const epoch of await solve(fewer, { dynamics, inject: pair.map((label) => `${label}:+100`) })) {
        if (epoch.hplM === null || !epoch.rivals.some((set) => set.toSorted().join() === pair.join())) continue;
        const [east, north, up] = errorsM(epoch);
        assert(Math.hypot(east, north) < epoch.hplM && Math.abs(up) < epoch.vplM!, epoch.reason);
        wrongGuesses++;
      }
    }
  }
  assert(wrongGuesses > 0);
});

Deno.test("the levels hold when a fault of kilometres is blamed on the wrong one of five satellites", async () => {
  const record = recordStation(20, 90), five = steadySatellites(await solve(record, { dynamics: "none" })).slice(0, 5);
  const fewer = edited(record, (all) => all.filter(({ satellite }) => five.includes(satellite)));
  let farOff = 0;
  for (const inject of five.flatMap((label) => [[`${label}:+3000`], [`${label}:-20000`]])) {
    for (const epoch of await solve(fewer, { dynamics: "none", inject })) {
      if (epoch.hplM === null) continue;
      const [east, north, up] = errorsM(epoch);
      assert(Math.hypot(east, north) < epoch.hplM && Math.abs(up) < epoch.vplM!, `${inject} ${epoch.reason}`);
      farOff += +(Math.hypot(east, north, up) > 5000);
    }
  }
  assert(farOff > 20, `${farOff}`);
});

Deno.test("one noisy satellite does not raise the noise of all", async () => {
  const record = recordStation(70, 1), [label] = steadySatellites(await solve(record, { dynamics: "none" }));
  const epochs = await solve(record, { dynamics: "none", inject: [`${label}:~4`] });
  assert(epochs.every(({ noiseScale }) => noiseScale < 1.2));
});
