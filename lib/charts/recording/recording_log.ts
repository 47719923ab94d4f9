// What a report keeps of a recording of any length, in bounded memory.
import type { Label } from "../../dia/model.ts";
import { Episodes } from "../../recording/episodes.ts";
import type { EpochSatellite, ProcessedEpoch } from "../../recording/epoch.ts";
import { ErrorsAndLevels } from "../../recording/errors_and_levels.ts";
import { RegularSample } from "../../recording/regular_sample.ts";
import type { RecordingSummary } from "../../recording/summary.ts";
import { EpochLog } from "../report/epoch_log.ts";
import { reportEpoch, testRatio } from "./report_epoch.ts";

// Both the work on a kept epoch and the memory that it holds grow with its satellites, so the limits count those.
const SAMPLED_SATELLITES = 8_000;
/** The least and the most. The limit grows by one with each epoch, since a long recording is slow to solve anyway. */
const DETAILED_SATELLITES = [12_000, 18_000];

function countInto<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

export class RecordingLog {
  readonly epochs: EpochLog = new EpochLog();
  readonly sample: RegularSample<ProcessedEpoch> = new RegularSample();
  readonly episodes: Episodes = new Episodes();
  readonly horizontal: ErrorsAndLevels = new ErrorsAndLevels();
  readonly vertical: ErrorsAndLevels = new ErrorsAndLevels();
  /** In how many epochs each satellite was down-weighted. */
  readonly downWeighted: Map<Label, number> = new Map();
  /** In how many epochs the levels allow for each number of faults. */
  readonly faultsCovered: Map<number, number> = new Map();
  /** The epochs whose levels would not hold if the IMU were wrong. */
  trustingImu = 0;
  /** The epochs that exclude something although their global test accepts. */
  quietExclusions = 0;
  hasSuddenMdb = false;
  #satellites = 0;
  #skies: EpochSatellite[][] | undefined;

  add(epoch: ProcessedEpoch): void {
    const count = this.sample.count + 1, [least, most] = DETAILED_SATELLITES;
    this.#satellites += epoch.used.length + epoch.excluded.length;
    const perEpoch = Math.max(8, this.#satellites / count);
    this.epochs.add(reportEpoch(epoch), Math.min(least + count, most) / perEpoch);
    this.sample.add(epoch, SAMPLED_SATELLITES / perEpoch);
    this.episodes.add(epoch);
    this.horizontal.add(epoch.errorHM, epoch.hplM);
    this.vertical.add(epoch.errorVM, epoch.vplM);
    for (const label of epoch.downWeighted) countInto(this.downWeighted, label);
    if (Number.isFinite(epoch.hplM)) countInto(this.faultsCovered, epoch.faultsCovered);
    if (epoch.imuCovered === false) this.trustingImu++;
    if (epoch.excluded.length > 0 && (testRatio(epoch) ?? Infinity) <= 1) this.quietExclusions++;
    this.hasSuddenMdb ||= epoch.mdbM !== epoch.stepMdbM;
    this.#skies = undefined;
  }

  /** The sky at each epoch of the sample. */
  get skies(): readonly (readonly EpochSatellite[])[] {
    return this.#skies ??= this.sample.items.map((epoch) => epoch.sky());
  }
}

/** A recording that has been read to its end. */
export interface LoggedRecording {
  readonly summary: RecordingSummary;
  readonly log: RecordingLog;
}

/** A caption's last sentence, if its figures do not rest on every epoch. */
export function sampledNote(stride: number): string {
  return stride > 1 ? ` This rests on one epoch in ${stride}.` : "";
}
