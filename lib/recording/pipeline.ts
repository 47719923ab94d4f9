import type { Label } from "../dia/model.ts";
import type { CorrectionModel, Reception } from "../gnss/corrections.ts";
import { type Signal, toSignal } from "../gnss/signal.ts";
import type { Decision } from "./judging/decision.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { Klobuchar } from "../gnss/ephemeris.ts";
import type { EphemerisStore } from "../gnss/ephemeris_store.ts";
import type { RawEpoch, RawObservation } from "../gnss/measurements.ts";
import { NoiseScale } from "../gnss/noise_scale.ts";
import { type PointLevels, pointLevels } from "./judging/point_levels.ts";
import { type Snapshot, solveSnapshot } from "../gnss/snapshot.ts";
import { snapshotDecision } from "./judging/snapshot_decision.ts";
import { type TestRules, testRules } from "../integrity/test_rules.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Settings } from "./config.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import type { Injector } from "./injection.ts";
import type { FilterSetup } from "./filter_setup.ts";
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
  readonly levels: PointLevels;
  /** How often each satellite was unusable, by cause. */
  readonly unusable = new Map<Unusable, Map<Label, number>>();
  readonly #parts: PipelineParts;
  readonly #model: CorrectionModel;
  readonly #noiseScale: NoiseScale | undefined;
  #nearM: Vector3 | undefined;
  #clockS = 0;
  #timeS = -Infinity;

  constructor(parts: PipelineParts) {
    const { risk, maxFaults, odds, maskDeg, ionosphere, troposphere, doppler, noise, protection } = parts.settings;
    const adapt = noise.adapt ?? noise.sigmaM === undefined;
    const klobuchar = ionosphere ? parts.klobuchar : undefined;
    this.#parts = parts;
    this.#model = { maskDeg, klobuchar, troposphere, doppler: doppler && parts.moves, noise: { ...noise, adapt } };
    this.#noiseScale = adapt ? new NoiseScale() : undefined;
    this.rules = testRules(risk, maxFaults, odds);
    this.levels = pointLevels(protection.integrityRisk);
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
    for (const observation of this.#parts.injector.apply(observations, elapsedS)) {
      const signal = this.#signalOf(observation, time);
      if (typeof signal === "string") unusable.set(observation.satellite, signal);
      else signals.push(signal);
    }
    return { signals, towS: time.towS, model: this.#model, noiseScale: this.#noiseScale?.value ?? 1 };
  }

  #solve(reception: Reception): Snapshot | null {
    const snapshot = solveSnapshot(reception, this.rules, this.#nearM);
    this.#noiseScale?.add(snapshot);
    if (snapshot && snapshot.status !== "unresolved") {
      this.#nearM = snapshot.positionM;
      this.#clockS = snapshot.fit.shift[3] / SPEED_OF_LIGHT_MPS;
    }
    return snapshot;
  }

  /** Learns the noise from the first epochs, so that they too are tested against it. */
  rehearse(epochs: readonly RawEpoch[]): void {
    if (!this.#noiseScale) return;
    for (const epoch of epochs) {
      this.#solve(this.#receive(epoch, secondsBetween(this.#parts.start, epoch.time), new Map()));
    }
    this.#noiseScale.add(null);
  }

  #count(unusable: ReadonlyMap<Label, Unusable>): void {
    for (const [label, why] of unusable) {
      const counts = this.unusable.get(why) ?? new Map<Label, number>();
      this.unusable.set(why, counts.set(label, (counts.get(label) ?? 0) + 1));
    }
  }

  process(epoch: RawEpoch, { loop, snapshotWatch, monitorName }: FilterSetup): ProcessedEpoch {
    const { start, injector, settings } = this.#parts, { time } = epoch;
    // RINEX stamps have seven decimals, and subtraction adds more that mean nothing.
    const elapsedS = Math.round(secondsBetween(start, time) * 1e7) / 1e7;
    const unusable = new Map<Label, Unusable>(), reception = this.#receive(epoch, elapsedS, unusable);
    const snapshot = this.#solve(reception);
    const referenceM = this.#parts.reference?.(addSeconds(time, -this.#clockS)) ?? null;
    const context = { time, elapsedS, noiseScale: reception.noiseScale, unusable, referenceM };
    this.#count(unusable);
    // The IMU is stamped in GPS time, and the epoch by the receiver's clock.
    const timeS = this.#timeS = Math.max(elapsedS - this.#clockS, this.#timeS + SHORTEST_STEP_S);
    const decision: Decision | null = loop?.step({ timeS, reception, snapshot }) ??
      (snapshot && snapshotDecision(snapshot, this.rules, this.levels, snapshotWatch));
    if (!decision) {
      return unsolvedEpoch(context, explainNoSolution(reception.signals.length, settings.maskDeg, unusable));
    }
    injector.noteTested(decision.sightings, elapsedS);
    return toEpoch(decision, context, this.rules, monitorName);
  }
}
