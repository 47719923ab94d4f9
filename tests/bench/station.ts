// A reference station of any duration and interval, written as multi-GNSS RINEX 3: 31 GPS satellites with four signals
// and about ten in view, and 26 lines an epoch of other systems.
import { join } from "node:path";
import { calendarOf } from "../../lib/io/calendar.ts";
import { epochDate, headerLine, headerOpening } from "../../lib/io/rinex/header_writer.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { TYPICAL_KLOBUCHAR } from "../../lib/gnss/atmosphere.ts";
import { L1_WAVELENGTH_M } from "../../lib/gnss/signal.ts";
import { addSeconds } from "../../lib/earth/time.ts";
import { writeStreamed, writeWhole } from "../../lib/io/host/files.ts";
import { Station, STATION_M, STATION_START } from "../recording/station.ts";

const GPS_SIGNALS = [["1C", 1], ["2W", 120 / 154], ["2L", 120 / 154], ["5Q", 115 / 154]] as const;
const OTHERS = [["R", 8, ["1C", "2P", "2C"]], ["E", 9, ["1C", "5Q", "7Q", "8Q"]], ["C", 9, [
  "2I",
  "7I",
  "6I",
]]] as const;

function typeLines(system: string, signals: readonly string[]): string {
  const types = signals.flatMap((signal) => [..."CLDS"].map((kind) => ` ${kind}${signal}`));
  return [system + String(types.length).padStart(5) + types.slice(0, 13).join(""), "      " + types.slice(13).join("")]
    .filter((line) => line.trim()).map((line) => headerLine(line, "SYS / # / OBS TYPES")).join("");
}

function header(intervalS: number): string {
  const date = calendarOf(STATION_START);
  const first = date.slice(0, 5).map((part) => String(part).padStart(6)).join("") + date[5].toFixed(7).padStart(13);
  return headerOpening("OBSERVATION DATA", STATION_START).replace("G: GPS  ", "M: Mixed") +
    headerLine(STATION_M.map((x) => x.toFixed(4).padStart(14)).join(""), "APPROX POSITION XYZ") +
    typeLines("G", GPS_SIGNALS.map(([signal]) => signal)) +
    OTHERS.map(([system, , signals]) => typeLines(system, signals)).join("") +
    headerLine(intervalS.toFixed(3).padStart(10), "INTERVAL") + headerLine(`${first}     GPS`, "TIME OF FIRST OBS") +
    headerLine("", "END OF HEADER");
}

function signalFields(rangeM: number, dopplerHz: number, cn0DbHz: number, band: number): string {
  return [rangeM, band * rangeM / L1_WAVELENGTH_M, band * dopplerHz, cn0DbHz]
    .map((value) => `${value.toFixed(3).padStart(14)} 7`).join("");
}

/** Neither program computes with these lines, so they need only be as long as real ones. */
const OTHER_LINES = OTHERS.flatMap(([system, count, signals]) =>
  Array.from({ length: count }, (_, i) => {
    const fields = signals.map((_, k) => signalFields(21234567.891 + 456789.123 * i + k, 1234.567 - 321 * i, 44.25, 1));
    return `${system}${String(i + 1).padStart(2, "0")}${fields.join("")}\n`;
  })
);

export interface StationFiles {
  readonly observations: string;
  readonly navigation: string;
  readonly epochs: number;
  readonly bytes: number;
}

/** Writes station.obs and station.nav in `folder`. An epoch takes about 8.5 kB, so a day at 1 s takes 750 MB. */
export async function writeStation(folder: string, durationS: number, intervalS: number): Promise<StationFiles> {
  const station = new Station(durationS), epochs = Math.round(durationS / intervalS), others = OTHER_LINES.join("");
  const [observations, navigation] = ["station.obs", "station.nav"].map((name) => join(folder, name));
  await writeWhole(navigation, writeNavigation(station.ephemerides, { klobuchar: TYPICAL_KLOBUCHAR }));
  await writeStreamed(observations, (append) => {
    append(header(intervalS));
    for (let k = 0; k < epochs; k++) {
      const gps = station.observe(k * intervalS).observations,
        date = calendarOf(addSeconds(STATION_START, k * intervalS));
      append(
        `> ${epochDate(date)}${date[5].toFixed(7).padStart(11)}  0${
          String(gps.length + OTHER_LINES.length).padStart(3)
        }\n`,
      );
      for (const { satellite, pseudorangeM, dopplerHz, cn0DbHz } of gps) {
        const fields = GPS_SIGNALS.map(([, band]) => signalFields(pseudorangeM, dopplerHz!, cn0DbHz!, band));
        append(`${satellite}${fields.join("")}\n`);
      }
      append(others);
    }
  });
  return { observations, navigation, epochs, bytes: (await Deno.stat(observations)).size };
}
