// Over a whole series: how large a fault in each element must be to be found, and to be told from the others.
import { InputError } from "../check/errors.ts";
import type { Label } from "../dia/model.ts";
import { median } from "../numeric/quantile.ts";
import type { SeriesEpoch } from "./epoch.ts";
import type { History, SampledEpoch } from "./sample.ts";

const MOST_LABELS = 10_000;

/** Over the epochs in which the element is testable. The median of a long log is that of a sample. */
export interface Range {
  readonly median: number | null;
  readonly worst: number;
  readonly worstS: number;
}

export interface ElementReliability {
  readonly label: Label;
  readonly isState: boolean;
  /** How many epochs hold it, and in how many of those it is untestable. */
  readonly epochs: number;
  readonly untestable: number;
  /** In how many it is untestable although its fault moves the chosen states, by any amount. */
  readonly unbounded: number;
  /** Null if it is never testable. */
  readonly mdb: Range | null;
  readonly unseenError: Range | null;
}

/** An element and the one that is most often the closest to it, with medians over the epochs in which it is. */
export interface ClosePair {
  readonly label: Label;
  readonly rival: Label;
  /** Of the epochs in which `label` is testable. */
  readonly share: number;
  /** |ρ| of the two w-tests. */
  readonly correlation: number;
  readonly mdb: number;
  /** The size from which a fault in `label` is told from one in `rival`, in the unit of `label`. */
  readonly separableBias: number;
}

/** Elements that have one test between them, so that no size of fault tells them apart. */
export interface InseparableGroup {
  readonly labels: readonly Label[];
  /** Of the tested epochs. */
  readonly share: number;
}

interface Tally {
  readonly isState: boolean;
  epochs: number;
  untestable: number;
  unbounded: number;
  readonly mdb: { worst: number; worstS: number };
  readonly unseenError: { worst: number; worstS: number };
}

/** The counts and the worst cases, which a sample would miss. */
export class ReliabilityTally {
  readonly #tallies = new Map<Label, Tally>();

  add({ elements, timeS }: SeriesEpoch): void {
    for (const { label, isState, mdb, unseenError } of elements) {
      const tally = this.#tallies.get(label) ?? this.#start(label, isState);
      tally.epochs++;
      if (mdb === null) {
        tally.untestable++;
        if (unseenError > 0) tally.unbounded++;
        continue;
      }
      if (mdb > tally.mdb.worst) Object.assign(tally.mdb, { worst: mdb, worstS: timeS });
      if (unseenError > tally.unseenError.worst) {
        Object.assign(tally.unseenError, { worst: unseenError, worstS: timeS });
      }
    }
  }

  #start(label: Label, isState: boolean): Tally {
    if (this.#tallies.size === MOST_LABELS) {
      throw new InputError(`the log has over ${MOST_LABELS} different labels; name each sensor, not each measurement`);
    }
    const none = () => ({ worst: -1, worstS: NaN });
    const tally = { isState, epochs: 0, untestable: 0, unbounded: 0, mdb: none(), unseenError: none() };
    this.#tallies.set(label, tally);
    return tally;
  }

  /** The measurements in the order in which they first appear, then the states. */
  list(histories: ReadonlyMap<Label, History>): ElementReliability[] {
    return Array.from(this.#tallies, ([label, tally]) => {
      const tests = histories.get(label)?.tests;
      const range = (key: "mdb" | "unseenError"): Range | null =>
        tally.untestable === tally.epochs
          ? null
          : { median: tests ? median(tests.map((test) => test[key])) : null, ...tally[key] };
      return { label, ...tally, mdb: range("mdb"), unseenError: range("unseenError") };
    }).sort((a, b) => Number(a.isState) - Number(b.isState));
  }
}

/** One pair for each element that has a rival, the closest first. */
export function closePairs(histories: ReadonlyMap<Label, History>): ClosePair[] {
  return [...histories].flatMap(([label, { tests }]) => {
    const byRival = Map.groupBy(tests.filter(({ closest }) => closest), ({ closest }) => closest!.label);
    const [commonest] = [...byRival].sort((a, b) => b[1].length - a[1].length);
    if (!commonest) return [];
    const [rival, epochs] = commonest;
    return [{
      label,
      rival,
      share: epochs.length / tests.length,
      correlation: median(epochs.map(({ closest }) => Math.abs(closest!.correlation))),
      mdb: median(epochs.map(({ mdb }) => mdb)),
      separableBias: median(epochs.map(({ closest }) => closest!.separableBias)),
    }];
  }).sort((a, b) => b.correlation - a.correlation);
}

/** The commonest first. */
export function inseparableGroups(epochs: readonly SampledEpoch[]): InseparableGroup[] {
  const groups = epochs.flatMap(({ elements }) =>
    [...Map.groupBy(elements.filter(({ sameTestAs }) => sameTestAs !== null), ({ sameTestAs }) => sameTestAs).values()]
      .map((group) => group.map(({ label }) => label))
  );
  return [...Map.groupBy(groups, (labels) => JSON.stringify(labels.toSorted())).values()]
    .map((alike) => ({ labels: alike[0], share: alike.length / epochs.length })).sort((a, b) => b.share - a.share);
}
