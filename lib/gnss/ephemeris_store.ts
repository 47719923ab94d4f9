import type { Ephemeris } from "./ephemeris.ts";
import { type GpsTime, secondsBetween } from "../earth/time.ts";

/** Why a satellite cannot be used at some instant. */
export type EphemerisProblem = "no ephemeris" | "stale ephemeris" | "unhealthy";

/** A receiver's stamps can be a little off the instant at which a fit interval ends. */
const SLACK_S = 1;

/** Chooses, for a satellite and an instant, the ephemeris whose reference time is nearest. */
export class EphemerisStore {
  readonly #bySatellite = new Map<string, { list: Ephemeris[]; cursor: number }>();

  constructor(ephemerides: readonly Ephemeris[]) {
    for (const ephemeris of ephemerides.toSorted((a, b) => secondsBetween(b.toe, a.toe))) {
      const { satellite, toe, health } = ephemeris;
      if (!this.#bySatellite.has(satellite)) this.#bySatellite.set(satellite, { list: [], cursor: 0 });
      const { list } = this.#bySatellite.get(satellite)!, last = list.at(-1);
      // Merged files repeat records. Of two for one instant the later holds, but a health warning is never dropped.
      if (!last || secondsBetween(last.toe, toe) > 0) list.push(ephemeris);
      else if (health !== 0 || last.health === 0) list[list.length - 1] = ephemeris;
    }
  }

  /** Quickest when asked in time order. */
  choose(satellite: string, time: GpsTime): Ephemeris | EphemerisProblem {
    const entry = this.#bySatellite.get(satellite);
    if (!entry) return "no ephemeris";
    const { list } = entry;
    let at = entry.cursor;
    while (at > 0 && ageS(list[at - 1], time) < ageS(list[at], time)) at--;
    while (at + 1 < list.length && ageS(list[at + 1], time) <= ageS(list[at], time)) at++;
    const nearest = list[entry.cursor = at];
    if (ageS(nearest, time) > nearest.fitIntervalS / 2 + SLACK_S) return "stale ephemeris";
    return nearest.health === 0 ? nearest : "unhealthy";
  }
}

function ageS({ toe }: Ephemeris, time: GpsTime): number {
  return Math.abs(secondsBetween(toe, time));
}
