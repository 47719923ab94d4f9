// A reference station of any duration and interval, written as RINEX 3: all five systems, with three or four signals
// each, and the ephemerides of all their satellites at the rate at which they are broadcast.
import { join } from "node:path";
import { addSeconds } from "../../lib/earth/time.ts";
import { TYPICAL_KLOBUCHAR } from "../../lib/gnss/atmosphere.ts";
import { wavelengthM } from "../../lib/gnss/signal.ts";
import { type System, systemOf } from "../../lib/gnss/systems.ts";
import { calendarOf } from "../../lib/io/calendar.ts";
import { writeStreamed, writeWhole } from "../../lib/io/host/files.ts";
import { epochDate, headerLine, headerOpening } from "../../lib/io/rinex/header_writer.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { Random } from "../../lib/numeric/random.ts";
import { RADIANS_PER_DEGREE } from "../../lib/numeric/vector3.ts";
import { issuesOver, logged, type Receiver } from "../../lib/recording/broadcast.ts";
import { openSkyCn0DbHz } from "../../lib/sim/tracking.ts";
import { constellations } from "../gnss/constellations.ts";
import { STATION_M, STATION_START } from "../recording/station.ts";

const SIGNALS: Record<System, string[]> = {
  G: ["1C", "2W", "2L", "5Q"],
  R: ["1C", "2P", "2C"],
  E: ["1C", "5Q", "7Q", "8Q"],
  C: ["2I", "7I", "6I"],
  J: ["1C", "2L", "5Q"],
};
const OFFSETS_M: Record<System, number> = { G: 0, R: 12, E: -3, C: 7, J: 0 };
/** Just above both programs' mask, so that every satellite in the file is used. */
const LOWEST_SINE = Math.sin(10.1 * RADIANS_PER_DEGREE);
/** No satellite rises faster than this, as the sine of its elevation a second. */
const FASTEST_RISE = 2e-4;
const FAST_SIGMA_M = 0.3, SLOW_SIGMA_M = 0.7, CORRELATION_TIME_S = 1800;

function typeLines([system, signals]: [string, string[]]): string {
  const types = signals.flatMap((signal) => [..."CLDS"].map((kind) => ` ${kind}${signal}`));
  return [system + String(types.length).padStart(5) + types.slice(0, 13).join(""), "      " + types.slice(13).join("")]
    .filter((line) => line.trim()).map((line) => headerLine(line, "SYS / # / OBS TYPES")).join("");
}

function header(intervalS: number): string {
  const date = calendarOf(STATION_START);
  const first = date.slice(0, 5).map((part) => String(part).padStart(6)).join("") + date[5].toFixed(7).padStart(13);
  return headerOpening("OBSERVATION DATA", STATION_START, Object.keys(SIGNALS).join("")) +
    headerLine(STATION_M.map((x) => x.toFixed(4).padStart(14)).join(""), "APPROX POSITION XYZ") +
    Object.entries(SIGNALS).map(typeLines).join("") +
    headerLine(intervalS.toFixed(3).padStart(10), "INTERVAL") + headerLine(`${first}     GPS`, "TIME OF FIRST OBS") +
    headerLine("", "END OF HEADER");
}

export interface StationFiles {
  readonly observations: string;
  readonly navigation: string;
  readonly epochs: number;
  readonly bytes: number;
  /** The mean number of satellites in an epoch. */
  readonly satellites: number;
}

/**
 * Writes station.obs and station.nav in `folder`, with at most `inView` satellites an epoch. With 40, an epoch takes
 * about 9 kB, and a day at 1 s nearly 800 MB.
 */
export async function writeStation(
  folder: string,
  durationS: number,
  intervalS: number,
  inView = 40,
): Promise<StationFiles> {
  const orbits = constellations(STATION_START),
    epochs = Math.round(durationS / intervalS),
    random = new Random(1, "station");
  const [observations, navigation] = ["station.obs", "station.nav"].map((name) => join(folder, name));
  await writeWhole(
    navigation,
    writeNavigation(issuesOver(orbits, STATION_START, durationS), { klobuchar: TYPICAL_KLOBUCHAR }),
  );

  const states = orbits.map((orbit) => ({ orbit, slow: random.normal(), hiddenUntilS: 0 }));
  const kept = Math.exp(-intervalS / CORRELATION_TIME_S);
  let lineCount = 0;
  function epochAt(elapsedS: number): string {
    const time = addSeconds(STATION_START, elapsedS), date = calendarOf(time), lines: string[] = [];
    const receiver: Receiver = {
      positionM: STATION_M,
      velocityMps: [0, 0, 0],
      clockM: 5e4 + 2 * elapsedS,
      driftMps: 2,
    };
    for (const state of states) {
      if (elapsedS < state.hiddenUntilS || lines.length === inView) continue;
      const { satellite, pseudorangeM, dopplerHz, sinElevation } = logged(state.orbit, time, receiver);
      state.hiddenUntilS = elapsedS + (LOWEST_SINE - sinElevation) / FASTEST_RISE;
      if (sinElevation < LOWEST_SINE) continue;
      state.slow = kept * state.slow + Math.sqrt(1 - kept * kept) * random.normal();
      const errorM = SLOW_SIGMA_M * state.slow + FAST_SIGMA_M * random.normal() / Math.sqrt(sinElevation);
      const system = systemOf(satellite), rangeM = pseudorangeM + OFFSETS_M[system] + errorM;
      const values = [
        rangeM,
        rangeM / wavelengthM(state.orbit),
        dopplerHz + 0.1 * random.normal(),
        openSkyCn0DbHz(sinElevation),
      ];
      // Neither program computes with the later signals, so they need only be as long as real ones.
      lines.push(
        `${satellite}${values.map((x) => `${x.toFixed(3).padStart(14)} 7`).join("").repeat(SIGNALS[system].length)}\n`,
      );
    }
    lineCount += lines.length;
    return `> ${epochDate(date)}${date[5].toFixed(7).padStart(11)}  0${String(lines.length).padStart(3)}\n${
      lines.join("")
    }`;
  }
  await writeStreamed(observations, (append) => {
    append(header(intervalS));
    for (let k = 0; k < epochs; k++) append(epochAt(k * intervalS));
  });
  return {
    observations,
    navigation,
    epochs,
    bytes: (await Deno.stat(observations)).size,
    satellites: lineCount / epochs,
  };
}
