// The way of a pseudorange, once it has been read: corrected, filtered, judged, and put into words.
import type { Label } from "../dia/model.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { CorrectionModel, Reception } from "../gnss/corrections.ts";
import type { Klobuchar } from "../gnss/ephemeris.ts";
import type { EphemerisStore } from "../gnss/ephemeris_store.ts";
import type { RawEpoch, RawObservation } from "../gnss/measurements.ts";
import { NoiseEstimator } from "../gnss/noise_levels.ts";
import { completeNoise } from "../gnss/range_noise.ts";
import { type Signal, toSignal } from "../gnss/signal.ts";
import { solveSnapshot } from "../gnss/snapshot.ts";
import { type TestRules, testRules } from "../integrity/test_rules.ts";
import { Judge } from "../integrity/verdict.ts";
import { median } from "../numeric/quantile.ts";
import { norm, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Settings } from "./config.ts";
import { decide, type Decision, estimateSnapshot, snapshotBasis } from "./decision.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import type { FilterSetup } from "./filter_setup.ts";
import type { Injector } from "./injection.ts";
import { explainNoSolution, type Unusable } from "./reasons.ts";
import { toEpoch, unsolvedEpoch } from "./to_epoch.ts";

export interface PipelineParts {
  readonly settings: Settings;
  readonly store: EphemerisStore;
  readonly klobuchar: Klobuchar;
  readonly injector: Injector;
  /** Whether a filter will estimate a velocity, for which alone Doppler is of use. */
  readonly moves: boolean;
  /** The stamp of the first epoch. */
  readonly start: GpsTime;
  /** Where the antenna truly was, if that is known. */
  readonly reference?: (time: GpsTime) => Vector3 | null;
}

/** A receiver's clock may be some way off, but no satellite is a light-second away. */
const LONGEST_RANGE_M = SPEED_OF_LIGHT_MPS;
/** Keeps the filters' time increasing when a clock jump is taken out of epochs that follow each other closely. */
const SHORTEST_STEP_S = 1e-4;

/** Takes a recording's epochs in turn and decides each. */
export class Pipeline {
  readonly rules: TestRules;
  /** How often each satellite was unusable, by cause. */
  readonly unusable = new Map<Unusable, Map<Label, number>>();
  readonly #parts: PipelineParts;
  readonly #model: CorrectionModel;
  readonly #noise: NoiseEstimator;
  /** Of the snapshots, which remember nothing. */
  readonly #judge: Judge;
  #nearM: Vector3 | undefined;
  #clockS = 0;
  #timeS = -Infinity;
  #lastIntervalS = Infinity;

  constructor(parts: PipelineParts) {
    const { risk, maxFaults, odds, maskDeg, ionosphere, troposphere, doppler, protection } = parts.settings;
    const noise = completeNoise(parts.settings.noise);
    const klobuchar = ionosphere ? parts.klobuchar : undefined,
      { integrityRisk, systemFaults = false, maxWidening = 6 } = protection;
    this.#parts = parts;
    this.#model = { maskDeg, klobuchar, troposphere, doppler: doppler && parts.moves, noise };
    this.#noise = new NoiseEstimator(noise, maxFaults);
    this.rules = testRules({
      risk,
      maxFaults,
      odds,
      integrityRisk,
      systemFaults,
      maxWidening,
      memoryS: noise.correlationTimeS,
    });
    this.#judge = new Judge(this.rules);
  }

