// Writes what a phone would log, by the definitions of android.location.GnssClock and GnssMeasurement.
import type { GpsTime } from "../../lib/earth/time.ts";
import type { RawObservation } from "../../lib/gnss/measurements.ts";

const C = 299792458, DAY_NS = 86400_000_000_000n, WEEK_NS = 7n * DAY_NS;
const TYPES: Record<string, number> = { G: 1, R: 3, J: 4, C: 5, E: 6 };
/** Every GLONASS satellite here is on channel −4. */
const CARRIERS_HZ: Record<string, number> = { R: 1599.75e6, C: 1561.098e6 };
const HARDWARE_START_NS = 72_076_939_000_000n;

const COLUMNS = [
  ...["TimeNanos", "FullBiasNanos", "BiasNanos", "BiasUncertaintyNanos", "DriftNanosPerSecond"],
  ...["HardwareClockDiscontinuityCount", "Svid", "TimeOffsetNanos", "State", "ReceivedSvTimeNanos"],
  ...["ReceivedSvTimeUncertaintyNanos", "Cn0DbHz", "PseudorangeRateMetersPerSecond"],
  ...["PseudorangeRateUncertaintyMetersPerSecond", "CarrierFrequencyHz", "ConstellationType", "CodeType"],
  "ChipsetElapsedRealtimeNanos",
];

export const LOG_HEADER = "# \n# Version: v3.0.6.4 Platform: 14 Manufacturer: Acme Model: One\n# \n" +
  `# Raw,${COLUMNS}\n# \nFix,GPS,1,2,3\n`;

export function nanosecondsOf({ week, towS }: GpsTime): bigint {
  return BigInt(week) * WEEK_NS + BigInt(Math.round(towS * 1e9));
}

/** The Raw row of an observation at `time`, for a hardware clock that was started at `start`. */
export function rawRow(
  start: GpsTime,
  time: GpsTime,
  { satellite, pseudorangeM, dopplerHz = 0, cn0DbHz = 40 }: RawObservation,
  changes: Record<string, unknown> = {},
): string {
  const system = satellite[0], carrierHz = CARRIERS_HZ[system] ?? 1575.42e6;
  const sentNs = nanosecondsOf(time) - BigInt(Math.round(pseudorangeM / C * 1e9));
  const moscowNs = sentNs + (3n * 3600n - 18n) * 1_000_000_000n;
  const values: Record<string, unknown> = {
    TimeNanos: HARDWARE_START_NS + nanosecondsOf(time) - nanosecondsOf(start),
    FullBiasNanos: HARDWARE_START_NS - nanosecondsOf(start),
    HardwareClockDiscontinuityCount: 3,
    Svid: Number(satellite.slice(1)) + (system === "J" ? 192 : 0),
    State: { R: 32995, E: 5162 }[system] ?? 16431,
    ReceivedSvTimeNanos: system === "R"
      ? moscowNs % DAY_NS
      : (sentNs - (system === "C" ? 14_000_000_000n : 0n)) % WEEK_NS,
    ReceivedSvTimeUncertaintyNanos: 12,
    Cn0DbHz: cn0DbHz,
    PseudorangeRateMetersPerSecond: -dopplerHz * C / carrierHz,
    CarrierFrequencyHz: Math.fround(carrierHz),
    ConstellationType: TYPES[system],
    ...changes,
  };
  return `Raw,${COLUMNS.map((name) => values[name] ?? "")}\n`;
}
