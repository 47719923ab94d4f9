// A GLONASS message has no issue number, so a receiver can join the time of one message to the orbit of the next.
// Merged navigation files then hold one state under two times, and the wrong one is thousands of kilometres off.
import { secondsBetween } from "../earth/time.ts";
import { norm, subtract } from "../numeric/vector3.ts";
import { type Ephemeris, type GlonassEphemeris, isGlonass } from "./ephemeris.ts";
import { satelliteState } from "./orbit.ts";

/** An hour from its reference time, a sound issue is tens of metres off. */
const REACH_S = 3600, AGREEMENT_M = 1000;

function confirms(witness: GlonassEphemeris, { satellite, toe, positionM }: GlonassEphemeris): boolean {
  return witness.satellite === satellite && Math.abs(secondsBetween(witness.toe, toe)) <= REACH_S &&
    norm(subtract(satelliteState(witness, toe).positionM, positionM)) < AGREEMENT_M;
}

/** The ephemerides whose state is also given for another time, and which no other issue bears out. */
export function findMisdated(ephemerides: readonly Ephemeris[]): Set<Ephemeris> {
  const all = ephemerides.filter(isGlonass), misdated = new Set<Ephemeris>();
  for (const twins of Map.groupBy(all, ({ positionM }) => positionM[0] + positionM[1] * Math.PI).values()) {
    if (twins.every(({ toe }) => secondsBetween(twins[0].toe, toe) === 0)) continue;
    for (const twin of twins) {
      if (!all.some((other) => confirms(other, twin) && !twins.includes(other))) misdated.add(twin);
    }
  }
  return misdated;
}