  #signalOf(observation: RawObservation, time: GpsTime): Signal | Unusable {
    const { settings, store } = this.#parts;
    if (settings.ignore.includes(observation.satellite)) return "ignored";
    if (!(Math.abs(observation.pseudorangeM) < LONGEST_RANGE_M)) return "impossible range";
    const ephemeris = store.choose(observation.satellite, time);
    return typeof ephemeris === "string" ? ephemeris : toSignal(observation, time, ephemeris);
  }

  #receive({ time, observations }: RawEpoch, elapsedS: number, unusable: Map<Label, Unusable>): Reception {
    const signals: Signal[] = [];
    for (const observation of this.#parts.injector.apply(observations, elapsedS, this.#parts.store)) {
      const signal = this.#signalOf(observation, time);
      if (typeof signal === "string") unusable.set(observation.satellite, signal);
      else signals.push(signal);
    }
    return { signals, towS: time.towS, model: this.#model, levels: this.#noise.levels };
  }

  #snapshot(reception: Reception, read?: FilterSetup["readSnapshot"]): Decision | null {
    const snapshot = solveSnapshot(reception, this.#judge, this.#nearM), { rules } = this;
    if (!snapshot) return null;
    let estimated = estimateSnapshot(snapshot, this.#model.noise);
    if (read) {
      estimated = {
        ...estimated,
        reading: read(snapshot.sightings.filter((_, i) => estimated.weights[i] > 0)),
      };
    }
    return decide(snapshot, estimated, snapshotBasis(snapshot.sightings, rules), reception, rules);
  }

  #learnFrom(decision: Decision | null): void {
    if (!decision) return this.#noise.interrupt();
    const { sightings, estimated: { estimate, offsetM, weights } } = decision;
    this.#noise.add(sightings, offsetM, weights);
    this.#nearM = estimate.positionM;
  }

  /** Learns the noise from the first epochs, so that they too are tested against it. */
  rehearse(epochs: readonly RawEpoch[]): void {
    for (const epoch of this.#model.noise.adapt ? epochs : epochs.slice(0, 1)) {
      this.#learnFrom(this.#snapshot(this.#receive(epoch, secondsBetween(this.#parts.start, epoch.time), new Map())));
    }
    this.#noise.settle();
    if (epochs.length > 1) this.#lastIntervalS = secondsBetween(epochs[0].time, epochs[1].time);
  }

  /** The IMU and a reference track are stamped in GPS time, and the epoch by the receiver's clock. */
  #followClock({ signals }: Reception): void {
    const nearM = this.#nearM;
    if (!nearM || signals.length < 3) return;
    const clocksM = signals.map(({ pseudorangeM, positionM }) => pseudorangeM - norm(subtract(positionM, nearM)));
    this.#clockS = median(clocksM) / SPEED_OF_LIGHT_MPS;
  }

  #count(unusable: ReadonlyMap<Label, Unusable>): void {
    for (const [label, why] of unusable) {
      const counts = this.unusable.get(why) ?? new Map<Label, number>();
      this.unusable.set(why, counts.set(label, (counts.get(label) ?? 0) + 1));
    }
  }

  process(epoch: RawEpoch, { loop, readSnapshot, monitorName }: FilterSetup): ProcessedEpoch {
    const { start, injector, settings, reference } = this.#parts, { time, clockJumped } = epoch;
    // RINEX stamps have seven decimals, and subtraction adds more that mean nothing.
    const elapsedS = Math.round(secondsBetween(start, time) * 1e7) / 1e7;
    const unusable = new Map<Label, Unusable>(), reception = this.#receive(epoch, elapsedS, unusable);
    this.#count(unusable);
    if (loop || reference) this.#followClock(reception);
    const timeS = Math.max(elapsedS - this.#clockS, this.#timeS + SHORTEST_STEP_S), stepS = timeS - this.#timeS;
    const intervalS = Math.min(stepS, this.#lastIntervalS);
    this.#timeS = timeS, this.#lastIntervalS = stepS;

    const decision = loop?.step({ timeS, intervalS, reception, clockJumped, nearM: this.#nearM }) ??
      this.#snapshot(reception, readSnapshot);
    this.#learnFrom(decision);

    const { signals: received, levels: { fastScale: noiseScale, reflectionM } } = reception;
    const referenceM = reference?.(addSeconds(time, -this.#clockS)) ?? null;
    const context = { time, elapsedS, noiseScale, reflectionM, unusable, received, referenceM };
    if (!decision) return unsolvedEpoch(context, explainNoSolution(received.length, settings.maskDeg, unusable));
    injector.noteTested(decision.sightings, elapsedS);
    return toEpoch(decision, context, this.rules, monitorName);
  }
}
