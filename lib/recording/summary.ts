import { counted } from "../check/words.ts";
import type { Label } from "../dia/model.ts";
import { UNKNOWNS } from "../gnss/snapshot.ts";
import type { GpsTime } from "../earth/time.ts";
import { CLOCKS } from "../gnss/corrections.ts";
import { systemNames } from "../gnss/systems.ts";
import { EPOCH_STATUSES, type EpochStatus, type ProcessedEpoch } from "./epoch.ts";
import type { Unusable } from "./reasons.ts";

/** A whole recording in a few numbers. */
export interface RecordingSummary {
  /** The observation file's name, and the marker and receiver that it names. */
  readonly name: string;
  readonly markerName?: string;
  readonly receiver?: string;
  readonly start: GpsTime;
  readonly durationS: number;
  readonly epochs: number;
  readonly statuses: Readonly<Record<EpochStatus, number>>;
  /** In how many epochs each satellite or state was excluded. */
  readonly exclusions: Readonly<Record<Label, number>>;
  /** How many epochs each filter solved. */
  readonly filters: Readonly<Partial<Record<ProcessedEpoch["filter"], number>>>;
  /** The faults that were added on purpose. */
  readonly injected: readonly string[];
  /** What may be wrong with the input. */
  readonly warnings: readonly string[];
  /** What was skipped or taken for granted. */
  readonly notes: readonly string[];
}

/** A system whose fast noise is more than so many times the model's draws a warning. */
const NOISY = 1.5;

/** Counts epochs, and warns of what only shows in the long run. */
export class Tally {
  epochs = 0;
  readonly statuses = Object.fromEntries(EPOCH_STATUSES.map((status) => [status, 0])) as Record<EpochStatus, number>;
  readonly exclusions: Record<Label, number> = {};
  readonly filters: Partial<Record<ProcessedEpoch["filter"], number>> = {};
  #withoutDoppler = 0;
  /** By the letter of each system that has a clock of its own. */
  readonly #noisy = { G: 0, R: 0, E: 0, C: 0 };
  #reflected = 0;
  #alarms = 0;
  #unexplained = 0;
  #tooFew = 0;
  #inertialFaults = 0;
  #wasInertial = false;

  /** `fastScales` are the noise levels of the receiver's clocks. */
  add(epoch: ProcessedEpoch, fastScales: readonly number[]): void {
    const { status, excluded, filter, solution, excludedDoppler, used, monitorRatio } = epoch;
    if (epoch.reflectionM > 0) this.#reflected++;
    this.epochs++;
    this.statuses[status]++;
    for (const label of excluded) this.exclusions[label] = (this.exclusions[label] ?? 0) + 1;
    if (solution) this.filters[filter] = (this.filters[filter] ?? 0) + 1;
    if (excludedDoppler.length > used.length / 2) this.#withoutDoppler++;
    if ((monitorRatio ?? 0) > 1) this.#alarms++;
    else if (status === "unresolved") this.#unexplained++;
    if (status === "untested" || (solution && epoch.hplM === null && used.length <= UNKNOWNS)) this.#tooFew++;
    for (const system of ["G", "R", "E", "C"] as const) if (fastScales[CLOCKS[system]] > NOISY) this.#noisy[system]++;
    if (this.#wasInertial && (excluded.includes("X") || excluded.includes("Xv"))) this.#inertialFaults++;
    this.#wasInertial = filter === "inertial";
  }

  warnings(hasImu: boolean, systemFaults: boolean): string[] {
    const share = (count: number): string => `${Math.round(100 * count / this.epochs)} % of the epochs`;
    const often = (count: number): boolean => count > this.epochs / 4, unresolved = this.#unexplained;
    const imuCure = "check the IMU's axes, units, time stamps and grade";
    const candidates: [boolean, string][] = [
      [this.statuses["no-solution"] === this.epochs, "no epoch has a position; the reason column says why"],
      [often(unresolved), `${share(unresolved)} are unresolved; raise maxFaults, or noise.sigmaM if that is too small`],
      [
        often(this.#tooFew),
        `${share(this.#tooFew)} have too few satellites for a protection level, so any fault could go unseen` +
        (systemFaults ? "; protection.systemFaults needs a position without each system, so two systems or more" : ""),
      ],
      [
        this.#reflected > this.epochs / 10,
        `reflections were allowed for in ${share(this.#reflected)}, since more satellites were often off than ` +
        "maxFaults allows, as between buildings; that widens the levels and hides smaller faults",
      ],
      [this.#alarms > 0, `the monitor raised an alarm in ${counted(this.#alarms, "epoch")}`],
      ...Object.entries(this.#noisy).map(([system, count]): [boolean, string] => [
        often(count),
        `the pseudoranges of ${systemNames(system)} are noisier than usual in ${share(count)}, and were weighted so`,
      ]),
      [
        often(this.#withoutDoppler),
        `the Dopplers fit no motion in ${
          share(this.#withoutDoppler)
        } and got little weight; their sign may be reversed, ` +
        "or noise.rangeRateSigmaMps too small",
      ],
      [
        hasImu && this.filters.kinematic !== undefined && !this.filters.inertial,
        "the heading was never found, so the IMU did not contribute; that takes a change of speed or a turn, or " +
        `imu.headingDeg; if there was one, ${imuCure}`,
      ],
      [
        this.filters.static !== undefined && this.exclusions.X > 2,
        `the static filter had to find its position afresh ${this.exclusions.X} times; if the antenna moves, choose kinematic`,
      ],
      [
        this.filters.kinematic !== undefined && !this.filters.inertial && this.exclusions.X > 2,
        `the kinematic filter had to find its position afresh ${this.exclusions.X} times; the motion may be livelier than ` +
        "motion.horizontalMpsPerRootS allows, or the pseudoranges noisier than noise.sigmaM",
      ],
      [this.#inertialFaults > 2, `the inertial filter went wrong ${this.#inertialFaults} times; ${imuCure}`],
    ];
    return candidates.filter(([applies]) => applies).map(([, message]) => message);
  }
}

const UNUSABLE: Readonly<Record<Unusable, string>> = {
  "no ephemeris": "left out for want of an ephemeris",
  "stale ephemeris": "left out because no ephemeris is valid at the time",
  "unhealthy": "left out as broadcast unhealthy",
  "ignored": "ignored as configured",
  "impossible range": "left out for an impossible pseudorange",
  "weak": "left out as too weak to be a real signal (minCn0DbHz)",
};

export function describeUnusable(unusable: ReadonlyMap<Unusable, ReadonlyMap<Label, number>>): string[] {
  return Array.from(unusable, ([why, counts]) => {
    const satellites = Array.from(counts, ([label, count]) => `${label} (${counted(count, "epoch")})`).sort();
    return `${UNUSABLE[why]}: ${satellites.join(", ")}`;
  });
}

/** Each excluded satellite or state with its count, the commonest first. */
export function describeExclusions({ exclusions }: RecordingSummary): string[] {
  return Object.entries(exclusions).sort(([, a], [, b]) => b - a)
    .map(([label, count]) => `${label} (${counted(count, "epoch")})`);
}
