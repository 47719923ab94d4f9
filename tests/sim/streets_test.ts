import {
  cityScenario,
  InputError,
  paperScenario,
  processRecording,
  simulate,
  simulateRecording,
} from "../../lib/mod.ts";
import { toEuler } from "../../lib/ins/attitude.ts";
import { readObservations } from "../../lib/io/rinex/observations.ts";
import { add, RADIANS_PER_DEGREE, scale, type Vector3 } from "../../lib/numeric/vector3.ts";
import { sensorData } from "../../lib/sim/sensors.ts";
import { pathsTo, wallsOf } from "../../lib/sim/streets.ts";
import { track } from "../../lib/sim/tracking.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

const sin = (degrees: number) => Math.sin(degrees * RADIANS_PER_DEGREE), cos = (degrees: number) => sin(90 - degrees);
const towards = (
  azimuth: number,
  elevation: number,
): Vector3 => [cos(elevation) * sin(azimuth), cos(elevation) * cos(azimuth), sin(elevation)];

// The street runs north. The antenna is 10 m from the east wall and 20 m from the west wall, and both are 30 m high.
const WALLS = wallsOf([{ northM: -500, azimuthDeg: 0, lengthM: 1000, widthM: 30, heightM: 30, heightSpread: 0 }]);
const ANTENNA: Vector3 = [5, 0, 0];
const delays = (azimuth: number, elevation: number) =>
  pathsTo(WALLS, ANTENNA, towards(azimuth, elevation)).map(({ delayM }) => +delayM.toFixed(9));

Deno.test("a wall hides what is below its top, and a reflection at d from it is 2 d cos(el) sin(az) late", () => {
  const late = (distanceM: number, azimuth: number, elevation: number) =>
    +(2 * distanceM * cos(elevation) * sin(azimuth)).toFixed(9);
  // The east wall's top is at 71.6°, and the west wall's at 56.3°.
  assertEquals(delays(90, 72), [0]);
  assertEquals(delays(270, 60), [0, late(10, 90, 60)]);
  assertEquals(delays(90, 50), [late(20, 90, 50)]);
  assertEquals(delays(30, 30), [late(20, 30, 30)]);
  assertEquals(delays(90, 28), [late(30, 90, 28)], "by both walls");
  assertEquals(delays(90, 15), []);
  assertEquals(delays(0, 5), [0], "along the street");
});

Deno.test("a reflection is weaker and noisier, and its Doppler is the rate of its delay", () => {
  const velocity: Vector3 = [2, 10, 0.5], direction = towards(60, 48);
  const [before, now, after] = [-0.01, 0, 0.01].map((s) =>
    track(pathsTo(WALLS, add([5, 3, 0], scale(velocity, s)), direction), direction, velocity, 0.19)!
  );
  assert(now.isReflected && now.rangeErrorM > 20 && now.rateErrorMps > 2);
  assertAlmostEquals(now.rateErrorMps, (after.rangeErrorM - before.rangeErrorM) / 0.02, 1e-9);
  const lossDb = 38 + 12 * direction[2] - now.cn0DbHz;
  assert(lossDb >= 4 && lossDb <= 16);
  assertAlmostEquals(now.noiseFactor ** 2, 10 ** (lossDb / 10), 1e-9);
});

Deno.test("beside the direct signal, a reflection pulls the code within the multipath envelope", () => {
  const up: Vector3 = [0, 0, 1], lossDb = 20 * Math.log10(2);
  const pullM = (delayM: number) =>
    track([{ delayM: 0, lossDb: 0, arrival: up }, { delayM, lossDb, arrival: up }], up, up, 0.2)!.rangeErrorM;
  // With half the amplitude: δ/3 in phase, −δ out of phase, and never more than half of 15 m.
  [[3, 1], [3.1, -3.1], [60, 7.5], [60.1, -7.5]].forEach(([delayM, expectedM]) =>
    assertAlmostEquals(pullM(delayM), expectedM, 1e-9)
  );
});

const SHORT = { durationS: 100, epochS: 100, gnss: { rateHz: 0.2 }, imu: { rateHz: 20 } };
const drive = cityScenario(SHORT), open = cityScenario({ ...SHORT, streets: [] });

