// Any bytes give a result or an InputError. Set NAVFAULT_FUZZ_RUNS for a longer search.
import { gzipSync } from "node:zlib";
import { InputError } from "../../lib/check/errors.ts";
import { addSeconds } from "../../lib/earth/time.ts";
import { openObservationFile } from "../../lib/io/observation_file.ts";
import { readTrack } from "../../lib/io/reference/reader.ts";
import { Random } from "../../lib/numeric/random.ts";
import { parseConfig } from "../../lib/recording/config.ts";
import { ImuInput } from "../../lib/recording/imu_input.ts";
import { assert } from "../assert.ts";
import { LOG_HEADER, rawRow } from "./phone_log.ts";
import { encodings, fixture, inChunks, utf8 } from "./support.ts";

const RUNS = Number(Deno.env.get("NAVFAULT_FUZZ_RUNS") ?? 150);
const START = { week: 2381, towS: 408640 }, UNIX_S = 1756402222;
const ODD_CELLS = [
  ...[
    "",
    "0",
    "-0",
    "-1",
    "0.5",
    "1e308",
    "-1e308",
    "1e-320",
    "1e19",
    "99999999999999999999",
    "NaN",
    "Infinity",
    "0x1f",
  ],
  ...["1,234", '"', "\0", "\n", "#", "%", "__proto__", "constructor", "9999-12-31 23:59:60", "1980-01-01T00:00:00+99"],
];

const rows = (header: string, row: (k: number) => string) =>
  utf8(header + Array.from({ length: 12 }, (_, k) => row(k)).join(""));
const phoneLog = rows(
  LOG_HEADER,
  (k) =>
    ["G01", "R02", "E03"].map((satellite) =>
      rawRow(START, addSeconds(START, k / 10), { satellite, pseudorangeM: 2.4e7 }, {
        BiasNanos: 0.5,
        DriftNanosPerSecond: 9,
        TimeOffsetNanos: 0,
        ChipsetElapsedRealtimeNanos: 1e12 + 1e8 * k,
      })
    ).join("") + ["UncalAccel", "UncalGyro"].map((kind, i) =>
      `${kind},${1000 * UNIX_S + 100 * k},${1e12 + 1e8 * k},0,0,${i ? 0 : 9.8},0,0,0\n`
    ).join(""),
);
const imuTables = [
  rows(
    "# leverArmM: 0, 1, 0\n# timeOffsetS: 0\nweek,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,wz_radps\n",
    (k) => `2381,${408640 + k / 4},0.1,0.2,-9.8,0.01,0.02,0.03\n`,
  ),
  rows(
    "# axes: FRD\nutc;dvx;dvy;dvz;gx;gy;gz\n;m/s;m/s;m/s;deg;deg;deg\n",
    (k) => `2025-08-28 17:30:${22 + k},0;0,1;0;-9,8;0,1;0;0\n`,
  ),
  rows(
    "UTC_Nano UTC_Year UTC_Month UTC_Day UTC_Hour UTC_Minute UTC_Second Acc_X Acc_Y Acc_Z Gyr_X Gyr_Y Gyr_Z\n",
    (k) => `0 2025 8 28 17 30 ${22 + k} 0 0 9.8 0 0 0\n`,
  ),
];
const tracks = [
  rows("week,tow_s,lat_deg,lon_deg,height_m\n", (k) => `2381,${408640 + k},52.5,13.4,76.1\n`),
  rows("time,x,y,z\n", (k) => `2025-08-28T17:30:${22 + k}Z,6378137,${k},0\n`),
  rows(
    `%  UTC latitude(d'") longitude(d'") height(m) Q\n`,
    (k) => `2025/08/28 17:30:${22 + k}.0 52 30 1.5 13 24 0.0 76.1 1 9\n`,
  ),
  rows(
    "",
    (k) => `$GPGGA,1730${22 + k}.0,5230.0,N,01324.0,E,4,9,1,36.1,M,40.0,M,,\n$GPZDA,1730${22 + k}.0,28,08,2025,,\n`,
  ),
];

/** A few changes of the kinds that befall files: to a cell, to a byte, or to a run of bytes. */
function mutated(original: Uint8Array, random: Random): Uint8Array {
  let text = String.fromCharCode(...original);
  for (let count = 1 + random.below(4); count > 0; count--) {
    const [a, b] = [random.below(text.length + 1), random.below(text.length + 1)].sort((x, y) => x - y);
    const cell = ODD_CELLS[random.below(ODD_CELLS.length)], kind = random.below(12);
    if (kind < 6) text = text.slice(0, a) + text.slice(a).replace(/(?<=[,; \n])[^,; \n]+/, cell);
    else if (kind < 8) text = text.slice(0, a) + String.fromCharCode(random.below(256)) + text.slice(a + 1);
    else if (kind === 8) text = text.replaceAll(/[\d.]+/.exec(text.slice(a))?.[0] ?? "?", cell);
    else text = [text.slice(0, b), text.slice(0, a) + text.slice(b), text.slice(0, b) + text.slice(a)][kind - 9];
  }
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

/** `read` gives the numbers of its result, which must all be finite. */
function fuzz(
  name: string,
  samples: Uint8Array[],
  read: (source: AsyncIterable<Uint8Array>) => Promise<number[]>,
): void {
  Deno.test(`any bytes give ${name} or an InputError`, async () => {
    for (const sample of samples) assert((await read(inChunks(sample, 1000))).length > 0);
    let refused = 0;
    for (let run = 0; run < RUNS; run++) {
      const random = new Random(run, name), bytes = mutated(samples[run % samples.length], random);
      try {
        assert((await read(inChunks(bytes, 50 + random.below(5000)))).every(Number.isFinite), "a number is not finite");
      } catch (error) {
        if (!(error instanceof InputError)) {
          throw new Error(`run ${run} failed`, { cause: error });
        }
        refused++;
      }
    }
    assert(refused > 0 && refused < RUNS, `${refused} of ${RUNS} were refused`);
  });
}

async function observationNumbers(source: AsyncIterable<Uint8Array>): Promise<number[]> {
  const epochs = (await Array.fromAsync((await openObservationFile(source)).batches)).flat();
  return epochs.flatMap(({ time, observations }) => [
    ...[time.week, time.towS],
    ...observations.flatMap(({ pseudorangeM, dopplerHz = 0, cn0DbHz = 0 }) => [pseudorangeM, dopplerHz, cn0DbHz]),
  ]);
}

fuzz("a phone's observations", [phoneLog], observationNumbers);

const utf16 = encodings(new TextDecoder().decode(phoneLog)).filter(([name]) => name.includes("16")).map(([, bytes]) =>
  bytes
);
fuzz(
  "decompressed text",
  [gzipSync(phoneLog), gzipSync(gzipSync(phoneLog)), fixture("rinex/v3.obs.Z"), ...utf16],
  observationNumbers,
);

fuzz("a checked IMU", [phoneLog, ...imuTables], async (content) => {
  const imu = await ImuInput.open({ name: "imu", content }, parseConfig({}), START), { log } = imu.sensor;
  await imu.finish({ durationS: 5, hasDoppler: true });
  const { timeS, increments } = log.from(log.startS);
  assert(timeS.every((time, k) => k === 0 || time > timeS[k - 1]), "the times do not increase");
  return [...timeS, ...increments];
});

fuzz("a reference track", tracks, async (source) => {
  const { track } = await readTrack(source, START);
  return [...track.timesS, ...[0, 0.5, 3, 11].flatMap((timeS) => track.at(addSeconds(START, timeS)) ?? [])];
});
