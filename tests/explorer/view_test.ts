import { sliderReach } from "../../lib/explorer/elements.ts";
import { directionAt, nudged } from "../../lib/explorer/sky_moves.ts";
import {
  changed,
  defaultView,
  MOST_SATELLITES,
  scenarioOf,
  simulationKey,
  withFault,
  withNewSatellite,
  withoutSatellite,
  withSatellite,
} from "../../lib/explorer/view.ts";
import { adjust, InputError, paperScenario, simulateEpoch, wTests } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { readoutOf, shortScenario } from "./support.ts";

const base = shortScenario(), start = defaultView(base);

Deno.test("the default view is the page's scenario", () => {
  assertEquals(scenarioOf(base, start), base);
});

Deno.test("a saved scenario gives the view's numbers, and opens as the same view", () => {
  const faults = new Map([["SV2", -12], ["SV6rate", 0.4], ["Xv", 0.7], ["phiU", 0.01], ["accelZ", 0.05], ["clock", 9]]);
  const edited = withNewSatellite(withSatellite(start, "SV1", { elevationDeg: 33, sigmaM: 1.5 }));
  const view = changed(edited, { faults, rangeRates: true, grade: "consumer", epochS: 30, seed: 5, alpha: 0.01 });
  const saved = paperScenario({}, JSON.parse(JSON.stringify(scenarioOf(base, view))));
  const { fit, risk } = readoutOf(base, view), expected = wTests(adjust(simulateEpoch(saved)), { risk: saved.risk });
  wTests(fit, { risk }).forEach(({ label, w, mdb }, i) => {
    assertAlmostEquals(w ?? 0, expected[i].w ?? 0, 1e-9, label);
    assertEquals(mdb, expected[i].mdb, label);
  });
  assertEquals(defaultView(saved), view);
});

Deno.test("a removed satellite takes its faults and noise correlations with it", () => {
  const correlation = [0, 1, 2, 3, 4].map((i) => [0, 1, 2, 3, 4].map((j) => 0.5 ** Math.abs(i - j)));
  const own = shortScenario({ gnss: { correlation }, faults: [{ label: "SV2", kind: "step", fromS: 5, sizeM: 9 }] });
  const view = withoutSatellite(withoutSatellite(withFault(defaultView(own), "SV2", 4), "SV2"), "SV5");
  const { faults, gnss } = scenarioOf(own, view);
  assertEquals(faults, []);
  assertEquals(gnss.correlation, [[1, 0.25, 0.125], [0.25, 1, 0.5], [0.125, 0.5, 1]]);
  assertEquals(scenarioOf(own, withNewSatellite(defaultView(own))).gnss.correlation![5], [0, 0, 0, 0, 0, 1]);
});

Deno.test("a scenario's own IMU figures belong to its own grade", () => {
  const own = shortScenario({ imu: { grade: "tactical", gyroNoiseDegPerRootHour: 0.5 } });
  assertEquals(scenarioOf(own, defaultView(own)).imu, own.imu);
  assertEquals(scenarioOf(own, { ...defaultView(own), grade: "consumer" }).imu, { rateHz: 200, grade: "consumer" });
});

Deno.test("only what changes the flight asks for a new simulation", () => {
  const key = simulationKey(base, start);
  assertEquals(simulationKey(base, { ...withFault(start, "X", 5), alpha: 0.1, group: "position" }), key);
  assert(simulationKey(base, { ...start, seed: 2 }) !== key);
  const adapting = shortScenario({ filter: { adapt: true } });
  assert(simulationKey(adapting, { ...start, alpha: 0.1 }) !== simulationKey(adapting, start));
});

Deno.test("new satellites take free labels and free places", () => {
  let view = withoutSatellite(start, "SV2");
  while (view.satellites.length < MOST_SATELLITES) view = withNewSatellite(view);
  const { satellites } = scenarioOf(base, view).gnss;
  assertEquals(satellites[4].label, "SV2");
  assertEquals(new Set(satellites.map((one) => `${one.azimuthDeg} ${one.elevationDeg}`)).size, MOST_SATELLITES);
});

Deno.test("a setting out of range is refused by name", () => {
  assertThrows(() => scenarioOf(base, withSatellite(start, "SV1", { sigmaM: 0 })), InputError, "sigmaM");
  assertThrows(() => scenarioOf(base, withFault(start, "X", 1e300)), InputError, "the fault on X");
});

Deno.test("pointers and arrow keys keep a satellite in the sky", () => {
  assertEquals(directionAt(0.5, 0), { azimuthDeg: 90, elevationDeg: 45 });
  assertEquals(directionAt(-3, 3), { azimuthDeg: 315, elevationDeg: 5 });
  const high = { azimuthDeg: 1, elevationDeg: 89 };
  assertEquals(nudged(high, "ArrowLeft", 2), { azimuthDeg: 359, elevationDeg: 89 });
  assertEquals(nudged(high, "ArrowUp", 10), { azimuthDeg: 1, elevationDeg: 90 });
  assertEquals(nudged(high, "Tab", 2), undefined);
});

Deno.test("a slider reaches past the MDB, in its element's unit", () => {
  assertEquals([sliderReach(start, "SV1", 14), sliderReach(start, "SV1", 90), sliderReach(start, "Xv", 0.4)], [
    50,
    200,
    2,
  ]);
  assertEquals([sliderReach(start, "phiU", null), sliderReach(start, "gyroX", null)], [0.02, 0.001]);
});
