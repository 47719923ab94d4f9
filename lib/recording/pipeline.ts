// The way of a pseudorange, once it has been read: corrected, filtered, judged, and put into words.
import type { Label } from "../dia/model.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { CorrectionModel, Reception } from "../gnss/corrections.ts";
import type { Klobuchar } from "../gnss/ephemeris.ts";
import type { EphemerisStore } from "../gnss/ephemeris_store.ts";
import type { RawEpoch, RawObservation } from "../gnss/measurements.ts";
import { NoiseEstimator } from "../gnss/noise_levels.ts";
import { completeNoise, type NoiseModel } from "../gnss/range_noise.ts";
import { type Signal, toSignal } from "../gnss/signal.ts";
import { DEFAULT_MIN_CN0_DB_HZ } from "../gnss/signal_strength.ts";
import type { Sky } from "../gnss/sky.ts";
import { solveSnapshot } from "../gnss/snapshot.ts";
import { RangeNormals } from "../integrity/range_normals.ts";
import { type TestRules, testRules } from "../integrity/test_rules.ts";
import { Judge } from "../integrity/verdict.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import { snapshotBasis } from "./basis.ts";
import type { Settings } from "./config.ts";
import { clockOf, decide, type Decision, estimateSnapshot } from "./decision.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import type { FilterSetup } from "./filter_setup.ts";
import type { Injector } from "./injection.ts";
import { explainNoSolution, type Unusable } from "./reasons.ts";
import { ReceiverClock } from "./receiver_clock.ts";
import { toEpoch, unsolvedEpoch } from "./to_epoch.ts";

export interface PipelineParts {
  readonly settings: Settings;
  readonly store: EphemerisStore;
  readonly klobuchar: Klobuchar;
  readonly injector: Injector;
  /** Whether a filter will estimate a velocity, for which alone Doppler is of use. */
  readonly moves: boolean;
  /** The strength of the strong signals. Without it, strengths are ignored. */
  readonly strongDbHz?: number;
  readonly hasImu: boolean;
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
  readonly noise: NoiseModel;
  /** How often each satellite was unusable, by cause. */
  readonly unusable = new Map<Unusable, Map<Label, number>>();
  readonly #parts: PipelineParts;
  readonly #model: CorrectionModel;
  readonly #learner: NoiseEstimator;
  /** Of the snapshots, which remember nothing. */
  readonly #judge: Judge;
  readonly #clock = new ReceiverClock();
  #nearM: Vector3 | undefined;
  #sky: Sky | undefined;
  #clockM = 0;
  #timeS = -Infinity;
  #lastIntervalS = Infinity;

  constructor(parts: PipelineParts) {
    const { risk, maxFaults, odds, maskDeg, ionosphere, troposphere, doppler, protection } = parts.settings;
    const { integrityRisk, systemFaults = false, maxWidening = 6 } = protection;
    const { klobuchar, moves } = this.#parts = parts;
    const noise = this.noise = completeNoise(parts.settings.noise);
    this.#model = { maskDeg, klobuchar, ionosphere, troposphere, doppler: doppler && moves, noise };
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
    this.#learner = new NoiseEstimator(noise, this.rules, parts.strongDbHz);
  }

  /** By how much the fast noise of each clock's satellites is scaled up at present. */
  get fastScales(): readonly number[] {
    return this.#learner.levels.fastScales;
  }

  /** The velocity that the last epoch's Dopplers give by themselves, if they can check each other and agree. */
  get dopplerVelocityMps(): Vector3 | undefined {
    const fit = RangeNormals.of(this.#sky?.codes.flatMap(({ rate }) => rate ?? []) ?? []).solve();
    return fit.dof > 0 && fit.isDetermined && this.rules.passes(fit) ? fit.offsetM : undefined;
  }

  #signalOf(observation: RawObservation, time: GpsTime): Signal | Unusable {
    const { settings, store, strongDbHz } = this.#parts;
    const inDbHz = strongDbHz ? observation : { ...observation, cn0DbHz: undefined };
    const { cn0DbHz } = inDbHz;
    if (settings.ignore.includes(observation.satellite)) return "ignored";
    if (!(Math.abs(observation.pseudorangeM) < LONGEST_RANGE_M)) return "impossible range";
    if (cn0DbHz !== undefined && cn0DbHz < (settings.minCn0DbHz ?? DEFAULT_MIN_CN0_DB_HZ)) return "weak";
    const ephemeris = store.choose(observation.satellite, time);
    return typeof ephemeris === "string" ? ephemeris : toSignal(inDbHz, time, ephemeris);
  }

