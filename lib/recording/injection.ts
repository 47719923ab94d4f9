import { InputError } from "../check/errors.ts";
import type { EphemerisStore } from "../gnss/ephemeris_store.ts";
import { wavelengthM } from "../gnss/signal.ts";
import { ALL_SYSTEMS, satelliteName } from "../gnss/systems.ts";
import type { RawObservation } from "../gnss/measurements.ts";
import { Random } from "../numeric/random.ts";

interface Injection {
  readonly text: string;
  readonly satellite: string;
  readonly onRate: boolean;
  readonly size: number;
  /** Whether `size` is the σ of white noise, rather than a bias. */
  readonly isNoise: boolean;
  readonly isRamp: boolean;
  readonly fromS: number;
  readonly toS: number;
  /** Whether it has met an observation, and whether one that could be used. */
  met: boolean;
  used: boolean;
}

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e\+?\d+)?`;
const SYNTAX = new RegExp(
  String
    .raw`^([${ALL_SYSTEMS}])(\d\d?)(rate)?:(~(?![+-]))?([+-]?(?:${NUMBER}|${NUMBER}e-\d+))(/s)?(?:@(${NUMBER})(?:-(${NUMBER}))?)?$`,
  "i",
);
const LARGEST = 1e8;
/** Stamps follow the receiver's clock, which may be milliseconds off the whole second. */
const SLACK_S = 0.009;

function parse(text: string): Injection {
  const [, system, number, rate, noise, size, ramp, from = 0, to = Infinity] =
    text.replace(/\s/g, "").replace(/[−–]/g, "-")
      .match(SYNTAX) ?? [];
  if (number === undefined || Math.abs(+size) > LARGEST) {
    throw new InputError(
      `cannot inject "${text}"; write a satellite and a bias in metres (up to ${LARGEST.toExponential()}), such ` +
        "as G11:+15, E05:-15@300 (from 300 s on), R12:+15@300-600, G11:+0.1/s@300 (a ramp) " +
        "or G11:~15@300-600 (noise)",
    );
  }
  if (+to < +from) throw new InputError(`cannot inject "${text}": it ends at ${to} s, before it begins at ${from} s`);
  const satellite = satelliteName(system.toUpperCase(), +number);
  return {
    text,
    satellite,
    onRate: !!rate,
    size: +size,
    isNoise: !!noise,
    isRamp: !!ramp,
    fromS: +from,
    toS: +to,
    met: false,
    used: false,
  };
}

/** Standard normal, and the same whenever a measurement and a time are the same, since epochs may be read twice. */
function noiseAt({ satellite, onRate }: Injection, elapsedS: number): number {
  return new Random(Math.round(1000 * elapsedS), `injected ${satellite}${onRate ? " rate" : ""}`).normal();
}

/** Adds faults to observations, and notices those that come to nothing. */
export class Injector {
  readonly #injections: Injection[];
  readonly #seen = new Set<string>();

  constructor(texts: readonly string[]) {
    this.#injections = texts.map(parse);
  }

  #active(elapsedS: number): Injection[] {
    return this.#injections.filter(({ fromS, toS }) => elapsedS >= fromS - SLACK_S && elapsedS <= toS + SLACK_S);
  }

  /** `store` knows the channels of GLONASS, which a fault in a range rate needs. */
  apply(observations: readonly RawObservation[], elapsedS: number, store?: EphemerisStore): readonly RawObservation[] {
    if (this.#injections.length === 0) return observations;
    const active = this.#active(elapsedS);
    return observations.map((observation) => {
      let { pseudorangeM, dopplerHz } = observation;
      this.#seen.add(observation.satellite);
      for (const injection of active) {
        const { satellite, onRate, size, isNoise, isRamp, fromS } = injection;
        if (satellite !== observation.satellite || (onRate && dopplerHz === undefined)) continue;
        const bias = size * (isRamp ? elapsedS - fromS : 1) * (isNoise ? noiseAt(injection, elapsedS) : 1);
        if (onRate) dopplerHz! -= bias / (store?.wavelengthM(satellite) ?? wavelengthM({ satellite }));
        else pseudorangeM += bias;
        injection.met = true;
      }
      return { ...observation, pseudorangeM, dopplerHz };
    });
  }

  /** Takes note of the satellites that reached the tests. */
  noteTested(satellites: readonly { label: string }[], elapsedS: number): void {
    if (this.#injections.length === 0) return;
    for (const injection of this.#active(elapsedS)) {
      injection.used ||= satellites.some(({ label }) => label === injection.satellite);
    }
  }

  /** Refuses a fault that met no observation, since the run would pass for a test of it. Returns warnings. */
  finish(durationS: number): string[] {
    for (const { text, satellite, onRate, fromS, met } of this.#injections) {
      if (met) continue;
      const why = !this.#seen.has(satellite)
        ? `${satellite} is not in the observations, which hold ${[...this.#seen].sort().join(", ")}`
        : fromS > durationS
        ? `the recording ends ${+durationS.toFixed(3)} s after its first epoch`
        : `${satellite} has no ${onRate ? "Doppler" : "pseudorange"} in that time`;
      throw new InputError(`cannot inject "${text}": ${why}`);
    }
    return this.#injections.filter(({ used }) => !used).map(({ text, satellite }) =>
      `the injected fault "${text}" had no effect: ${satellite} is below the mask or unusable all that time`
    );
  }
}
