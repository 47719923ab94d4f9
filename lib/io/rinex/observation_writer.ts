import { InputError } from "../../check/errors.ts";
import type { RawEpoch } from "../../gnss/measurements.ts";
import { systemsOf } from "../../gnss/systems.ts";
import type { GpsTime } from "../../earth/time.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { calendarOf } from "../calendar.ts";
import { epochDate, headerLine, headerOpening } from "./header_writer.ts";

export interface ObservationWriteOptions {
  readonly markerName?: string;
  /** Earth-fixed. */
  readonly approximatePositionM?: Vector3;
  /** The frequency channel of each GLONASS satellite. */
  readonly glonassChannels?: Readonly<Record<string, number>>;
}

const TYPES = [["C", "pseudorangeM"], ["D", "dopplerHz"], ["S", "cn0DbHz"]] as const;

function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  if (!Number.isFinite(value) || text.length > 14 || text.includes("e")) {
    throw new InputError(`${value} does not fit the 14 characters that RINEX allows a value`);
  }
  return text.padStart(14);
}

function timeLine(time: GpsTime, label: string): string {
  const date = calendarOf(time);
  const start = date.slice(0, 5).map((part) => String(part).padStart(6)).join("");
  return headerLine(`${start}${date[5].toFixed(7).padStart(13)}     GPS`, label);
}

function glonassLines(channels: Readonly<Record<string, number>>): string[] {
  const slots = Object.entries(channels).map(([satellite, channel]) => `${satellite}${String(channel).padStart(3)} `);
  const lines = Array.from(
    { length: Math.ceil(slots.length / 8) || 1 },
    (_, i) => `${String(i === 0 ? slots.length : "").padStart(3)} ${slots.slice(8 * i, 8 * i + 8).join("")}`,
  );
  return [...lines.map((line) => headerLine(line, "GLONASS SLOT / FRQ #")), headerLine("", "GLONASS COD/PHS/BIS")];
}

/** Observations of the first civil signals as a RINEX 3.04 file. Doppler and signal strength are written if any epoch has them. */
export function writeObservations(epochs: readonly RawEpoch[], options: ObservationWriteOptions = {}): string {
  if (epochs.length === 0) throw new InputError("there are no epochs to write");
  const { markerName = "navfault", approximatePositionM = [0, 0, 0], glonassChannels = {} } = options;
  const types = TYPES.filter(([, key], i) =>
    i === 0 || epochs.some(({ observations }) => observations.some((observation) => observation[key] !== undefined))
  );
  const systems = [
    ...systemsOf(new Set(epochs.flatMap(({ observations }) => observations.map((o) => o.satellite)))) || "G",
  ];
  const typesOf = (system: string): string => types.map(([kind]) => kind + (system === "C" ? "2I" : "1C")).join(" ");
  const header = [
    headerOpening("OBSERVATION DATA", epochs[0].time, systems.join("")),
    headerLine(markerName, "MARKER NAME"),
    headerLine("NON_PHYSICAL", "MARKER TYPE"),
    headerLine("", "OBSERVER / AGENCY"),
    headerLine("", "REC # / TYPE / VERS"),
    headerLine("", "ANT # / TYPE"),
    headerLine(approximatePositionM.map((x) => fixed(x, 4)).join(""), "APPROX POSITION XYZ"),
    headerLine(fixed(0, 4).repeat(3), "ANTENNA: DELTA H/E/N"),
    ...systems.map((system) => headerLine(`${system}    ${types.length} ${typesOf(system)}`, "SYS / # / OBS TYPES")),
    timeLine(epochs[0].time, "TIME OF FIRST OBS"),
    timeLine(epochs.at(-1)!.time, "TIME OF LAST OBS"),
    ...systems.map((system) => headerLine(system, "SYS / PHASE SHIFT")),
    ...systems.includes("R") ? glonassLines(glonassChannels) : [],
    headerLine("", "END OF HEADER"),
  ];
  const records = epochs.map(({ time, observations }) => {
    const date = calendarOf(time);
    const satellites = observations.map((observation) => {
      const values = types.map(([, key]) => observation[key] === undefined ? "" : fixed(observation[key], 3));
      return `${observation.satellite}${values.map((value) => value.padEnd(16)).join("").trimEnd()}\n`;
    });
    const count = String(observations.length).padStart(3);
    return `> ${epochDate(date)}${date[5].toFixed(7).padStart(11)}  0${count}\n${satellites.join("")}`;
  });
  return header.join("") + records.join("");
}
