// The lines in which RINEX holds an ephemeris, and what each system means by them.
import { addSeconds, type GpsTime, SECONDS_PER_DAY, SECONDS_PER_WEEK, secondsBetween } from "../../earth/time.ts";
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from "../../gnss/ephemeris.ts";
import { GPS_MINUS_BEIDOU_S, satelliteName, type System } from "../../gnss/systems.ts";
import { norm, type Vector3 } from "../../numeric/vector3.ts";
import { type CalendarTime, fullYear, gpsTimeOf, isCalendarTime, leapSecondsOn } from "../calendar.ts";
import { lineNumbers } from "./record_numbers.ts";

/** The numbers of a record, line by line. The clock's epoch takes the first place. */
export const KEPLER_LAYOUT = [
  ["toc", "af0", "af1", "af2"],
  ["iode", "crs", "deltaN", "m0"],
  ["cuc", "e", "cus", "sqrtA"],
  ["toeS", "cic", "omega0", "cis"],
  ["i0", "crc", "omega", "omegaDot"],
  ["iDot", "sources", "week", "spare"],
  ["accuracyM", "health", "tgd", "tgd2"],
  ["sentS", "fit"],
] as const;

/** In kilometres. The last line came with RINEX 3.05, and may be missing. */
export const GLONASS_LAYOUT = [
  ["toc", "af0", "af1", "sentS"],
  ["x", "vx", "ax", "health"],
  ["y", "vy", "ay", "channel"],
  ["z", "vz", "az", "age"],
  ["status", "delay", "accuracyIndex", "healthFlags"],
] as const;

type Fields<Layout extends readonly (readonly string[])[]> = Record<Layout[number][number], number>;
type KeplerFields = Fields<typeof KEPLER_LAYOUT>;

/** How many lines a record needs, and how many it may have. */
export function recordLines(system: System): [fewest: number, most: number] {
  return system === "R" ? [4, 5] : [8, 8];
}

/** Galileo's data sources: which message a record is from, and for which pair of signals its clock is. */
export const GALILEO_SOURCES = { iNav: 0x001, fNav: 0x002, e5aClock: 0x100, e5bClock: 0x200 } as const;

const HOUR_S = 3600;

type Meaning = Pick<KeplerEphemeris, "health" | "tgd" | "accuracyM" | "fitIntervalS" | "isFNav">;

/** The fields whose meaning differs between the systems. */
const MEANINGS: Readonly<Record<Exclude<System, "R">, (fields: KeplerFields) => Meaning>> = {
  // Some writers put the message's 0-or-1 flag in place of the fit interval's hours.
  G: ({ health, tgd, accuracyM, fit }) => ({ health, tgd, accuracyM, fitIntervalS: HOUR_S * (fit > 4 ? fit : 4) }),
  // The top bit of six is for L1, whether C/A or C/B is sent. The one not sent is always flagged.
  J: ({ health, tgd, accuracyM, fit }) => ({
    health: (health & 0x11) === 0x11 ? health : health & 0x20,
    tgd,
    accuracyM,
    fitIntervalS: HOUR_S * (fit > 2 ? fit : 2),
  }),
  // TGD1 is B1I's. A new issue comes every hour, and is metres off after three.
  C: ({ health, tgd, accuracyM }) => ({ health, tgd, accuracyM, fitIntervalS: 3 * HOUR_S }),
  // Each clock has its own group delay. Health has three bits each for E1, E5a
  // and E5b. A negative accuracy means that there is no prediction, and the signal is then not to be relied on.
  E: ({ health, tgd, tgd2, accuracyM, sources }) => {
    const { fNav, e5aClock, e5bClock } = GALILEO_SOURCES;
    const isFNav = (sources & e5bClock) === 0 && (sources & (e5aClock | fNav)) !== 0;
    return {
      health: health & (isFNav ? 0o77 : 0o7) || (accuracyM < 0 ? 1 : 0),
      tgd: isFNav ? tgd : tgd2,
      accuracyM: accuracyM > 0 ? accuracyM : 3.12,
      fitIntervalS: 4 * HOUR_S,
      isFNav,
    };
  },
};

