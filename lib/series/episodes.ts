// Alarms that follow each other and blame the same element, gathered into one fault.
import type { Label } from "../dia/model.ts";
import type { SeriesEpoch } from "./epoch.ts";

/** A run of alarms that blame one element. */
export interface Episode {
  /** Null for alarms that no set of faults explains. */
  readonly label: Label | null;
  readonly fromS: number;
  readonly toS: number;
  /** The time of the alarm with the largest test. */
  readonly peakS: number;
  readonly alarms: number;
  /** The mean of the estimated biases, in the element's unit. It lacks what the filter has absorbed. */
  readonly bias: number | null;
  /** The elements that could take its place in at least half of the alarms. */
  readonly rivals: readonly Label[];
  /** Whether it is too strong, or too long, to be a false alarm of a consistent filter in a log of this length. */
  readonly beyondChance: boolean;
}

interface Run {
  readonly label: Label | null;
  readonly fromS: number;
  toS: number;
  /** The count of tested epochs at its last alarm. */
  lastAt: number;
  peakS: number;
  peak: number;
  leastP: number;
  alarms: number;
  biasSum: number;
  readonly rivals: Map<Label, number>;
}

const MOST_EPISODES = 1000;
const LONGEST_GAP = 10;
/** The chance that a log without faults has an episode that is called beyond chance. */
const FALSE_ALARM = 0.01;

export class Episodes {
  /** Of all episodes, including the weakest, which are dropped from a long list. */
  count = 0;
  /** The sum of the false-alarm rates of the tested epochs. */
  expectedAlarms = 0;
  #tested = 0;
  #runs: Run[] = [];
  readonly #open = new Map<Label | null, Run>();

  /** `alpha` is the false-alarm rate of the epoch's test. */
  add({ status, timeS, excluded, biases, rivals, statistic, critical, pValue }: SeriesEpoch, alpha: number): void {
    if (status === "untested") return;
    this.#tested++;
    this.expectedAlarms += alpha;
    if (status === "ok") return;
    (status === "unresolved" ? [null] : excluded).forEach((label, i) => {
      const run = this.#runOf(label, timeS), severity = statistic! / critical!;
      if (severity > run.peak) [run.peak, run.peakS] = [severity, timeS];
      Object.assign(run, { toS: timeS, lastAt: this.#tested, leastP: Math.min(run.leastP, pValue ?? alpha) });
      run.alarms++;
      run.biasSum += biases[i] ?? NaN;
      for (const other of new Set(rivals.filter((set) => !set.includes(label!)).flat())) {
        if (!excluded.includes(other)) run.rivals.set(other, (run.rivals.get(other) ?? 0) + 1);
      }
    });
    if (this.#runs.length >= 2 * MOST_EPISODES) this.#keepStrongest();
  }

  #runOf(label: Label | null, timeS: number): Run {
    const open = this.#open.get(label);
    if (open && this.#isOpen(open)) return open;
    const run = {
      label,
      fromS: timeS,
      toS: timeS,
      lastAt: 0,
      peakS: timeS,
      peak: 0,
      leastP: 1,
      alarms: 0,
      biasSum: 0,
      rivals: new Map(),
    };
    this.#open.set(label, run);
    this.#runs.push(run);
    this.count++;
    return run;
  }

  get #alpha(): number {
    return this.expectedAlarms / this.#tested;
  }

  /** At a high false-alarm rate, a long gap would join false alarms. */
  get #gap(): number {
    return Math.max(1, Math.min(LONGEST_GAP, Math.floor(0.05 / this.#alpha)));
  }

  #isOpen(run: Run): boolean {
    return this.#tested - run.lastAt <= this.#gap;
  }

  #keepStrongest(): void {
    this.#runs.sort((a, b) => b.alarms - a.alarms || b.peak - a.peak);
    this.#runs = this.#runs.filter((run, place) => place < MOST_EPISODES || this.#isOpen(run));
  }

  /** Those beyond chance first, and among them the longest. */
  list(): Episode[] {
    this.#keepStrongest();
    return this.#runs.map(({ label, fromS, toS, peakS, alarms, biasSum, rivals, leastP }) => {
      // Two bounds on the chance of such a run anywhere in the log, which share the risk.
      const chance = this.#tested * Math.min(leastP, this.#alpha * (this.#gap * this.#alpha) ** (alarms - 1));
      return {
        label,
        fromS,
        toS,
        peakS,
        alarms,
        bias: label === null ? null : biasSum / alarms,
        rivals: [...rivals].filter(([, count]) => 2 * count >= alarms).sort((a, b) => b[1] - a[1]).map(([other]) =>
          other
        ),
        beyondChance: chance < FALSE_ALARM / 2,
      };
    }).sort((a, b) => Number(b.beyondChance) - Number(a.beyondChance));
  }
}
