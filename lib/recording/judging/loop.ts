// Detection, identification and adaptation in a filter's loop: which filter runs, and when it has to start again.
import type { Status } from "../../dia/identification.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import { innerProduct } from "../../numeric/matrix.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import { type Reception, sight, type Sighting } from "../../gnss/corrections.ts";
import type { Decision, LoopEvent, StateFault } from "./decision.ts";
import { fitPoint, UNKNOWNS, without } from "../../gnss/point_fit.ts";
import type { PointLevels } from "./point_levels.ts";
import type { ClockNoise } from "../../ins/sensor_noise.ts";
import type { Snapshot } from "../../gnss/snapshot.ts";
import { ATTITUDE, POSITION, VELOCITY } from "../../ins/states.ts";
import type { TestRules } from "../../integrity/test_rules.ts";
import { Alignment, type ScreenedEpoch } from "./alignment.ts";
import { footing, isAdrift, isConvincing, standing } from "./restart_rules.ts";
import type { InertialSensor } from "../../filter/inertial_navigator.ts";
import { MotionNavigator, type MotionNoise } from "../../filter/motion_navigator.ts";
import { VAGUE } from "../../filter/navigator.ts";
import {
  type CodeScreening,
  followClockJump,
  loosenClock,
  ordinaryErrors,
  positionExcess,
  screenCodes,
  screenRates,
  screenSlowErrors,
} from "./screening.ts";
import { distinct, Suspicion } from "./exclusion_memory.ts";
import { Tracker } from "../../filter/tracker.ts";
import { type FilterWatch, trackerTests, update } from "./update.ts";

export interface LoopOptions {
  /** With `inertial`, it runs until the heading is known and where the IMU is missing. `static` takes no Doppler. */
  readonly dynamics: "static" | "kinematic";
  readonly inertial?: InertialSensor;
  readonly motion: MotionNoise;
  readonly clock: ClockNoise;
  readonly correlationTimeS: number;
  /** The time for which the fast noise lasts. Epochs that come quicker than that share one epoch's weight. */
  readonly fastNoiseS: number;
  readonly rules: TestRules;
  /** The snapshot's protection levels. Without it, those of `startWatch` are used. */
  readonly levels?: PointLevels;
  readonly startWatch: () => FilterWatch;
}

/** One epoch: when it is, what was received, and what the snapshot makes of it. */
export interface LoopInput {
  readonly timeS: number;
  readonly reception: Reception;
  readonly snapshot: Snapshot | null;
}

const MOST_UNRESOLVED = 3;
/**
 * Page's cumulative sum, in χ², for a filter that strays too slowly for any one epoch to show it. The allowance is the
 * mean of the position's test, so the sum of a sound filter keeps falling back to zero.
 */
const STRAYING = { allowance: 3, limit: 30 };
/** A second fault of an inertial velocity within this time means that the attitude is wrong. */
const RELAPSE_S = 10;
const SHAKEN_TILT_RAD = 5 * RADIANS_PER_DEGREE;

/** An epoch's screening, or the state fault that ended it. */
type Attempt = (ScreenedEpoch & { verdict: CodeScreening; rejectedRates: readonly string[] }) | StateFault;

export class IntegrityLoop {
  #tracker: Tracker | undefined;
  #watch: FilterWatch = {};
  #alignment: Alignment | undefined;
  #headingRad: number | undefined;
  #suspicion = new Suspicion();
  #events: LoopEvent[] = [];
  #unresolved = 0;
  #straying = 0;
  #velocityFaultS = -Infinity;

  constructor(readonly options: LoopOptions) {
    this.#headingRad = options.inertial?.headingRad;
  }

  /** Null while no filter is running: the snapshot then speaks for the epoch. */
  step(input: LoopInput): Decision | null {
    this.#events = [];
    const carried = this.#carryOn(input);
    if (typeof carried === "object") return this.#conclude(carried, input, false);
    if (carried) this.#events = [{ kind: "state fault", fault: carried }];
    if (carried === "contradicted" || carried === "lost") this.#suspicion = new Suspicion();
    this.#tracker = this.#alignment = undefined;
    const { timeS, reception, snapshot } = input, { dynamics, correlationTimeS, rules } = this.options;
    const fix = footing(reception, snapshot, this.#suspicion.suspects, rules);
    if (!fix) return null;
    const start = { timeS, positionM: fix.positionM, clockM: fix.fit.shift[3] };
    this.#install(new Tracker(new MotionNavigator(dynamics, start, this.options), timeS, correlationTimeS));
    this.#tracker!.advance(timeS, fix.sightings);
    const first = this.#screen(fix.sightings, { ...input, snapshot: null }, 1);
    if (typeof first === "object" && first.verdict.resolved) {
      if (!carried) this.#events.push({ kind: "started" });
      return this.#conclude(first, input, true);
    }
    this.#tracker = undefined;
    return null;
  }

  #install(tracker: Tracker): void {
    this.#tracker = tracker;
    this.#watch = this.options.startWatch();
    this.#unresolved = this.#straying = 0;
    this.#velocityFaultS = -Infinity;
  }

