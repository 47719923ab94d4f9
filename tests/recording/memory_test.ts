// What the filters keep and what they give up, on a simulated station: docs/integrity.md names these rules.
import { addSeconds } from "../../lib/earth/time.ts";
import { type ProcessedEpoch, processRecording } from "../../lib/mod.ts";
import { EARTH_RATE_RADPS, normalGravity, toEcef, toGeodetic } from "../../lib/earth/wgs84.ts";
import { add, norm, type Vector3 } from "../../lib/numeric/vector3.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { filesOf, recordStation, STATION_M, STATION_START, type StationRecord } from "./station.ts";
import { edited, errorM, exclusionsOf, solve, steadySatellites } from "./support.ts";

const AT_REST = { dynamics: "static", protection: { basis: "sub-filters" } } as const;
const station = recordStation(60, 1), satellites = steadySatellites(await solve(station, { dynamics: "none" }));

/** Only the highest satellites, from an epoch on. */
function fewer(record: StationRecord, count: number, from = 0): StationRecord {
  return edited(
    record,
    (all, i) => all.filter((one) => i < from || satellites.slice(0, count).includes(one.satellite)),
  );
}

/** Whether the hypothesis that just `label` is wrong stands, and holds the truth within its own bound. */
function holdsTruth(epoch: ProcessedEpoch, label: string): boolean {
  const own = epoch.hypotheses().find(({ members }) => members.join() === label);
  // Distances do not depend on which way is up, which differs between places that are kilometres apart.
  return !!own && Math.abs(norm(own.offsetM) - errorM(epoch)) < Math.hypot(own.horizontalM, own.verticalM);
}

Deno.test("one epoch at which five satellites agree on another place takes nobody's memory", async () => {
  const positionM = add(STATION_M, [0, 80, 0]);
  const spiked = await solve(
    fewer(recordStation(60, 1, { receiverAt: (s) => s === 30 ? { positionM } : {} }), 5),
    AT_REST,
  );
  const clean = await solve(fewer(station, 5), AT_REST);
  assert(spiked[30].status === "unresolved" && errorM(spiked[30]) < errorM(clean[30]) + 0.5);
  assertAlmostEquals(spiked[31].hplM! / clean[31].hplM!, 1, 0.02);
});

Deno.test("when the prediction is overruled, the sub-filters begin again and give a level at once", async () => {
  const positionM = add(STATION_M, [0, 80, 0]);
  const epochs = await solve(recordStation(40, 1, { receiverAt: (s) => s >= 30 ? { positionM } : {} }), AT_REST);
  assertEquals(exclusionsOf(epochs)[30], "X Y Z");
  assert(epochs.slice(30).every((epoch) => errorM(epoch, positionM) < epoch.hplM!));
});

Deno.test("sub-filters that one fault has spoilt are sound again for the next", async () => {
  const [first, ...others] = satellites.slice(0, 6);
  for (const second of others) {
    const inject = [`${first}:+40@0-10`, `${second}:+400@40`];
    const epochs = await solve(fewer(station, 6), { ...AT_REST, inject });
    assert(epochs.slice(20).every((epoch) => holdsTruth(epoch, second)), second);
  }
});

Deno.test("Dopplers do not refute the true hypothesis when the reported position is kilometres off", async () => {
  let farOff = 0;
  for (const label of satellites.slice(0, 5)) {
    for (const epoch of await solve(fewer(station, 5), { inject: [`${label}:-8698`] })) {
      assert(holdsTruth(epoch, label), `${label} at ${epoch.elapsedS} s`);
      farOff += +(errorM(epoch) > 5000);
    }
  }
  assert(farOff > 100, `${farOff}`);
});

Deno.test("after a gap the position is found at once, in the next town or on another continent", async () => {
  const places: [number, Vector3][] = [
    [600, add(STATION_M, [0, 2e4, -2e3])],
    [6000, toEcef({ latitudeRad: -0.5, longitudeRad: 2.3, heightM: 100 })],
  ];
  for (const [gapS, positionM] of places) {
    const record = recordStation(2, gapS, { receiverAt: (s) => s > 0 ? { positionM } : {} });
    const [, after] = await solve(record);
    assert(errorM(after, positionM) < 10, `${errorM(after, positionM)} m after ${gapS} s`);
  }
});

Deno.test("an inertial filter that rests until its heading is unknown still has a memory", async () => {
  const { latitudeRad, heightM } = toGeodetic(STATION_M), [sin, cos] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
  const atRest = [0, 0, -normalGravity(sin, heightM), EARTH_RATE_RADPS * cos, 0, -EARTH_RATE_RADPS * sin];
  const rows = Array.from(
    { length: 15_020 },
    (_, k) => [...Object.values(addSeconds(STATION_START, k / 5 - 1)), ...atRest],
  );
  const imu = ["week,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,wz_radps", ...rows, ""].join("\n");
  const files = { ...filesOf(recordStation(3000, 1)), imu };
  const { epochs } = await processRecording(files, { maxFaults: 1, imu: { headingDeg: 0 } });
  const [early, late] = [300, 2999].map((i) => epochs[i].solution!.sigmaM[0]);
  assert(epochs[2999].filter === "inertial" && late < 1.2 * early, `${early} and ${late}`);
});

Deno.test("once a fault is found, the levels cover as many as they can, however wide that makes them", async () => {
  const config = { dynamics: "none", protection: { maxWidening: 1 }, inject: [`${satellites[0]}:+100@30`] } as const;
  const epochs = await solve(station, config);
  assertEquals([epochs[29].faultsCovered, epochs[30].faultsCovered], [1, 2]);
});

Deno.test("there is no level that covers fewer faults than have been found", async () => {
  const inject = [`${satellites[0]}:+100@20`, `${satellites[3]}:-150@20`];
  const last = (await solve(fewer(station, 5, 30), { dynamics: "static", inject })).at(-1)!;
  assertEquals([last.excluded.length, last.hplM], [2, null]);
});

Deno.test("the failure of the only system explains nothing", async () => {
  const inject = satellites.slice(0, 3).map((label, i) => `${label}:+${200 * (i + 1)}@30`);
  const last = (await solve(station, { dynamics: "none", protection: { systemFaults: true }, inject })).at(-1)!;
  assertEquals([last.status, last.excluded], ["unresolved", []]);
});
