// A filter beside its judge. The judge's sub-filters take the filter's motion model and its screening of the Doppler, but
// none of its exclusions or positions.
import type { Label } from "../dia/model.ts";
import { Alignment } from "../filter/alignment.ts";
import { followClocks } from "../filter/clock_steps.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import { MotionNavigator, type MotionNoise } from "../filter/motion_navigator.ts";
import { VAGUE } from "../filter/navigator.ts";
import { Tracker, type Weighed } from "../filter/tracker.ts";
import { predictionOf, type RateWeighing, weigh, weighRates } from "../filter/weighing.ts";
import { type Reception, sight, type Sighting } from "../gnss/corrections.ts";
import { persistenceOf, type Repeats, repeatsAt } from "../gnss/range_noise.ts";
import { offsetFrom, solveSnapshot, UNKNOWNS } from "../gnss/snapshot.ts";
import type { ClockNoise } from "../ins/sensor_noise.ts";
import { POSITION } from "../ins/states.ts";
import { FaultHistory } from "../integrity/fault_history.ts";
import type { WatchedEpoch } from "../integrity/monitors/batch.ts";
import type { MonitorReading } from "../integrity/monitors/monitor.ts";
import type { ProtectionBasis } from "../integrity/protection.ts";
import { RangeNormals } from "../integrity/range_normals.ts";
import { SubFilterBank } from "../integrity/sub_filter_bank.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { Judge, unresolved, type Verdict } from "../integrity/verdict.ts";
import { norm, type Vector3 } from "../numeric/vector3.ts";
import { decide, type Decision, type FilterEvent, snapshotBasis, subFilterBasis, weightsOf } from "./decision.ts";

export interface LoopOptions {
  /** With `inertial`, it runs until the heading is known and where the IMU is missing. `static` takes no Doppler. */
  readonly dynamics: "static" | "kinematic";
  readonly inertial?: InertialSensor;
  readonly motion: MotionNoise;
  readonly clock: ClockNoise;
  readonly rules: TestRules;
  readonly basis?: ProtectionBasis;
  readonly startMonitor?: () => (epoch: WatchedEpoch) => MonitorReading | null;
}

export interface LoopInput {
  readonly timeS: number;
  /** The usual time between epochs. */
  readonly intervalS: number;
  readonly reception: Reception;
  /** Whether the receiver says that it has set its clock. */
  readonly clockJumped?: boolean;
  readonly nearM?: Vector3;
}

/** Ranges are not linear in a position that is farther off. */
const FAR_M = 1000;
/** A filter that knows this little has nothing to add, and would lose digits. */
const FORGOTTEN_M = 2e5;

interface Judged extends RateWeighing {
  readonly sightings: readonly Sighting[];
  readonly repeats: Repeats;
  readonly verdict: Verdict;
}

export class FilterLoop {
  readonly #judge: Judge;
  #running:
    | { tracker: Tracker; bank: SubFilterBank; monitor?: (epoch: WatchedEpoch) => MonitorReading | null }
    | undefined;
  #alignment: Alignment | undefined;
  #headingRad: number | undefined;
  /** For how long verdicts have contradicted the filter since one last agreed with it. */
  #contradictedS = 0;

  constructor(readonly options: LoopOptions) {
    this.#judge = new Judge(options.rules, new FaultHistory(options.rules));
    this.#headingRad = options.inertial?.headingRad;
  }

  /** Null while no filter is running: the snapshot then speaks for the epoch. */
  step(input: LoopInput): Decision | null {
    const { timeS, reception: { levels, model } } = input, { inertial } = this.options, running = this.#running;
    if (running && inertial && !inertial.log.covers(running.tracker.timeS, timeS)) {
      this.#alignment = undefined;
      if (running.tracker.navigator.kind === "inertial") return this.#start(input, "no IMU");
    }
    const judged = running && this.#predict(input);
    if (!judged) return this.#start(input, "started");
    const { verdict } = judged, isOutside = verdict.isResolved && this.#liesOutside(verdict);
    const fault = judged.isWrongVelocity ? "wrong velocity" : verdict.isStateFault ? "wrong position" : undefined;
    if (fault || isOutside) this.#contradictedS += input.intervalS;
    else if (verdict.isResolved) this.#contradictedS = 0;
    // Reflections can agree with each other on a wrong position, but not for longer than they last.
    if (levels.reflectionM > 0 && this.#contradictedS < model.noise.reflectionTimeS) {
      return this.#update(verdict.isStateFault ? { ...judged, verdict: unresolved(verdict) } : judged, input, []);
    }
    if (!fault && norm(verdict.fit.offsetM) < FAR_M) {
      return this.#update(judged, input, isOutside ? [{ kind: "strayed" }] : []);
    }
    // Faults that nothing explains can put the likeliest hypothesis anywhere. The prediction is then the better guess.
    const isHopeless = !verdict.isResolved &&
      !solveSnapshot(input.reception, new Judge(this.options.rules))?.verdict.isResolved;
    return isHopeless
      ? this.#update(judged, input, [])
      : this.#start(input, fault ?? "started", fault && verdict.rivals);
  }