  /** Predicts and screens with the running filter. Undefined if there is none, or it has run out of knowledge. */
  #carryOn(input: LoopInput): Attempt | undefined {
    const tracker = this.#tracker,
      { timeS, snapshot, reception } = input,
      { inertial, fastNoiseS, rules } = this.options;
    if (!tracker) return undefined;
    if (inertial && !inertial.log.covers(tracker.timeS, timeS)) {
      this.#alignment = undefined;
      if (tracker.navigator.kind === "inertial") return void this.#events.push({ kind: "no IMU" });
    }
    const { navigator } = tracker, inflation = Math.max(1, fastNoiseS / (timeS - tracker.timeS));
    const sightings = snapshot?.status === "ok" ? snapshot.sightings : sight(reception, navigator.estimate.positionM);
    tracker.advance(timeS, sightings);
    const state = standing(tracker, footing(reception, snapshot, this.#suspicion.suspects, rules));
    if (state !== "sound") return state === "elsewhere" ? "position" : undefined;
    const stepM = followClockJump(tracker, sightings);
    if (stepM !== 0) this.#events.push({ kind: "clock step", stepM });
    return this.#screen(sightings, input, inflation);
  }

  #disownCreepingBias(sightings: readonly Sighting[]): void {
    const tracker = this.#tracker!, { suspects } = this.#suspicion, { rules } = this.options;
    const trusted = without(sightings, suspects);
    if (sightings.length - trusted.length >= rules.maxFaults) return;
    const crept = screenSlowErrors(tracker, trusted.map(({ label }) => label), rules);
    if (!crept) return;
    tracker.disown(crept.label);
    this.#suspicion.add(crept.label, tracker.timeS, crept.rivals);
    this.#events.push({ kind: "crept", label: crept.label });
    this.#alignment = undefined;
    this.#watch = this.options.startWatch();
  }

  /** Frees the velocity. False if that was done a moment ago to an inertial filter, and did not help. */
  #loosenVelocity(): boolean {
    const tracker = this.#tracker!, inertial = tracker.navigator.kind === "inertial";
    if (inertial && tracker.timeS - this.#velocityFaultS < RELAPSE_S) return false;
    this.#velocityFaultS = tracker.timeS;
    for (let axis = 0; axis < 3; axis++) {
      tracker.loosen(POSITION + axis, VAGUE.positionM);
      tracker.loosen(VELOCITY + axis, VAGUE.velocityMps);
      if (inertial) tracker.loosen(ATTITUDE + axis, SHAKEN_TILT_RAD);
    }
    this.#events.push({ kind: "state fault", fault: "velocity" });
    return true;
  }