Deno.test("the car stays level, and in the street reflections are late, last and mislead the filter", () => {
  assert(sensorData(drive).truth.every(({ attitude }) => Math.abs(toEuler(attitude).rollRad) < 1e-12));
  const [run, openRun] = [simulate(drive), simulate(open)];
  assertEquals(run.at(20).errors, openRun.at(20).errors, "on the square");
  const reflected = [50, 55, 60, 65].map((timeS) => run.at(timeS).sky.filter(({ isReflected }) => isReflected));
  assert(reflected.every((some) => some.length >= 5 && some.every(({ delayM }) => delayM! > 0)));
  assert(reflected[0].some(({ label }) => reflected.every((some) => some.some((one) => one.label === label))));
  const errorM = ({ errors }: { errors: number[] }) => Math.hypot(errors[0], errors[1]);
  assert(run.at(65).sky.length < 24 && errorM(run.at(65)) > 2 && errorM(openRun.at(65)) < 0.5);
});

Deno.test("the recording holds the street's delays and strengths, and each system's offset", async () => {
  const quiet = { ...SHORT.gnss, satellites: drive.gnss.satellites.map((one) => ({ ...one, sigmaM: 1e-4 })) };
  const street = cityScenario({ ...SHORT, gnss: quiet }), { files, truth } = simulateRecording(street);
  const plain = simulateRecording({ ...street, streets: [], gnss: { ...street.gnss, systemOffsetsM: {} } }).files;
  const [a, b] = await Promise.all(
    [files, plain].map(async ({ observations }) =>
      (await readObservations(observations, { systems: "GRECJ" })).epochs[11].observations
    ),
  );
  const { sky } = simulate(street).at(60), offsetsM: Record<string, number> = { G: 0, R: 12, E: -3, C: 7, J: 0 };
  assertEquals(
    truth[11].reflected,
    sky.filter(({ isReflected }) => isReflected).map(({ label }) => label).sort().join(" "),
  );
  assertEquals(a.map(({ satellite }) => satellite), sky.map(({ label }) => label));
  a.forEach(({ satellite, pseudorangeM, cn0DbHz }, i) => {
    const addedM = pseudorangeM - b.find((one) => one.satellite === satellite)!.pseudorangeM;
    assertAlmostEquals(addedM, sky[i].delayM! + offsetsM[satellite[0]], 0.01);
    assertAlmostEquals(cn0DbHz!, sky[i].cn0DbHz!, 0.001);
  });
});

Deno.test("each system alone gives the simulated track, and takes an injected fault", async () => {
  const { files: { observations, navigation }, reference } = simulateRecording({
    ...open,
    gnss: { ...open.gnss, satellites: open.gnss.satellites.map((one) => ({ ...one, sigmaM: 0.003 })) },
  });
  for (const [systems, faulty] of [["GJ", "J02"], ["R"], ["E", "E11"], ["C", "C22"]]) {
    const inject = faulty ? [`${faulty}:+80@50`] : [];
    const { epochs } = await processRecording({ observations, navigation, reference }, {
      maskDeg: 0,
      dynamics: "none",
      systems,
      inject,
    });
    assert(epochs.every(({ errorHM }) => errorHM! < 0.05), systems);
    assertEquals(epochs.at(-1)!.excluded, faulty ? [faulty] : []);
  }
});

Deno.test("a label does not choose the system, and satellites are renumbered if their numbers will not do", () => {
  const place = { azimuthDeg: 0, elevationDeg: 50, sigmaM: 1 };
  const satellites = [{ label: "E05" }, { label: "E07", system: "E" }, { label: "C01", system: "C" }] as const;
  const { names } = simulateRecording({
    durationS: 1,
    epochS: 1,
    gnss: { satellites: satellites.map((one) => ({ ...one, ...place })) },
  });
  assertEquals(names, { E05: "G01", E07: "E07", C01: "C06" });
  const street = { azimuthDeg: 0, lengthM: 100, widthM: 0, heightM: 10 };
  assertThrows(() => paperScenario({ streets: [street] }), InputError, "streets[0].widthM");
});
