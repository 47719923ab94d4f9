// Which ephemeris holds for a satellite at an instant.
import { type GpsTime, SECONDS_PER_WEEK } from "../earth/time.ts";
import { type Ephemeris, isGlonass, validSpanS } from "./ephemeris.ts";
import { wavelengthM } from "./signal.ts";
import { systemOf, systemsOf } from "./systems.ts";

/** Why a satellite cannot be used at some instant. */
export type EphemerisProblem = "no ephemeris" | "stale ephemeris" | "unhealthy";

type Choice = Ephemeris | EphemerisProblem;

/** A receiver's stamps can be a little off the instant at which a fit interval ends. */
const SLACK_S = 1;

/** An ephemeris with its times in seconds since 1980. `sentS` is NaN if unknown, so that no comparison with it holds. */
interface Issue {
  readonly ephemeris: Ephemeris;
  readonly toeS: number;
  readonly fromS: number;
  readonly toS: number;
  readonly sentS: number;
  readonly isHealthy: boolean;
  /** Serves only while no other issue is valid. */
  readonly isFallback: boolean;
}

function secondsOf({ week, towS }: GpsTime): number {
  return week * SECONDS_PER_WEEK + towS;
}

/** A file may have a BeiDou satellite only from later on. This long before its `toe`, an issue is some metres off. */
const EARLY_BEIDOU = { leadS: 9000, accuracyM: 10 };

function issuesOf(ephemeris: Ephemeris): Issue[] {
  const toeS = secondsOf(ephemeris.toe), [from, to] = validSpanS(ephemeris);
  const sentS = ephemeris.sent ? secondsOf(ephemeris.sent) : NaN;
  const isHealthy = ephemeris.health === 0, isFallback = !isGlonass(ephemeris) && ephemeris.isFNav === true;
  const issue = {
    ephemeris,
    isHealthy,
    isFallback,
    toeS,
    fromS: toeS + from - SLACK_S,
    toS: toeS + to + SLACK_S,
    sentS,
  };
  if (systemOf(ephemeris.satellite) !== "C") return [issue];
  const early = { ...ephemeris, accuracyM: Math.max(ephemeris.accuracyM, EARLY_BEIDOU.accuracyM) };
  return [issue, { ...issue, ephemeris: early, isFallback: true, fromS: toeS - EARLY_BEIDOU.leadS, toS: issue.fromS }];
}

/** The issue whose `toe` is nearest, and for Galileo the latest whose `toe` has passed. A warning wins a tie. */
function nearest(issues: readonly Issue[], timeS: number): Issue {
  const passed = issues.filter(({ toeS }) => toeS <= timeS);
  const rivals = passed.length > 0 && systemOf(issues[0].ephemeris.satellite) === "E" ? passed : issues;
  return rivals.reduce((best, issue) => {
    if (issue.toeS === best.toeS) return issue.isHealthy && !best.isHealthy ? best : issue;
    return Math.abs(issue.toeS - timeS) <= Math.abs(best.toeS - timeS) ? issue : best;
  });
}

/**
 * A health warning cancels all that was sent before it, however near their reference times are: the satellite may
 * have been moved since. It holds until a healthy issue has been sent, or until it expires itself.
 */
function chooseAmong(issues: readonly Issue[], timeS: number): Choice {
  const valid = issues.filter(({ fromS, toS }) => fromS <= timeS && timeS < toS);
  if (valid.length === 0) return "stale ephemeris";
  const warnings = issues.filter((issue) => !issue.isHealthy && issue.sentS <= timeS);
  const warnedS = warnings.reduce((latest, { sentS }) => Math.max(latest, sentS), -Infinity);
  const isLifted = issues.some((issue) => issue.isHealthy && issue.sentS > warnedS && issue.sentS <= timeS);
  if (!isLifted && warnings.some(({ toS }) => timeS < toS)) return "unhealthy";
  const standing = valid.filter(({ sentS }) => !(sentS <= warnedS));
  const best = standing.length > 0 ? nearest(standing, timeS) : undefined;
  return best?.isHealthy ? best.ephemeris : "unhealthy";
}

/** One satellite's issues. A choice is kept until the next instant at which it could change. */
class Timeline {
  /** How far from its `toe` anything can happen to an issue. */
  readonly #reachS: number;
  #choice: Choice = "no ephemeris";
  #fromS = Infinity;
  #untilS = -Infinity;

  /** `issues` are in the order of their `toe`. */
  constructor(readonly issues: readonly Issue[]) {
    this.#reachS = issues.reduce(
      (most, { toeS, fromS, toS, sentS }) => Math.max(most, toS - toeS, toeS - fromS, Math.abs(sentS - toeS) || 0),
      0,
    );
  }

  #countBefore(timeS: number): number {
    let low = 0;
    for (let high = this.issues.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.issues[middle].toeS < timeS) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  at(timeS: number): Choice {
    if (!(timeS >= this.#fromS && timeS < this.#untilS)) this.#chooseAt(timeS);
    return this.#choice;
  }

  #chooseAt(timeS: number): void {
    // A valid issue was sent at most two reaches ago, so only warnings within three can have cancelled it.
    const reachS = this.#reachS;
    const issues = this.issues.slice(this.#countBefore(timeS - 3 * reachS), this.#countBefore(timeS + 2 * reachS));
    let choice = chooseAmong(issues.filter(({ isFallback }) => !isFallback), timeS);
    if (choice === "stale ephemeris") choice = chooseAmong(issues.filter(({ isFallback }) => isFallback), timeS);
    let untilS = timeS + reachS / 2;
    const consider = (changeS: number): void => {
      if (changeS > timeS && changeS < untilS) untilS = changeS;
    };
    for (const { fromS, toS, toeS, sentS } of issues) {
      consider(fromS), consider(toS), consider(toeS), consider(sentS);
      // A valid issue whose `toe` is still to come takes over halfway from another's.
      if (fromS > timeS || toeS <= timeS) continue;
      for (const other of issues) if (other.fromS <= timeS && timeS < other.toS) consider((toeS + other.toeS) / 2);
    }
    [this.#choice, this.#fromS, this.#untilS] = [choice, timeS, untilS];
  }
}

/** The ephemerides of a recording, from one file or several. */
export class EphemerisStore {
  /** The letters of the systems that have any, such as "GE". */
  readonly systems: string;
  readonly #timelines = new Map<string, Timeline>();

  constructor(ephemerides: readonly Ephemeris[]) {
    const inOrder = ephemerides.flatMap(issuesOf).sort((a, b) => a.toeS - b.toeS);
    for (const [satellite, issues] of Map.groupBy(inOrder, ({ ephemeris }) => ephemeris.satellite)) {
      this.#timelines.set(satellite, new Timeline(issues));
    }
    this.systems = systemsOf(this.#timelines.keys());
  }

  /** Gives the same object for as long as an ephemeris is in force. Quickest when asked in time order. */
  choose(satellite: string, time: GpsTime): Ephemeris | EphemerisProblem {
    return this.#timelines.get(satellite)?.at(secondsOf(time)) ?? "no ephemeris";
  }

  /** Of a satellite's first civil signal. A GLONASS satellite without ephemerides is taken to be on channel 0. */
  wavelengthM(satellite: string): number {
    return wavelengthM(this.#timelines.get(satellite)?.issues[0].ephemeris ?? { satellite });
  }
}
