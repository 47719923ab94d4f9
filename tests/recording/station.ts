// A simulated reference station under a full GPS constellation, with the errors of real data: tracking noise that
// grows towards the horizon, a slow error for each satellite, and a crystal clock.
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { TYPICAL_KLOBUCHAR } from "../../lib/gnss/atmosphere.ts";
import { toEcef } from "../../lib/earth/wgs84.ts";
import type { Ephemeris, KeplerEphemeris } from "../../lib/gnss/ephemeris.ts";
import type { RawEpoch } from "../../lib/gnss/measurements.ts";
import { addSeconds, type GpsTime } from "../../lib/earth/time.ts";
import { Random } from "../../lib/numeric/random.ts";
import { RADIANS_PER_DEGREE, type Vector3 } from "../../lib/numeric/vector3.ts";
import { ISSUE_INTERVAL_S, logged, type Receiver, reissued, withClock } from "../../lib/recording/broadcast.ts";

/** Half an hour before the end of a week. */
export const STATION_START: GpsTime = { week: 2300, towS: 603000 };
export const STATION_M: Vector3 = toEcef({ latitudeRad: 0.84, longitudeRad: 0.2, heightM: 400 });

const SATELLITES = 31;
const PLANES = 6;
const LOWEST_SINE = Math.sin(5 * RADIANS_PER_DEGREE);
const CORRELATION_TIME_S = 1800;
/** A satellite this far below the horizon stays out of sight for the time given. */
const LONG_SET = { sine: -0.1, forS: 600 };

function orbit(index: number, random: Random): KeplerEphemeris {
  const plane = index % PLANES, slot = Math.floor(index / PLANES), toe = addSeconds(STATION_START, 1800);
  return withClock({
    satellite: `G${String(index + 1).padStart(2, "0")}`,
    ...{ toc: toe, af0: 0, af1: 0, af2: 0, tgd: 0, toe, sqrtA: 5153.6, e: 0.002 + 0.015 * random.uniform() },
    ...{ m0: (slot / 5 + plane / 30) * 2 * Math.PI + 0.3 * random.uniform() - Math.PI, omega: 0.5, i0: 0.96 },
    ...{ omega0: (plane / PLANES - 0.5) * 2 * Math.PI, deltaN: 4.5e-9, omegaDot: -8e-9, iDot: 0 },
    ...{ cuc: 2e-6, cus: 8e-6, crc: 220, crs: 40, cic: 1e-7, cis: -5e-8 },
    ...{ iode: 1, health: 0, accuracyM: 2, fitIntervalS: 4 * 3600 },
  }, random);
}

export interface StationOptions {
  readonly seed?: number;
  /** Both at the zenith. The fast noise doubles by 15°. */
  readonly fastSigmaM?: number;
  readonly slowSigmaM?: number;
  /** Changes to the receiver, which is otherwise at rest with a clock that drifts by 2 m/s. */
  readonly receiverAt?: (elapsedS: number, usual: Receiver) => Partial<Receiver>;
}

export class Station {
  readonly ephemerides: readonly KeplerEphemeris[];
  readonly #satellites: { orbit: KeplerEphemeris; slow: number; hiddenUntilS: number }[];
  readonly #random: Random;
  #lastS = 0;

  constructor(durationS: number, readonly options: StationOptions = {}) {
    const sky = new Random(1, "constellation"), random = this.#random = new Random(options.seed ?? 1, "station");
    const orbits = Array.from({ length: SATELLITES }, (_, i) => orbit(i, sky));
    this.#satellites = orbits.map((orbit) => ({ orbit, slow: random.normal(), hiddenUntilS: 0 }));
    const issues = Math.ceil(durationS / ISSUE_INTERVAL_S) + 1;
    this.ephemerides = Array.from({ length: issues }, (_, issue) => orbits.map((one) => reissued(one, issue))).flat();
  }

  /** Call it with increasing times. */
  observe(elapsedS: number): RawEpoch {
    const { fastSigmaM = 0.3, slowSigmaM = 0.7, receiverAt } = this.options, random = this.#random;
    const usual: Receiver = { positionM: STATION_M, velocityMps: [0, 0, 0], clockM: 5e4 + 2 * elapsedS, driftMps: 2 };
    const receiver = { ...usual, ...receiverAt?.(elapsedS, usual) }, time = addSeconds(STATION_START, elapsedS);
    const kept = Math.exp((this.#lastS - elapsedS) / CORRELATION_TIME_S);
    this.#lastS = elapsedS;
    const observations = this.#satellites.flatMap((state) => {
      if (elapsedS < state.hiddenUntilS) return [];
      const { satellite, pseudorangeM, dopplerHz, sinElevation } = logged(state.orbit, time, receiver);
      if (sinElevation < LONG_SET.sine) state.hiddenUntilS = elapsedS + LONG_SET.forS;
      if (sinElevation < LOWEST_SINE) return [];
      state.slow = kept * state.slow + Math.sqrt(1 - kept * kept) * random.normal();
      const errorM = slowSigmaM * state.slow + fastSigmaM * random.normal() / Math.sqrt(sinElevation);
      return [{
        satellite,
        pseudorangeM: pseudorangeM + errorM,
        dopplerHz: dopplerHz + 0.1 * random.normal(),
        cn0DbHz: 38 + 12 * sinElevation,
      }];
    });
    return { time, observations };
  }
}

export interface StationRecord {
  readonly epochs: readonly RawEpoch[];
  readonly ephemerides: readonly Ephemeris[];
}

export function recordStation(count: number, intervalS: number, options?: StationOptions): StationRecord {
  const station = new Station(count * intervalS, options);
  const epochs = Array.from({ length: count }, (_, k) => station.observe(k * intervalS));
  return { epochs, ephemerides: station.ephemerides };
}

/** As RINEX text, with no approximate position. */
export function filesOf({ epochs, ephemerides }: StationRecord): { observations: string; navigation: string } {
  return {
    observations: writeObservations(epochs),
    navigation: writeNavigation(ephemerides, { klobuchar: TYPICAL_KLOBUCHAR }),
  };
}
