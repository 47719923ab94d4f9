// From a Raw row, which is one android.location.GnssMeasurement, to a pseudorange and a Doppler.
import { SECONDS_PER_WEEK } from "../../earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../../earth/wgs84.ts";
import type { RawObservation } from "../../gnss/measurements.ts";
import { wavelengthM } from "../../gnss/signal.ts";
import { GPS_MINUS_BEIDOU_S, satelliteName } from "../../gnss/systems.ts";
import type { LogRow } from "./log_layout.ts";

/** The bits of State. */
const STATE = {
  codeLock: 1,
  towDecoded: 8,
  millisecondAmbiguous: 16,
  glonassTimeDecoded: 128,
  galileoCodeLock: 1024,
  galileoSecondCodeLock: 2048,
  towKnown: 16384,
  glonassTimeKnown: 32768,
};

interface PhoneSystem {
  readonly letter: string;
  /** The first and last Svid. The first is satellite 1 in RINEX. */
  readonly svids: readonly [number, number];
  /** The State must have one bit of `locked` and one of `timed`. */
  readonly locked: number;
  readonly timed: number;
  /** The satellite's time is compared with the receiver's modulo this period. */
  readonly periodNs: number;
  readonly behindGpsNs: number;
}

const LIKE_GPS = {
  locked: STATE.codeLock,
  timed: STATE.towDecoded | STATE.towKnown,
  periodNs: SECONDS_PER_WEEK * 1e9,
  behindGpsNs: 0,
};
const GALILEO_LOCKS = STATE.codeLock | STATE.galileoCodeLock | STATE.galileoSecondCodeLock;

/** By ConstellationType. */
const SYSTEMS: Readonly<Record<number, PhoneSystem>> = {
  1: { ...LIKE_GPS, letter: "G", svids: [1, 32] },
  // GLONASS counts the time of day in Moscow. That differs from GPS time by whole seconds, leap seconds included.
  3: {
    ...LIKE_GPS,
    letter: "R",
    svids: [1, 32],
    timed: STATE.glonassTimeDecoded | STATE.glonassTimeKnown,
    periodNs: 1e9,
  },
  4: { ...LIKE_GPS, letter: "J", svids: [193, 202] },
  5: { ...LIKE_GPS, letter: "C", svids: [1, 63], behindGpsNs: GPS_MINUS_BEIDOU_S * 1e9 },
  6: { ...LIKE_GPS, letter: "E", svids: [1, 36], locked: GALILEO_LOCKS },
};

const GLONASS_CHANNEL_HZ = 562.5e3;
/** Wide enough for the GLONASS channels, and narrow enough to tell BeiDou's B1I from its B1C. */
const BAND_HZ = 5e6;
/** Galileo's pilot code repeats every 100 ms, and its signals travel for 77 to 97 ms, so that code alone gives a range. */
const GALILEO_PILOT = { periodNs: 1e8, travelNs: 87e6, clockSigmaNs: 5e6 };
/** The limits of Google's own analysis tools. */
const LARGEST_SIGMA = { timeNs: 500, rateMps: 10 };

/** Why a row gives no observation. */
export type LeftOut =
  | "that cannot be read"
  | "of other systems"
  | "on other frequencies"
  | "of unidentified satellites"
  | "not fully tracked";

/** `value` plus or minus whole periods, as near to `centre` as it can be. */
function wrapped(value: number, period: number, centre: number): number {
  return value - period * Math.round((value - centre) / period);
}

function travelTimeNs(row: LogRow, system: PhoneSystem, receivedNs: number): number | undefined {
  const state = row.number("State"), sigmaNs = row.number("ReceivedSvTimeUncertaintyNanos");
  if (!(state & system.locked) || state & STATE.millisecondAmbiguous || sigmaNs > LARGEST_SIGMA.timeNs) {
    return undefined;
  }
  const differenceNs = receivedNs - system.behindGpsNs - row.number("ReceivedSvTimeNanos");
  if (state & system.timed) return wrapped(differenceNs, system.periodNs, 0);
  const hasPilot = system.letter === "E" && state & STATE.galileoSecondCodeLock;
  if (!hasPilot || row.number("BiasUncertaintyNanos") > GALILEO_PILOT.clockSigmaNs) return undefined;
  return wrapped(differenceNs, GALILEO_PILOT.periodNs, GALILEO_PILOT.travelNs);
}

/** The observation in a Raw row, if it is of one of `systems`. The epoch is stamped `receivedNs` into the GPS week. */
export function toObservation(row: LogRow, receivedNs: number, systems: string): RawObservation | LeftOut {
  const [type, svid] = [row.number("ConstellationType"), row.number("Svid")], system = SYSTEMS[type];
  if (Number.isNaN(type + svid + row.number("State") + row.number("ReceivedSvTimeNanos"))) return "that cannot be read";
  if (!system || !systems.includes(system.letter)) return "of other systems";
  const satellite = satelliteName(system.letter, svid - system.svids[0] + 1);
  // Phones with one frequency may leave it out. A GLONASS satellite's channel, and so its Doppler, is then unknown.
  const offCentreHz = (row.number("CarrierFrequencyHz") || NaN) - SPEED_OF_LIGHT_MPS / wavelengthM({ satellite });
  if (Math.abs(offCentreHz) > BAND_HZ) return "on other frequencies";
  // Until it knows a GLONASS satellite's slot, a phone logs its channel plus 100.
  if (!Number.isInteger(svid) || svid < system.svids[0] || svid > system.svids[1]) return "of unidentified satellites";
  const travelNs = travelTimeNs(row, system, receivedNs);
  if (travelNs === undefined) return "not fully tracked";

  const hasRate = !(row.number("PseudorangeRateUncertaintyMetersPerSecond") > LARGEST_SIGMA.rateMps);
  const rateMps = row.number("PseudorangeRateMetersPerSecond");
  const dopplerHz = -rateMps / wavelengthM({ satellite, channel: Math.round(offCentreHz / GLONASS_CHANNEL_HZ) });
  // The signal was measured this long after the epoch, and the range has changed meanwhile.
  const lateNs = row.number("TimeOffsetNanos") || 0, cn0DbHz = row.number("Cn0DbHz");
  return {
    satellite,
    pseudorangeM: ((travelNs + lateNs) * SPEED_OF_LIGHT_MPS - lateNs * (rateMps || 0)) / 1e9,
    dopplerHz: hasRate && Number.isFinite(dopplerHz) ? dopplerHz : undefined,
    cn0DbHz: cn0DbHz > 0 ? cn0DbHz : undefined,
  };
}
