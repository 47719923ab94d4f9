import { InputError } from "../../lib/check/errors.ts";
import { addSeconds } from "../../lib/earth/time.ts";
import { toEcef } from "../../lib/earth/wgs84.ts";
import type { ByteSource } from "../../lib/io/bytes.ts";
import { readTrack } from "../../lib/io/reference/reader.ts";
import { norm, RADIANS_PER_DEGREE, subtract } from "../../lib/numeric/vector3.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { encodings } from "./support.ts";

/** 28 August 2025, 23:59:58 in UTC, so that the track crosses midnight. */
const START = { week: 2381, towS: 5 * 86400 + 16 }, START_UNIX_S = Date.UTC(2025, 7, 28, 23, 59, 58) / 1000;
const HEADER = "week,tow_s,lat_deg,lon_deg,height_m";
// Just south of the equator, where the degrees of a latitude are "-0".
const place = (t: number) => [-0.5 - 1e-4 * t, -78.25, 2800.5 + t];
const ecef = (t: number) => {
  const [latitudeRad, longitudeRad] = place(t).map((degrees) => degrees * RADIANS_PER_DEGREE);
  return toEcef({ latitudeRad, longitudeRad, heightM: place(t)[2] });
};
const date = (t: number, aheadS = 0) => new Date(1000 * (START_UNIX_S + t + aheadS)).toISOString();
const lines = (header: string, row: (t: number) => unknown, times = [0, 1, 2, 3]) =>
  `${[header, ...times.map(row)].join("\n")}\n`;
const standardRow = (t: number) => [2381, START.towS + t, ...place(t)];
const STANDARD = lines(HEADER, standardRow);

function sentence(body: string): string {
  const sum = [...body].reduce((sum, letter) => sum ^ letter.charCodeAt(0), 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, "0")}`;
}

const clock = (t: number) => date(t).slice(11, 22).replaceAll(":", "");
const gga = (t: number, quality = 4) =>
  sentence(
    `GNGGA,${clock(t)},00${(30 + 6e-3 * t).toFixed(5)},S,07815.00000,W,${quality},12,0.7,${2775.5 + t},M,25.0,M,,`,
  );
const rmc = (t: number) => sentence(`GNRMC,${clock(t)},A,,,,,0,0,${date(t).slice(8, 10)}0825,,,A`);

async function assertTrack(source: ByteSource, near = addSeconds(START, 600)): Promise<string[]> {
  const { track, warnings } = await readTrack(source, near);
  for (const t of [0, 0.25, 1.5, 3]) {
    assertAlmostEquals(norm(subtract(track.at(addSeconds(START, t))!, ecef(t))), 0, 1e-3);
  }
  assertEquals([-0.01, 3.01].map((t) => track.at(addSeconds(START, t))), [null, null]);
  return warnings;
}

Deno.test("a table is read by its names, however it was saved", async () => {
  const tables = [
    ...encodings(STANDARD).map(([, bytes]) => bytes),
    STANDARD.replaceAll(",", ";").replaceAll(".", ","),
    `A title\n# ${STANDARD.replaceAll(",", "  ")}# the end`,
    lines(HEADER, standardRow, [3, 1, 0, 2]),
    lines("GPS TOW (s),ECEF X (m),ECEF Y (m),ECEF Z (m)", (t) => [START.towS + t, ...ecef(t)]),
    lines(
      "LatitudeDegrees,LongitudeDegrees,AltitudeMeters,UnixTimeMillis",
      (t) => [...place(t), 1000 * (START_UNIX_S + t)],
    ),
    lines("time,lat,lon,alt_msl,h_ellipsoid_m", (t) => [date(t), ...place(t).toSpliced(2, 0, 0)]),
    lines(
      "gpst,lat_rad,lon_rad,h",
      (t) => [date(t, 18).slice(0, -1), ...place(t).map((x, i) => i < 2 ? x * RADIANS_PER_DEGREE : x)],
    ),
  ];
  for (const table of tables) assertEquals(await assertTrack(table), []);
});

