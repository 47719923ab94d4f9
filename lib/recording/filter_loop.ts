// An estimator beside its judge. At each epoch the judge's sub-filters take the measurements, and it gives a verdict. The
// estimator then takes them too, softly. docs/integrity.md names every rule by which the two meet.
import { Alignment } from "../filter/alignment.ts";
import { Estimator } from "../filter/estimator.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import { MotionNavigator, type MotionNoise } from "../filter/motion_navigator.ts";
import { explanations, type Straying, StrayingWatch } from "../filter/straying.ts";
import { TrackedBank } from "../filter/tracked_bank.ts";
import { weigh, type Weighed } from "../filter/weighing.ts";
import type { Reception } from "../gnss/corrections.ts";
import { type NoiseModel, type Repeats, repeatsAt } from "../gnss/range_noise.ts";
import { offsetFrom, type Sky, skyFrom } from "../gnss/sky.ts";
import { solveSnapshot, UNKNOWNS } from "../gnss/snapshot.ts";
import type { ProtectionBasis } from "../integrity/protection.ts";
import { POSITION, VELOCITY } from "../integrity/range_filter.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { Judge, unresolved, type Verdict } from "../integrity/verdict.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import { type Basis, snapshotBasis, subFilterBasis, wrongImuBasis } from "./basis.ts";
import { decide, type Decision, type Estimated, type FilterEvent } from "./decision.ts";
import type { MonitoredFilter } from "./monitored_filter.ts";

export interface LoopOptions {
  /** With `inertial`, it runs until the heading is known and where the IMU is missing. `static` takes no Doppler. */
  readonly dynamics: "static" | "kinematic";
  readonly inertial?: InertialSensor;
  readonly motion: MotionNoise;
  readonly noise: NoiseModel;
  readonly rules: TestRules;
  readonly basis?: ProtectionBasis;
  readonly startMonitor?: (estimator: Estimator) => MonitoredFilter;
}

export interface LoopInput {
  readonly timeS: number;
  /** The usual time between epochs. */
  readonly intervalS: number;
  readonly reception: Reception;
  readonly nearM?: Vector3;
}

/** An estimator, and all that follows its track. */
interface Running {
  readonly estimator: Estimator;
  readonly subFilters: TrackedBank;
  readonly watch: StrayingWatch;
  monitor?: MonitoredFilter;
  /** How often the estimator has been shown to be wrong. */
  timesWrong: number;
}

/** One epoch on its way through the loop. */
interface Epoch extends LoopInput {
  readonly sky: Sky;
  readonly repeats: Repeats;
  readonly events: FilterEvent[];
}

/** A prediction that is no better than this cannot even say which satellites are above the mask. */
const FORGOTTEN_M = 2e5;

export class FilterLoop {
  readonly #judge: Judge;
  #running: Running | undefined;
  #alignment: Alignment | undefined;
  #headingRad: number | undefined;

  constructor(readonly options: LoopOptions) {
    this.#judge = new Judge(options.rules);
    this.#headingRad = options.inertial?.headingRad;
  }

  /** Null until the satellites have given a first position. */
  step(input: LoopInput): Decision | null {
    const events = this.#predict(input);
    const running = this.#running;
    if (!running) return null;
    const sky = skyFrom(input.reception, running.estimator.navigator.estimate.positionM);
    const epoch = { ...input, sky, repeats: repeatsAt(input.intervalS, this.options.noise), events };
    const verdict = this.#judgeEpoch(running, epoch);
    const weighed = weigh(running.estimator, sky, verdict, { ...this.options, repeats: epoch.repeats });
    const estimated = this.#estimate(running, epoch, weighed);
    if (this.#align(running, input.timeS, weighed)) events.push("aligned");
    return decide({ sky, verdict }, estimated, this.#bases(running, sky), input.reception, this.options.rules);
  }

  /** Brings the filters to the epoch, or starts them. */
  #predict({ timeS, reception, nearM }: LoopInput): FilterEvent[] {
    const events: FilterEvent[] = [];
    const last = this.#running?.estimator;
    if (last && !this.options.inertial?.log.covers(last.timeS, timeS)) {
      this.#alignment = undefined;
      if (last.navigator.kind === "inertial") {
        this.#startWithoutImu({ ...last.navigator.estimate, timeS: last.timeS });
        events.push("no IMU");
      }
    }
    if (this.#running) {
      const { estimator, subFilters, monitor } = this.#running;
      const intervalS = timeS - estimator.timeS;
      const transition = estimator.advance(timeS);
      subFilters.predict(transition, intervalS);
      monitor?.predict(transition, intervalS);
      if (estimator.sigma(POSITION) < FORGOTTEN_M) return events;
    }
    const snapshot = solveSnapshot(reception, new Judge(this.options.rules), nearM);
    if (!snapshot) return events;
    this.#startWithoutImu({ timeS, positionM: offsetFrom(snapshot.sky.originM, snapshot.verdict.fit.offsetM) });
    return [...events, "started"];
  }

  #startWithoutImu(start: { timeS: number; positionM: Vector3; velocityMps?: Vector3 }): void {
    const { dynamics, motion, noise } = this.options;
    this.#install(new Estimator(new MotionNavigator(dynamics, start, motion), start.timeS, noise));
  }

