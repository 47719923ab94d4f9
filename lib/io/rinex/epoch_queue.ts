import type { RawEpoch } from "../../gnss/measurements.ts";
import { systemOf } from "../../gnss/systems.ts";
import { type GpsTime, secondsBetween } from "../../earth/time.ts";

/** How many epochs are held back, so that one that comes late can still take its place. */
const WINDOW = 100;

/** What became of an epoch. */
export type Placement = "in order" | "moved" | "joined" | "repeated" | "too late";

/** Lets epochs out in strictly increasing time. One with a wild future date waits here and holds up no other. */
export class EpochQueue {
  readonly #held: RawEpoch[] = [];
  #released: RawEpoch[] = [];
  #lastReleased: GpsTime | undefined;

  add(epoch: RawEpoch): Placement {
    const held = this.#held;
    if (this.#lastReleased && secondsBetween(this.#lastReleased, epoch.time) <= 0) return "too late";
    let at = held.length;
    while (at > 0 && secondsBetween(held[at - 1].time, epoch.time) < 0) at--;
    if (at > 0 && secondsBetween(held[at - 1].time, epoch.time) === 0) {
      // Some converters write each satellite system as a record of its own.
      const { observations } = held[at - 1], systems = new Set(observations.map((o) => systemOf(o.satellite)));
      const added = epoch.observations.filter(({ satellite }) => !systems.has(systemOf(satellite)));
      held[at - 1] = { ...held[at - 1], observations: [...observations, ...added] };
      return added.length === epoch.observations.length ? "joined" : "repeated";
    }
    const inOrder = at === held.length;
    if (inOrder) held.push(epoch);
    else held.splice(at, 0, epoch);
    if (held.length > WINDOW) {
      this.#lastReleased = held[0].time;
      this.#released.push(held.shift()!);
    }
    return inOrder ? "in order" : "moved";
  }

  /** Releases the epochs held back, at the end of the file. */
  flush(): void {
    this.#released.push(...this.#held.splice(0));
  }

  /** The epochs released since the last call. */
  take(): RawEpoch[] {
    const epochs = this.#released;
    this.#released = [];
    return epochs;
  }
}
