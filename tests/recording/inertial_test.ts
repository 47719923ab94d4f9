// The inertial filter on the files that `simulate` writes, whole and spoiled.
import {
  InputError,
  paperScenario,
  type ProcessedEpoch,
  type ProcessedRecording,
  processRecording,
  type RecordingConfig,
  simulate,
  type SimulatedRecording,
  simulateRecording,
} from "../../lib/mod.ts";
import { readNavigation } from "../../lib/io/rinex/navigation.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { turned } from "../../lib/ins/attitude.ts";
import { displaced, enuAxes, toEcef, toGeodetic } from "../../lib/earth/wgs84.ts";
import { addSeconds } from "../../lib/earth/time.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { norm, rotate, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { logged } from "../../lib/recording/broadcast.ts";
import { sensorData } from "../../lib/sim/sensors.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { errorM, exclusionsOf } from "./support.ts";

const manoeuvres = [
  { fromS: 1, durationS: 8, turnDeg: 130 },
  { fromS: 12, durationS: 20, speedChangeMps: 25 },
  { fromS: 40, durationS: 20, turnDeg: 90 },
  { fromS: 75, durationS: 20, turnDeg: -120 },
  { fromS: 105, durationS: 20, turnDeg: 80, speedChangeMps: -10 },
];
const scenario = paperScenario({
  ...{ durationS: 150, epochS: 100, manoeuvres, imu: { rateHz: 50 } },
  gnss: { rangeRates: true, satellites: { SV6: { azimuthDeg: 240, elevationDeg: 25, sigmaM: 3 } } },
});
const flight = simulateRecording(scenario);

function truthAt(index: number, { truth }: SimulatedRecording = flight): Vector3 {
  return [truth[index].x_m, truth[index].y_m, truth[index].z_m];
}

function headingErrorDeg({ solution, elapsedS }: ProcessedEpoch): number {
  return Math.abs((solution!.attitudeDeg![2] - flight.truth[elapsedS].heading_deg + 540) % 360 - 180);
}

/** The flight with each IMU row (week, tow, three velocity and three angle increments) changed or dropped. */
function withImu(
  change: (row: number[], sinceStartS: number) => number[] | null,
  config: RecordingConfig = {},
  { files, config: stated }: SimulatedRecording = flight,
): Promise<ProcessedRecording> {
  const lines = files.imu.trimEnd().split("\n").flatMap((line) => {
    if (!/^\d/.test(line)) return line;
    const row = line.split(",").map(Number);
    return change(row, row[1] - scenario.start.towS)?.join() ?? [];
  });
  return processRecording({ ...files, imu: `${lines.join("\n")}\n` }, { ...stated, ...config });
}

function scaled(factors: readonly number[]): (row: number[]) => number[] {
  return (row) => row.map((value, i) => value * (factors[i - 2] ?? 1));
}

Deno.test("it levels itself, finds its heading from motion, and ends where the simulation's own filter does", async () => {
  const { epochs, summary } = await processRecording(flight.files, flight.config);
  const aligned = epochs.findIndex(({ filter }) => filter === "inertial");
  assert(aligned > 12 && aligned < 40, `aligned at ${aligned}`);
  assert(epochs.slice(aligned).every((epoch) => epoch.filter === "inertial" && headingErrorDeg(epoch) < 15));
  assert(headingErrorDeg(epochs[149]) < 0.5);
  assertEquals([summary.statuses.ok, summary.warnings], [150, []]);
  const own = simulate(scenario).at(150).errors.slice(0, 3) as unknown as Vector3, truthM = truthAt(149);
  const ours = rotate(enuAxes(toGeodetic(truthM)), subtract(epochs[149].solution!.positionM, truthM));
  assert(norm(subtract(ours, own)) < 0.5, `${ours} and ${own}`);
});

Deno.test("without a configuration or Dopplers it learns the noise, and still beats the snapshot", async () => {
  const plain = simulateRecording(paperScenario({ gnss: { rangeRates: false } }, scenario));
  const typicalM = (epochs: readonly ProcessedEpoch[]) => median(epochs.map((e, i) => errorM(e, truthAt(i))).slice(80));
  const { epochs, summary } = await processRecording(plain.files);
  const snapshots = await processRecording({ ...plain.files, imu: undefined }, { dynamics: "none" });
  assert(summary.statuses.ok >= 147 && epochs[149].filter === "inertial", JSON.stringify(summary));
  assert(typicalM(epochs) < 0.7 * typicalM(snapshots.epochs));
});

Deno.test("a scenario's faults are in its files and its truth, and are excluded", async () => {
  const faults = [
    { label: "SV2", kind: "step", sizeM: 45, fromS: 70, toS: 90 },
    { label: "SV4", kind: "step", sizeM: -60, fromS: 80, toS: 110 },
    { label: "X", kind: "epoch", sizeM: 9, fromS: 20 },
  ] as const;
  const { files, config, truth, warnings } = simulateRecording(paperScenario({ faults }, scenario));
  exclusionsOf((await processRecording(files, config)).epochs).forEach((excluded, k) => {
    // A healed satellite stays out for one more epoch 1.4 % of the time.
    const justHealed = truth[k].faulty.length < truth[k - 1]?.faulty.length;
    if (!justHealed || excluded !== truth[k - 1].faulty) assertEquals(excluded, truth[k].faulty);
  });
  assertEquals(truth[84].faulty, "G02 G04");
  assertMatch(warnings[0], /predicted states \(X\)/);
});

Deno.test("a stated heading starts the inertial filter at once, even at rest", async () => {
  const { epochs } = await withImu((row) => row, { imu: { headingDeg: 3 } });
  assert(epochs.slice(1).every((epoch) => epoch.filter === "inertial" && headingErrorDeg(epoch) < 10));
});