  #receive({ time, observations }: RawEpoch, elapsedS: number, unusable: Map<Label, Unusable>): Reception {
    const signals: Signal[] = [];
    for (const observation of this.#parts.injector.apply(observations, elapsedS, this.#parts.store)) {
      const signal = this.#signalOf(observation, time);
      if (typeof signal === "string") unusable.set(observation.satellite, signal);
      else signals.push(signal);
    }
    return { signals, towS: time.towS, model: this.#model, levels: this.#learner.levels };
  }

  #snapshot(reception: Reception, read?: FilterSetup["readSnapshot"]): Decision | null {
    const snapshot = solveSnapshot(reception, this.#judge, this.#nearM), { rules } = this;
    if (!snapshot) return null;
    let estimated = estimateSnapshot(snapshot, reception);
    if (read) {
      estimated = {
        ...estimated,
        reading: read(snapshot.sky.codes.filter((_, i) => estimated.weights[i] > 0)),
      };
    }
    return decide(snapshot, estimated, [snapshotBasis(snapshot.sky, rules)], reception, rules);
  }

  /** Learns the noise from the first epochs, so that they too are tested against it. */
  rehearse(epochs: readonly RawEpoch[]): void {
    for (const epoch of epochs) {
      const elapsedS = secondsBetween(this.#parts.start, epoch.time);
      if (this.#nearM && !this.#learner.isDue(elapsedS)) continue;
      const snapshot = solveSnapshot(this.#receive(epoch, elapsedS, new Map()), this.#judge, this.#nearM);
      if (!snapshot) continue;
      this.#learner.add(elapsedS, snapshot.sky);
      this.#nearM = snapshot.sky.originM;
    }
    this.#learner.settle();
    if (epochs.length > 1) this.#lastIntervalS = secondsBetween(epochs[0].time, epochs[1].time);
  }

  #count(unusable: ReadonlyMap<Label, Unusable>): void {
    for (const [label, why] of unusable) {
      const counts = this.unusable.get(why) ?? new Map<Label, number>();
      this.unusable.set(why, counts.set(label, (counts.get(label) ?? 0) + 1));
    }
  }

  process(epoch: RawEpoch, { loop, readSnapshot, monitorName }: FilterSetup): ProcessedEpoch {
    const { start, injector, settings, reference } = this.#parts;
    const { time } = epoch;
    // RINEX stamps have seven decimals, and subtraction adds more that mean nothing.
    const elapsedS = Math.round(secondsBetween(start, time) * 1e7) / 1e7;
    const unusable = new Map<Label, Unusable>(), reception = this.#receive(epoch, elapsedS, unusable);
    this.#count(unusable);
    // The IMU and a reference track are stamped in GPS time, and the epoch by the receiver's clock.
    const clockJumpS = this.#clock.follow(
      { elapsedS, isSaidToJump: epoch.clockJumped },
      reception.signals,
      this.#nearM,
    );
    const timeS = Math.max(elapsedS - this.#clock.offsetS, this.#timeS + SHORTEST_STEP_S);
    const intervalS = Math.min(timeS - this.#timeS, this.#lastIntervalS);
    this.#lastIntervalS = timeS - this.#timeS;
    this.#timeS = timeS;

    const decision = loop
      ? loop.step({ timeS, intervalS, reception, nearM: this.#nearM })
      : this.#snapshot(reception, readSnapshot);
    this.#sky = decision?.sky;
    if (decision) {
      this.#learner.add(elapsedS, decision.sky);
      this.#nearM = decision.estimated.estimate.positionM;
      this.#clockM = clockOf(decision) ?? this.#clockM;
    }

    const { signals: received, levels: { fastScales, reflectionM } } = reception;
    const context = {
      time,
      elapsedS,
      noiseScale: Math.max(...fastScales),
      reflectionM,
      unusable,
      received,
      referenceM: reference?.(addSeconds(time, -this.#clock.offsetS)) ?? null,
      clockM: this.#clockM,
      clockJumpS,
      hasImu: this.#parts.hasImu,
    };
    if (!decision) return unsolvedEpoch(context, explainNoSolution(received.length, settings.maskDeg, unusable));
    injector.noteTested(decision.sky.codes, elapsedS);
    return toEpoch(decision, context, this.rules, monitorName);
  }
}