  #install(estimator: Estimator): void {
    const { noise, rules, startMonitor } = this.options;
    this.#running = {
      estimator,
      subFilters: new TrackedBank(estimator.navigator, noise, rules),
      watch: new StrayingWatch(estimator.filter, rules),
      monitor: startMonitor?.(estimator),
      timesWrong: 0,
    };
    this.#alignment = undefined;
  }

  /** Gives the verdict, and widens whichever filters it shows to be wrong. */
  #judgeEpoch(running: Running, { timeS, intervalS, reception, sky, repeats, events }: Epoch): Verdict {
    const { subFilters, watch, estimator } = running;
    const { adapt, reflectionTimeS } = this.options.noise;
    subFilters.update(timeS, sky, repeats);
    const verdict = this.#judge.verdict(sky, subFilters.bank);
    this.#judge.remember(verdict);
    const straying = watch.check(verdict, {
      intervalS,
      sightings: sky.codes,
      isStreet: reception.levels.reflectionM > 0,
      reflectionTimeS,
      repeats: adapt ? repeats.reflection : 1,
    });
    if (straying) this.#widen(running, verdict, intervalS, straying);
    // An alignment that has followed a wrong position would find a wrong attitude.
    if ((straying || watch.isDisputed) && estimator.navigator.kind !== "inertial") this.#alignment = undefined;

    // While the estimator sides with the sub-filters, one epoch does not take their memory either.
    if (verdict.isStateFault && watch.isDisputed) return unresolved(verdict);
    if (verdict.isStateFault || straying === "drift") {
      subFilters.bank.forgetMotion();
      subFilters.update(timeS, sky, repeats);
      // Perhaps only the sub-filters were wrong. Then nothing is known to be.
      if (!straying) return unresolved(verdict);
      events.push("wrong position");
    } else if (straying === "position") events.push("strayed");
    // Without an IMU, a wrong velocity is no more than a sharp manoeuvre.
    else if (straying && estimator.navigator.kind === "inertial") events.push("wrong velocity");

    const isQuiet = verdict.isResolved && verdict.exclusions.size === 0;
    if (isQuiet) subFilters.bank.renewFrom(verdict.hypothesis.subFilter!, reflectionTimeS);
    return verdict;
  }

  /** The estimator gives up its position or its velocity, and looks for it near the verdict's. It keeps the rest. */
  #widen(running: Running, verdict: Verdict, intervalS: number, straying: Straying): void {
    const [{ fit, hypothesis }] = straying === "position" ? explanations(verdict, this.options.rules) : [verdict];
    const { filter, navigator } = running.estimator;
    if (straying !== "velocity" && fit.isDetermined) filter.forget(POSITION, fit.offsetM);
    if (navigator.kind !== "static") {
      const { offsetM, spread } = hypothesis.subFilter!.filter.normals(VELOCITY).solve();
      const isSubFilterWrong = verdict.isStateFault || straying === "drift";
      filter.overruleVelocity(offsetM, intervalS, isSubFilterWrong ? undefined : Math.sqrt(spread));
    }
    running.monitor = this.options.startMonitor?.(running.estimator);
    running.timesWrong++;
  }

  #estimate({ estimator, subFilters, monitor }: Running, epoch: Epoch, weighed: Weighed): Estimated {
    const reading = monitor?.read(epoch.timeS, epoch.sky, weighed, epoch.repeats);
    const { correction } = estimator.update(weighed);
    subFilters.bank.recentre(correction);
    monitor?.recentre(correction);
    return {
      filter: estimator.navigator.kind,
      estimate: estimator.navigator.estimate,
      offsetM: [correction[0], correction[1], correction[2]],
      sigmaM: [estimator.sigma(0), estimator.sigma(1), estimator.sigma(2)],
      weights: epoch.sky.codes.map(({ label }) => weighed.weights.get(label) ?? 0),
      failedRates: weighed.failedRates,
      events: epoch.events,
      reading,
    };
  }

  /** What the levels may rest on, the best first. */
  #bases({ estimator, subFilters: { bank } }: Running, sky: Sky): Basis[] {
    const { rules } = this.options;
    const isInertial = estimator.navigator.kind === "inertial";
    // Unless the user says so, the levels trust no antenna to stand still: only motion that a sensor measures.
    const isMeasured = isInertial || sky.codes.filter(({ rate }) => rate).length > UNKNOWNS;
    const basis = this.options.basis ?? (isMeasured ? "sub-filters" : "snapshot");
    if (basis === "snapshot") return [snapshotBasis(sky, rules)];
    const subFilters = subFilterBasis(bank, sky, { coversImu: !isInertial });
    return isInertial ? [wrongImuBasis(subFilters, sky, rules), subFilters] : [subFilters];
  }

  /**
   * Looks for the attitude, and says whether a new inertial filter takes over. One verdict does not overrule an attitude
   * that has served: a filter must be wrong twice before another is tried beside it, and it goes on meanwhile.
   */
  #align({ estimator, timesWrong }: Running, timeS: number, weighed: Weighed): boolean {
    const { inertial, rules } = this.options;
    if (!inertial?.log.covers(timeS, timeS)) return false;
    if (estimator.navigator.kind === "inertial" && timesWrong < 2) return false;
    if (!this.#alignment) {
      if (weighed.codes.length < UNKNOWNS) return false;
      this.#alignment = new Alignment(inertial, estimator, this.#headingRad);
      this.#headingRad = undefined;
    }
    const winner = this.#alignment.step(timeS, weighed, rules);
    if (this.#alignment.hasFailed) this.#alignment = undefined;
    if (winner) this.#install(winner);
    return winner !== undefined;
  }
}