/** Sizes far beyond what any message can hold. They keep a damaged record from giving an absurd orbit. */
// deno-fmt-ignore
const LARGEST = {
  af0: 0.1, af1: 1e-6, af2: 1e-9, tgd: 1e-5, deltaN: 1e-6, omegaDot: 1e-4, iDot: 1e-6, m0: 100, omega0: 100, omega: 100,
  i0: 4, crs: 1e4, crc: 1e4, cuc: 0.01, cus: 0.01, cic: 0.01, cis: 0.01, accuracyM: 1e6, fitIntervalS: 1e6,
} as const;

const LIMITS = Object.entries(LARGEST) as [keyof typeof LARGEST, number][];

function isPossible(ephemeris: Partial<Record<keyof typeof LARGEST, number>>): boolean {
  return LIMITS.every(([name, largest]) => Math.abs(ephemeris[name] ?? 0) < largest);
}

/** The instant nearest to `near` that is `seconds` into a week or a day. */
function nearestInstant(near: GpsTime, seconds: number, periodS: number): GpsTime {
  return addSeconds({ week: near.week, towS: seconds }, periodS * Math.round((near.towS - seconds) / periodS));
}

/** Writers that do not know when a record was sent put 0, 0.9999E9 or nothing. */
function sentAt(toe: GpsTime, sentS: number, periodS: number, toGpsS: number): GpsTime | undefined {
  if (sentS === 0 || !(Math.abs(sentS) < 2 * SECONDS_PER_WEEK)) return undefined;
  const sent = nearestInstant(toe, sentS + toGpsS, periodS);
  return Math.abs(secondsBetween(toe, sent)) < SECONDS_PER_DAY ? sent : undefined;
}

function keplerEphemeris(satellite: string, date: CalendarTime, fields: KeplerFields): KeplerEphemeris | undefined {
  const { af0, af1, af2, sqrtA, e, m0, deltaN, omega, omega0, omegaDot, i0, iDot, cuc, cus, crc, crs, cic, cis } =
    fields;
  const { toeS, sentS } = fields, isOrbit = sqrtA > 2530 && sqrtA < 8192 && e >= 0 && e < 0.5;
  if (!isOrbit || !(toeS >= 0 && toeS <= SECONDS_PER_WEEK) || !Number.isFinite(fields.health)) return undefined;
  const system = satellite[0] as keyof typeof MEANINGS, toGpsS = system === "C" ? GPS_MINUS_BEIDOU_S : 0;
  const toc = addSeconds(gpsTimeOf(...date), toGpsS);
  // The week field is often modulo 1024, or that of transmission. The clock's date is never in doubt.
  const toe = nearestInstant(toc, toeS + toGpsS, SECONDS_PER_WEEK);
  const { health, tgd, accuracyM, fitIntervalS, isFNav } = MEANINGS[system](fields);
  // One literal gives every ephemeris the same compact layout in memory.
  // deno-fmt-ignore
  return {
    satellite, toc, toe, sent: sentAt(toe, sentS, SECONDS_PER_WEEK, toGpsS), iode: fields.iode || 0, af0, af1, af2, tgd,
    sqrtA, e, m0, deltaN, omega, omega0, omegaDot, i0, iDot, cuc, cus, crc, crs, cic, cis,
    health, accuracyM, fitIntervalS, isFNav,
  };
}

/** The accuracy for each value of the word F_T of GLONASS. */
const GLONASS_ACCURACIES_M = [1, 2, 2.5, 4, 5, 7, 10, 12, 14, 16, 32, 64, 128, 256, 512];
/** Most files do not hold F_T, and it leaves out the delays that a receiver adds to each frequency. */
const GLONASS_ACCURACY_M = 5;
/** An issue is meant for 15 minutes either way. Twice that bridges one missing issue. */
const GLONASS_FIT_S = HOUR_S;

