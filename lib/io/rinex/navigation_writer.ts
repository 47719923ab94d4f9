import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../../earth/time.ts";
import {
  type Ephemeris,
  type GlonassEphemeris,
  isGlonass,
  type KeplerEphemeris,
  type Klobuchar,
} from "../../gnss/ephemeris.ts";
import { GPS_MINUS_BEIDOU_S, systemOf, systemsOf } from "../../gnss/systems.ts";
import { scale } from "../../numeric/vector3.ts";
import { calendarOf, twoDigits, utcOf } from "../calendar.ts";
import { GALILEO_SOURCES, GLONASS_LAYOUT, KEPLER_LAYOUT } from "./ephemeris_record.ts";
import { NUMBER_WIDTH } from "./record_numbers.ts";
import { epochDate, headerLine, headerOpening } from "./header_writer.ts";

/** With an exponent of exactly two digits, as the columns require. */
function scientific(value: number, decimals: number, width: number): string {
  if (!(Math.abs(value) < 9e99)) throw new InputError(`${value} cannot be written in a RINEX navigation file`);
  const text = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(decimals);
  return text.replace(/e([+-])(\d+)/, (_, sign, digits) => `E${sign}${digits.padStart(2, "0")}`).padStart(width);
}

/** `toc` is on the system's own time scale. */
function record<Name extends string>(
  satellite: string,
  toc: GpsTime,
  layout: readonly (readonly (Name | "toc")[])[],
  values: Record<NoInfer<Exclude<Name, "toc">>, number>,
): string {
  if (!Number.isInteger(toc.towS)) throw new InputError(`${satellite}: RINEX needs toc to be a whole second`);
  const date = calendarOf(toc, 0);
  const place = (name: Name | "toc"): string =>
    name === "toc"
      ? `${epochDate(date)} ${twoDigits(date[5])}`
      : scientific(values[name as Exclude<Name, "toc">], 12, NUMBER_WIDTH);
  return layout.map((names, i) => `${i === 0 ? satellite : "   "} ${names.map(place).join("")}\n`).join("");
}

const FIRST_BEIDOU_WEEK = 1356;

function keplerRecord(ephemeris: KeplerEphemeris): string {
  const { satellite, iode, tgd, fitIntervalS, sent, isFNav } = ephemeris, system = systemOf(satellite);
  const [toc, toe] = [ephemeris.toc, ephemeris.toe].map((time) =>
    addSeconds(time, system === "C" ? -GPS_MINUS_BEIDOU_S : 0)
  );
  const { iNav, fNav, e5aClock, e5bClock } = GALILEO_SOURCES;
  const common = {
    ...ephemeris,
    ...{ toeS: toe.towS, week: toe.week, sources: 1, spare: 0, tgd2: iode, fit: fitIntervalS / 3600 },
    sentS: toe.towS + (sent ? secondsBetween(ephemeris.toe, sent) : system === "G" ? -fitIntervalS / 2 : 0),
  };
  const own = system === "E"
    ? { sources: isFNav ? fNav | e5aClock : iNav | e5bClock, tgd2: isFNav ? 0 : tgd, fit: 0 }
    : system === "C"
    ? { week: toe.week - FIRST_BEIDOU_WEEK, sources: 0, tgd2: 0, fit: 0 }
    : system === "J" && { sources: 2, fit: fitIntervalS > 7200 ? 1 : 0 };
  return record(satellite, toc, KEPLER_LAYOUT, { ...common, ...own });
}

function glonassRecord({ satellite, toe, sent = toe, af0, af1, health, channel, ...state }: GlonassEphemeris): string {
  const [[x, y, z], [vx, vy, vz], [ax, ay, az]] = [state.positionM, state.velocityMps, state.accelerationMps2]
    .map((vector) => scale(vector, 1e-3));
  const values = { af0, af1, sentS: utcOf(sent).towS, x, y, z, vx, vy, vz, ax, ay, az, health, channel, age: 0 };
  const [first, second, third, fourth] = GLONASS_LAYOUT;
  return record(satellite, utcOf(toe), [first, second, third, fourth], values);
}

/** Ephemerides, and ionosphere coefficients if given, as a RINEX 3.04 navigation file. */
export function writeNavigation(
  ephemerides: readonly Ephemeris[],
  { klobuchar }: { readonly klobuchar?: Klobuchar } = {},
): string {
  if (ephemerides.length === 0) throw new InputError("there are no ephemerides to write");
  const ionosphere = (name: string, coefficients: readonly number[]) =>
    headerLine(`${name} ${coefficients.map((value) => scientific(value, 4, 12)).join("")}`, "IONOSPHERIC CORR");
  return [
    headerOpening("N: GNSS NAV DATA", ephemerides[0].toc, systemsOf(ephemerides.map(({ satellite }) => satellite))),
    ...klobuchar ? [ionosphere("GPSA", klobuchar.alpha), ionosphere("GPSB", klobuchar.beta)] : [],
    headerLine("", "END OF HEADER"),
    ...ephemerides.map((ephemeris) => isGlonass(ephemeris) ? glonassRecord(ephemeris) : keplerRecord(ephemeris)),
  ].join("");
}