  #screen(sightings: readonly Sighting[], { timeS, snapshot }: LoopInput, inflation: number): Attempt {
    const tracker = this.#tracker!, { rules } = this.options;
    this.#disownCreepingBias(sightings);
    const { suspects, biasesM: known } = this.#suspicion;
    // Whatever spoils a satellite's code, its clock for one, may spoil its Doppler by too little to see.
    const offered = without(sightings, suspects).filter((s) => s.rangeRate);
    const { rejected, stateFault } = screenRates(tracker, offered, rules);
    if (stateFault === "velocity" && !this.#loosenVelocity()) return "velocity";
    if (stateFault === "drift") loosenClock(tracker, "drift");
    let verdict = screenCodes(tracker, sightings, known, rules);
    if (stateFault === "drift" || verdict.stateFault === "clock") this.#events.push({ kind: "clock step" });
    if (verdict.stateFault === "clock") {
      loosenClock(tracker, offered.length > rejected.length ? "bias" : "drift");
      verdict = screenCodes(tracker, sightings, known, rules);
    }
    const ordinary = ordinaryErrors(tracker, sightings, verdict);
    for (const label of ordinary) tracker.renew(label);
    const others = new Map([...known].filter(([label]) => !ordinary.includes(label)));
    if (ordinary.length > 0) verdict = screenCodes(tracker, sightings, others, rules);
    const excess = verdict.resolved ? positionExcess(verdict) - STRAYING.allowance : 0;
    this.#straying = Math.max(0, this.#straying + excess / inflation);
    if (verdict.stateFault === "position" || this.#straying > STRAYING.limit) return "position";
    this.#unresolved = verdict.resolved ? 0 : this.#unresolved + 1;
    if (this.#unresolved >= MOST_UNRESOLVED && isConvincing(snapshot)) return "lost";
    if (isAdrift(tracker, verdict.biasesM.size, snapshot)) return "contradicted";
    if (verdict.resolved && this.#suspicion.isContradicted(verdict.biasesM, sightings, snapshot, rules)) {
      return "contradicted";
    }
    const excluded = [...verdict.biasesM.keys()];
    return {
      timeS,
      sightings,
      codes: verdict.resolved ? without(sightings, excluded) : [],
      rates: without(offered, [...excluded, ...rejected]),
      inflation,
      renewed: ordinary,
      clockStepped: this.#events.some(({ kind }) => kind === "clock step"),
      verdict,
      rejectedRates: rejected,
    };
  }

  #conclude(screened: Exclude<Attempt, StateFault>, { reception, snapshot }: LoopInput, isFirst: boolean): Decision {
    const tracker = this.#tracker!, { rules, levels } = this.options, events = this.#events;
    const { timeS, sightings, codes, verdict: { fit, resolved, biasesM, held }, rejectedRates } = screened;
    const excluded = [...biasesM.keys()];
    // A new filter is centred on the snapshot's guess, which must not count in that guess's favour.
    const isNew = isFirst && excluded.length > 0 && this.#suspicion.suspects.length === 0;
    const guesses = isNew && snapshot?.status === "ambiguous";
    const rivals = [...screened.verdict.rivals, ...guesses ? [snapshot.excluded, ...snapshot.rivals] : []];
    if (resolved) this.#suspicion.record({ biasesM, held, rivals }, timeS, sightings, rules);
    for (const label of held) if (biasesM.has(label)) events.push({ kind: "held", label });
    const doubts = excluded.length > 0 ? distinct([...rivals, ...this.#suspicion.rivals], excluded) : [];
    const usedFit = codes.length === sightings.length ? fit : adjustEpoch(tracker.epoch(codes, []));
    const watched = update(tracker, screened, this.#watch);
    const { estimate, kind } = tracker.navigator;
    const here = levels && resolved ? sight(reception, estimate.positionM) : [];

    let status: Status = codes.length > (isFirst ? UNKNOWNS : 0) ? "ok" : "untested";
    if (excluded.length > 0 || events.some(({ kind }) => kind === "state fault")) status = "adapted";
    if (doubts.length > 0) status = "ambiguous";
    const decision: Decision = {
      filter: kind,
      status: resolved ? status : "unresolved",
      estimate,
      sigmaM: [tracker.sigma(0), tracker.sigma(1), tracker.sigma(2)],
      sightings,
      used: codes,
      biasesM,
      rivals: doubts,
      rejectedRates,
      statistic: innerProduct(fit.space.misclosure, fit.space.misclosure),
      dof: sightings.length,
      tests: trackerTests(tracker, usedFit, codes, rules),
      events,
      levels: levels ? levels(fitPoint(without(here, excluded)), here, [0, 0, 0], doubts) : watched.levels ?? null,
      reading: watched.reading,
    };
    if (kind !== "inertial") this.#align(screened);
    return decision;
  }

  #align(screened: ScreenedEpoch): void {
    const { inertial, rules } = this.options;
    if (!inertial?.log.covers(screened.timeS, screened.timeS)) return;
    if (!this.#alignment) {
      if (screened.codes.length < UNKNOWNS) return;
      this.#alignment = new Alignment(inertial, this.#tracker!, this.#headingRad);
      this.#headingRad = undefined;
    }
    const winner = this.#alignment.step(screened, (dof) => rules.thresholds(dof).critical);
    if (winner || this.#alignment.hasFailed) this.#alignment = undefined;
    if (!winner) return;
    this.#install(winner);
    this.#events.push({ kind: "aligned" });
  }
}