function inMetres(xKm: number, yKm: number, zKm: number): Vector3 {
  return [1000 * xKm, 1000 * yKm, 1000 * zKm];
}

function glonassEphemeris(
  satellite: string,
  date: CalendarTime,
  fields: Fields<typeof GLONASS_LAYOUT>,
  statedLeapS: number,
): GlonassEphemeris | undefined {
  const { af0, af1, sentS, x, y, z, vx, vy, vz, ax, ay, az, health, healthFlags, accuracyIndex } = fields;
  const positionM = inMetres(x, y, z), velocityMps = inMetres(vx, vy, vz), accelerationMps2 = inMetres(ax, ay, az);
  // Some receivers write a negative channel as an unsigned byte.
  const channel = fields.channel > 127 ? fields.channel - 256 : fields.channel;
  const isOrbit = Math.abs(norm(positionM) - 3e7) < 1.5e7 && norm(velocityMps) < 6000 && norm(accelerationMps2) < 0.01;
  if (!isOrbit || !Number.isInteger(channel) || channel < -7 || channel > 24 || !Number.isFinite(health)) return;
  const leapS = leapSecondsOn(date[0], date[1], date[2], statedLeapS), toe = addSeconds(gpsTimeOf(...date), leapS);
  // deno-fmt-ignore
  return {
    satellite, toc: toe, toe, af0, af1, positionM, velocityMps, accelerationMps2, channel,
    // Bit 2 of the health flags is the word l_n, which warns sooner than B_n does. 999.999999999E+9 means unknown.
    health: health || (healthFlags < 8 ? healthFlags & 4 : 0),
    accuracyM: Math.max(GLONASS_ACCURACY_M, GLONASS_ACCURACIES_M[accuracyIndex] ?? 0),
    fitIntervalS: GLONASS_FIT_S,
    // RINEX 2 counts from the start of the day, and RINEX 3 from that of the week.
    sent: sentAt(toe, sentS, SECONDS_PER_DAY, leapS),
  };
}

/** Filled anew for each record: an object that is built key by key is many times slower to use. */
const SCRATCH = new Map<unknown, Record<string, number>>(
  [KEPLER_LAYOUT, GLONASS_LAYOUT].map((
    layout,
  ) => [layout, { ...Object.fromEntries(layout.flat().map((name) => [name, NaN])) }]),
);

const FIRST_LINE = /^([A-Z]?)([ \d]?\d) +(\d+) +(\d+) +(\d+) +(\d+) +(\d+) +(\d\d?(?:\.\d)?)/;

/**
 * The ephemeris in a record's lines, or undefined if a field that is used is missing, malformed or impossible.
 * `statedLeapS` is the header's count of leap seconds.
 */
export function parseEphemeris(system: System, lines: readonly string[], statedLeapS: number): Ephemeris | undefined {
  const first = FIRST_LINE.exec(lines[0]);
  if (!first || lines.length < recordLines(system)[0] || (first[1] || system) !== system) return undefined;
  const [number, year, ...rest] = first.slice(2).map(Number);
  const date = [fullYear(year), ...rest] as CalendarTime, satellite = satelliteName(system, number);
  if (number === 0 || !isCalendarTime(...date)) return undefined;
  const fieldsOf = <Layout extends readonly (readonly string[])[]>(layout: Layout): Fields<Layout> => {
    const fields = SCRATCH.get(layout)!;
    layout.forEach((names, i) => {
      const numbers = lineNumbers(lines[i] ?? "", first[1] ? 4 : 3, i === 0 ? first[0].length : 0);
      names.forEach((name, place) => fields[name] = numbers[place]);
    });
    return fields as Fields<Layout>;
  };
  const ephemeris = system === "R"
    ? glonassEphemeris(satellite, date, fieldsOf(GLONASS_LAYOUT), statedLeapS)
    : keplerEphemeris(satellite, date, fieldsOf(KEPLER_LAYOUT));
  return ephemeris && isPossible(ephemeris) ? ephemeris : undefined;
}
