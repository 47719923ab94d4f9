import { type GpsTime, secondsBetween } from "../../earth/time.ts";
import type { RawEpoch, RawObservation } from "../../gnss/measurements.ts";
import { systemOf } from "../../gnss/systems.ts";

/** How many epochs are held back, so that one that comes late can still take its place. */
const WINDOW = 100;

/** What became of an epoch. */
export type Placement = "in order" | "moved" | "joined" | "repeated" | "too late";

/** An epoch in two lists. Thousands of small objects that wait here would keep the garbage collector busy. */
interface Packed {
  readonly time: GpsTime;
  readonly clockJumped: boolean | undefined;
  readonly satellites: readonly string[];
  /** Pseudorange, Doppler and strength of each satellite; NaN where there is none. */
  readonly values: readonly number[];
}

function pack({ time, clockJumped, observations }: RawEpoch): Packed {
  const values = new Array<number>(3 * observations.length);
  const satellites = observations.map(({ satellite, pseudorangeM, dopplerHz = NaN, cn0DbHz = NaN }, i) => {
    values[3 * i] = pseudorangeM, values[3 * i + 1] = dopplerHz, values[3 * i + 2] = cn0DbHz;
    return satellite;
  });
  return { time, clockJumped, satellites, values };
}

function present(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value;
}

function unpack({ time, clockJumped, satellites, values }: Packed): RawEpoch {
  const observations = satellites.map((satellite, i): RawObservation => ({
    satellite,
    pseudorangeM: values[3 * i],
    dopplerHz: present(values[3 * i + 1]),
    cn0DbHz: present(values[3 * i + 2]),
  }));
  return clockJumped ? { time, observations, clockJumped } : { time, observations };
}

/** Lets epochs out in strictly increasing time. One with a wild future date waits here and holds up no other. */
export class EpochQueue {
  readonly #held: Packed[] = [];
  readonly #released: Packed[] = [];
  #lastReleased: GpsTime | undefined;

  add(epoch: RawEpoch): Placement {
    const held = this.#held;
    if (this.#lastReleased && secondsBetween(this.#lastReleased, epoch.time) <= 0) return "too late";
    let at = held.length;
    while (at > 0 && secondsBetween(held[at - 1].time, epoch.time) < 0) at--;
    if (at > 0 && secondsBetween(held[at - 1].time, epoch.time) === 0) {
      // Some converters write each satellite system as a record of its own.
      const first = unpack(held[at - 1]), systems = new Set(held[at - 1].satellites.map(systemOf));
      const added = epoch.observations.filter(({ satellite }) => !systems.has(systemOf(satellite)));
      held[at - 1] = pack({ ...first, observations: [...first.observations, ...added] });
      return added.length === epoch.observations.length ? "joined" : "repeated";
    }
    const inOrder = at === held.length;
    held.splice(at, 0, pack(epoch));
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
    return this.#released.splice(0).map(unpack);
  }
}