Deno.test("RTKLIB's solutions are read in each form of time and position", async () => {
  const slashed = (t: number, aheadS: number) => date(t, aheadS).slice(0, -1).replaceAll("-", "/").replace("T", " ");
  const times: [string, (t: number) => string][] = [
    ["GPST", (t) => `2381 ${START.towS + t}.000`],
    ["GPST", (t) => slashed(t, 18)],
    ["UTC", (t) => slashed(t, 0)],
    ["UTC", (t) => `2381 ${START.towS + t - 18}`],
    ["JST", (t) => slashed(t, 9 * 3600)],
  ];
  const positions: [string, (t: number) => string][] = [
    ["latitude(deg) longitude(deg)  height(m)", (t) => place(t).join(" ")],
    [`latitude(d'") longitude(d'") height(m)`, (t) => `-0 30 ${0.36 * t} -78 15 00.0 ${place(t)[2]}`],
    ["x-ecef(m) y-ecef(m) z-ecef(m)", (t) => ecef(t).join(" ")],
  ];
  for (const [scale, time] of times) {
    for (const [names, position] of positions) {
      const text = lines(`% program : RTKLIB\n%  ${scale}   ${names} Q ns`, (t) => `${time(t)} ${position(t)} 1 9`);
      for (const form of [text, text.replace(/ +/g, ",").replace("%,", "% ")]) {
        assertEquals(await assertTrack(form), []);
      }
    }
  }
  const bare = lines("", (t) => `${times[1][1](t)} ${ecef(t).join(" ")} 5 9${" 0.1".repeat(8)}`);
  assertMatch((await assertTrack(bare)).join(), /taken to be GPS time,4 of 4 points are single-point/);
});

Deno.test("NMEA takes its date from RMC or ZDA, or else from the observations", async () => {
  const weeksAway = addSeconds(START, 3e6), zda = sentence(`GPZDA,${clock(3)},29,08,2025,00,00`);
  assertEquals(await assertTrack(lines("", (t) => `${gga(t)}\n${rmc(t)}`), weeksAway), []);
  assertEquals(await assertTrack(lines("", (t) => gga(t)) + zda, weeksAway), []);
  assertEquals(await assertTrack(lines("", (t) => `NMEA,${gga(t)},1699400577561`)), []);
  const spoilt = lines("", (t) => gga(t)) + `${gga(4).replace("2779", "2777")}\n${gga(5, 0)}\n${gga(6).slice(0, 52)}`;
  assertMatch((await assertTrack(spoilt)).join(), /checksum is wrong \(2 times, first at line 6\),.*no fix/);
});

Deno.test("a track is not interpolated across a gap", async () => {
  const isKnown = async (times: number[], ...asked: number[]) => {
    const { track } = await readTrack(lines(HEADER, standardRow, times), START);
    return asked.map((t) => track.at(addSeconds(START, t)) !== null);
  };
  assertEquals(await isKnown([0, 1, 2, 4, 5, 15, 16], 3, 5, 5.1, 14.9, 14.998, 15.5), [
    true,
    true,
    false,
    false,
    true,
    true,
  ]);
  assertEquals(await isKnown([0, 0.1, 0.2, 0.3, 2, 4.1], 1, 3), [true, false]);
  assertEquals(await isKnown([0, 30, 60, 90, 200], 45, 100), [true, false]);
  assertEquals(await isKnown([7], 7, 7.1), [true, false]);
});

Deno.test("what makes a track doubtful is reported, and what cannot be settled is refused", async () => {
  const doubts: [string, RegExp][] = [
    [STANDARD.replace("height_m", "height_msl"), /above sea level/],
    [`${STANDARD}2381,9,0,0,0\n2381,10,91,0,0\n`, /no place on earth \(2 times, first at line 6\)/],
    [lines(HEADER, standardRow, [0, 1, 1, 2]), /1 of 4 points repeat/],
    [lines(HEADER, standardRow, [0, 10, 20]), /10 s apart/],
    [STANDARD.replace(HEADER, ""), /taken to be week,tow_s,lat_deg/],
    [STANDARD.slice(0, -4), /cut off/],
  ];
  for (const [text, pattern] of doubts) assertMatch((await readTrack(text, START)).warnings.join(), pattern);
  assert((await readTrack(STANDARD.trimEnd(), START)).track.at(addSeconds(START, 3)));
  const refusals = [
    [STANDARD.replace("height_m", "q"), "no column for the height"],
    [STANDARD.replace("week,tow_s", "a,b"), "no column for the time"],
    [STANDARD.replace("week,tow_s", "a,time"), "time scale is not stated"],
    [STANDARD.replace("week,tow_s", "a,unix_s"), "line 2: "],
    ["1,2,3\n", "found no track"],
    ["%  GPST e-baseline(m) n-baseline(m) u-baseline(m)\n", "is a baseline"],
    [gga(0, 0), "GGA sentences with a fix"],
  ];
  for (const [text, words] of refusals) await assertRejects(() => readTrack(text, START), InputError, words);
});