  /** Starts from the likeliest hypothesis of this epoch alone. `rivals` might explain a state fault too. */
  #start(
    input: LoopInput,
    kind: Exclude<FilterEvent["kind"], "clock step">,
    rivals?: Verdict["rivals"],
  ): Decision | null {
    const { timeS, reception, nearM } = input, snapshot = solveSnapshot(reception, this.#judge, nearM);
    this.#running = this.#alignment = undefined;
    if (!snapshot) return null;
    const start = { timeS, positionM: offsetFrom(snapshot.originM, snapshot.verdict.fit.offsetM), clockM: 0 };
    this.#install(
      new Tracker(new MotionNavigator(this.options.dynamics, start, this.options), timeS, this.options.rules.memoryS),
    );
    const first = this.#predict(input, true)!, { verdict } = first;
    const judged = rivals && verdict.exclusions.size === 0 ? { ...first, verdict: { ...verdict, rivals } } : first;
    return this.#update(judged, input, [{ kind }], true);
  }

  #install(tracker: Tracker): void {
    const bank = new SubFilterBank(tracker.navigator.initialSigmas.slice(0, tracker.clockState), this.options.rules);
    this.#running = { tracker, bank, monitor: this.options.startMonitor?.() };
    this.#contradictedS = this.#judge.history!.doubt = 0;
  }

  /** Brings the filter and the sub-filters to an epoch, and judges it. Undefined if the filter knows nothing any more. */
  #predict({ timeS, intervalS, reception }: LoopInput, isFirst: boolean = false): Judged | undefined {
    const { tracker, bank } = this.#running!, { noise } = reception.model, repeats = repeatsAt(intervalS, noise);
    const { sightings, transition } = tracker.advance(timeS, (positionM) => sight(reception, positionM));
    if (!(Math.max(tracker.sigma(POSITION), tracker.sigma(tracker.clockState)) < FORGOTTEN_M)) return undefined;
    const { rates, rejected, isWrongVelocity } = weighRates(
      tracker,
      sightings,
      repeats,
      noise.tailDof,
      this.options.rules,
    );
    bank.predict(timeS, transition, sightings, rates);
    const verdict = this.#judge.verdict(sightings, isFirst ? undefined : bank);
    return { rates, rejected, isWrongVelocity, sightings, repeats, verdict };
  }

  /** Whether the prediction is farther from the likeliest hypothesis than their two bounds allow. */
  #liesOutside({ fit }: Verdict): boolean {
    const { tracker } = this.#running!,
      { integrity } = this.options.rules,
      own = predictionOf(tracker, POSITION).solve();
    return Math.hypot(fit.east, fit.north) > Math.hypot(integrity.horizontalM(fit), integrity.horizontalM(own)) ||
      Math.abs(fit.up) > Math.hypot(integrity.verticalM(fit), integrity.verticalM(own));
  }

  /** Puts the likeliest hypothesis's sub-filter in the filter's place, and returns the step. */
  #takeOver({ sightings, verdict }: Judged): Float64Array {
    const { tracker } = this.#running!;
    tracker.reset(POSITION, verdict.filter!);
    tracker.resetState(tracker.clockState, VAGUE.clockM);
    for (const { label } of sightings) tracker.renew(label);
    this.#alignment = undefined, this.#contradictedS = 0;
    return verdict.filter!.estimate.slice();
  }

  #update(judged: Judged, input: LoopInput, events: FilterEvent[], isFirst: boolean = false): Decision {
    const { tracker, bank, monitor } = this.#running!, { rules } = this.options, { timeS, reception } = input;
    const { sightings, verdict, rates, repeats } = judged, excluded = [...verdict.exclusions.keys()];
    const persistence = persistenceOf(sightings, repeats);
    this.#judge.history!.add(sightings, verdict, timeS, persistence.repeats);
    const step = events[0]?.kind === "strayed" ? this.#takeOver(judged) : undefined;
    const prediction = verdict.filter && new RangeNormals().copy(verdict.filter.prediction);
    const weights = weightsOf(judged, reception.model.noise, step ? prediction : predictionOf(tracker, POSITION));
    const weighed = weigh(sightings, weights, rates, repeats);
    for (const label of excluded) tracker.renew(label);
    if (input.clockJumped) tracker.resetState(tracker.clockState, VAGUE.clockM);
    const stepM = followClocks(tracker, weighed, rules);
    if (stepM !== undefined && !isFirst) events.push({ kind: "clock step", stepM });
    const reading = monitor?.(tracker.epoch(weighed)), { correction } = tracker.update(weighed);
    step?.forEach((value, i) => correction[i] += value);
    bank.update(sightings, persistence, verdict.isResolved && excluded.length === 0);
    bank.recentre(correction);

    // Unless the user says so, the levels trust no IMU and no antenna to stand still: only motion that Doppler measures.
    const { estimate, kind } = tracker.navigator;
    const basis = this.options.basis ?? (kind === "kinematic" && rates.length > UNKNOWNS ? "sub-filters" : "snapshot");
    const offsetM: Vector3 = [correction[0], correction[1], correction[2]];
    const sigmaM: Vector3 = [tracker.sigma(0), tracker.sigma(1), tracker.sigma(2)];
    const rejectedRates = judged.rejected;
    const estimated = { filter: kind, estimate, offsetM, sigmaM, weights, prediction, rejectedRates, events, reading };
    if (kind !== "inertial" && this.#align(timeS, weighed, excluded)) events.push({ kind: "aligned" });
    return decide(
      judged,
      estimated,
      basis === "snapshot" ? snapshotBasis(sightings, rules) : subFilterBasis(bank, sightings),
      reception,
      rules,
    );
  }

  /** Whether the inertial filter takes over. */
  #align(timeS: number, weighed: Weighed, excluded: readonly Label[]): boolean {
    const { inertial, rules } = this.options;
    if (!inertial?.log.covers(timeS, timeS)) return false;
    if (!this.#alignment) {
      if (weighed.sightings.length - excluded.length < UNKNOWNS) return false;
      this.#alignment = new Alignment(inertial, this.#running!.tracker, this.#headingRad);
      this.#headingRad = undefined;
    }
    const winner = this.#alignment.step(timeS, weighed, excluded, rules);
    if (winner || this.#alignment.hasFailed) this.#alignment = undefined;
    if (winner) this.#install(winner);
    return !!winner;
  }
}
