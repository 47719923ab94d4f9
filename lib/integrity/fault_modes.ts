// Which combinations of independent faults are likely enough that ARAIM must monitor them.
import { InputError } from "../check/errors.ts";

/** Something that may go wrong: the measurements that it spoils, in rising order, and its probability. */
export interface FaultEvent {
  readonly indices: readonly number[];
  readonly prior: number;
}

const MOST_MODES = 100_000;

/** The probabilities that exactly 0, 1, 2, … of the events happen. */
function countProbabilities(events: readonly FaultEvent[]): number[] {
  return events.reduce(
    (exactly, { prior }) => [...exactly, 0].map((p, count) => p * (1 - prior) + (exactly[count - 1] ?? 0) * prior),
    [1],
  );
}

/**
 * Every combination of up to N events, with N the smallest number for which more than N at once have a probability of
 * at most `threshold`. That probability is `unlisted`. Combinations that spoil the same measurements are one mode.
 */
export function faultModes(all: readonly FaultEvent[], threshold: number): { modes: FaultEvent[]; unlisted: number } {
  const events = all.filter(({ prior }) => prior > 0), exactly = countProbabilities(events);
  const moreThan = (count: number): number => exactly.slice(count + 1).reduce((sum, p) => sum + p, 0);
  const most = exactly.findIndex((_, count) => moreThan(count) <= threshold);

  const modes = new Map<string, FaultEvent>();
  let combinations = [{ indices: [] as number[], prior: 1, next: 0 }];
  for (let size = 1; size <= most; size++) {
    if (combinations.length * (events.length - size + 1) / size > MOST_MODES) {
      throw new InputError(
        `at these priors ${most} faults at once must be monitored, which makes over ${
          MOST_MODES.toLocaleString("en")
        } ` +
          "fault modes; lower the priors, or allow a larger risk",
      );
    }
    combinations = combinations.flatMap(({ indices, prior, next }) =>
      events.slice(next).map((event, i) => ({
        indices: [...new Set([...indices, ...event.indices])].sort((a, b) => a - b),
        // That the other events do not happen is left out, which errs on the safe side.
        prior: prior * event.prior,
        next: next + i + 1,
      }))
    );
    for (const { indices, prior } of combinations) {
      modes.set(String(indices), { indices, prior: prior + (modes.get(String(indices))?.prior ?? 0) });
    }
  }
  return { modes: [...modes.values()], unlisted: moreThan(most) };
}