Deno.test("an antenna far from the IMU is followed once the header gives the lever arm", async () => {
  const leverArmM: Vector3 = [9, -3, -4], { ephemerides } = await readNavigation(flight.files.navigation);
  const states = sensorData(scenario).truth.slice(1);
  const antennasM = states.map(({ place, attitude }) => toEcef(displaced(place, turned(attitude, leverArmM))));
  const epochs = states.map(({ clockM, driftMps }, k) => {
    const time = addSeconds(scenario.start, k + 1);
    const receiver = { positionM: antennasM[k], velocityMps: [0, 0, 0] as const, clockM, driftMps };
    return { time, observations: ephemerides.map((ephemeris) => logged(ephemeris, time, receiver)) };
  });
  const worstM = async (imu: string): Promise<number> => {
    const files = { ...flight.files, observations: writeObservations(epochs), imu };
    const result = await processRecording(files, { ...flight.config, doppler: false, imu: {} });
    return Math.max(...result.epochs.map((epoch, k) => errorM(epoch, antennasM[k])).slice(100));
  };
  assert(await worstM(flight.files.imu.replace("[0,0,0]", leverArmM.join(", "))) < 0.5);
  assert(await worstM(flight.files.imu) > 3);
});

Deno.test("a short gap is bridged; after a long one, or a knock, the attitude is found again", async () => {
  const short = await withImu((row, s) => s > 50 && s < 50.6 ? null : row);
  assert(short.epochs.slice(40).every(({ filter, status }) => filter === "inertial" && status === "ok"));
  const long = await withImu((row, s) => s > 50 && s < 70 ? null : row);
  assertEquals([60, 149].map((i) => long.epochs[i].filter), ["kinematic", "inertial"]);
  assertEquals(long.summary.exclusions, {});
  const knocked = await withImu((row, s) => Math.abs(s - 50.5) < 0.01 ? row.with(5, 0.8) : row);
  assertMatch(knocked.epochs.slice(50, 53).map(({ reason }) => reason).join(), /state fault/);
  for (const { epochs } of [long, knocked]) {
    assert(epochs.every((epoch, i) => i < 40 || errorM(epoch, truthAt(i)) < 40));
    assert(epochs.slice(100).every(({ status }) => status === "ok") && headingErrorDeg(epochs[149]) < 2);
  }
});

Deno.test("an accelerometer that shifts a little under a settled filter is a state fault, and is learnt anew", async () => {
  const long = simulateRecording(paperScenario({ imu: { rateHz: 50 } }));
  const { epochs, summary } = await withImu((row, s) => s > 300 ? row.with(2, row[2] + 0.05 / 50) : row, {}, long);
  assert(summary.exclusions.X > 0 && summary.statuses.ok >= 0.95 * epochs.length, JSON.stringify(summary));
  assert(epochs.at(-1)!.filter === "inertial" && errorM(epochs.at(-1)!, truthAt(epochs.length - 1, long)) < 8);
});

Deno.test("wrong units and time stamps are refused with what is likely", async () => {
  const g = 9.80665, degrees = 180 / Math.PI;
  const cases: [(row: number[]) => number[], string][] = [
    [scaled([1 / g, 1 / g, 1 / g]), 'look like g; set imu.accelerometerUnit to "g"'],
    [scaled([50, 50, 50]), "look like rates, not increments"],
    [scaled([1, 1, 0]), "gravity looks removed"],
    [scaled([1, 1, 1, degrees, degrees, degrees]), "look like degrees"],
    [(row) => row.with(1, row[1] + 7200), "local time; set imu.timeOffsetS to -7200"],
    [(row) => row.with(0, row[0] - 1), "week looks wrong by -1"],
  ];
  for (const [change, words] of cases) await assertRejects(() => withImu(change), InputError, words);
});

Deno.test("axes that look upside down, and stamps that look like UTC, are pointed out", async () => {
  const flipped = await withImu(scaled([1, -1, -1, 1, -1, -1]));
  assertMatch(flipped.summary.warnings[0], /z reads \+9.8.*axes look forward-left-up/);
  assert(errorM(flipped.epochs[149], truthAt(149)) < 3);
  const early = await withImu((row) => row.with(1, row[1] - 18));
  assertMatch(early.summary.warnings.join(), /stamped in UTC; set imu.timeOffsetS to 18/);
});

Deno.test("a good IMU that starts from a rough level does not become overconfident", async () => {
  const squares: number[] = [];
  for (const seed of [10, 12, 27]) {
    const run = simulateRecording(paperScenario({ seed, durationS: 150, imu: { rateHz: 20 } }));
    const { epochs } = await processRecording(run.files, { ...run.config, monitor: "aime" });
    assert(epochs.every(({ monitorRatio }) => !(monitorRatio! > 1)), `seed ${seed}`);
    squares.push(...epochs.map((e, i) => (errorM(e, truthAt(i, run)) / norm(e.solution!.sigmaM)) ** 2).slice(30));
  }
  assert(median(squares) < 1.5);
});

Deno.test("without an IMU, exclusions that leave too few satellites do not carry the filter away", async () => {
  // Four satellites cannot show that they are noisier than the default model, so healthy ones fail the tests.
  const four = simulateRecording(
    paperScenario({ durationS: 150, imu: { rateHz: 10 }, gnss: { satellites: { SV5: null } } }),
  );
  const { epochs, summary } = await processRecording({ ...four.files, imu: undefined });
  assert(median(epochs.map((epoch, i) => errorM(epoch, truthAt(i, four)))) < 30);
  assertMatch(summary.warnings.join(), /too few satellites for a protection level/);
  assert(epochs.every(({ status }) => status !== "ok" && status !== "adapted"));
});
