// One epoch's measurements, set against a place: the origin from which every position of that epoch is counted.
import { enuAxes, toGeodetic } from "../earth/wgs84.ts";
import type { Range } from "../integrity/range_normals.ts";
import type { Ranges } from "../integrity/relinearisation.ts";
import { add, dot, rotate, rotateBack, subtract, type Vector3 } from "../numeric/vector3.ts";
import { type Reception, sight, type Sighting } from "./corrections.ts";

/** Everything above the mask. */
export interface Sky extends Ranges<Sighting> {
  readonly originM: Vector3;
  about(offsetM: Vector3): Sky;
}

/** The earth-fixed position that lies east, north and up from `originM`. */
export function offsetFrom(originM: Vector3, offsetM: Vector3): Vector3 {
  return add(originM, rotateBack(enuAxes(toGeodetic(originM)), offsetM));
}

/** East, north and up from `originM` to an earth-fixed position. */
export function offsetTo(originM: Vector3, positionM: Vector3): Vector3 {
  return rotate(enuAxes(toGeodetic(originM)), subtract(positionM, originM));
}

/** A range against a position that lies `offset` from the one that it was set against, or a rate against a velocity. */
export function shifted<Shifted extends Range>(range: Shifted, offset: Vector3): Shifted {
  return { ...range, misclosure: range.misclosure + dot(range.towards, offset) };
}

/** The same satellites with the same noise, corrected for another place, and still counted from the origin. */
function sightingsAbout(reception: Reception, { originM, codes }: Sky, offsetM: Vector3): Sighting[] {
  const placeM = offsetFrom(originM, offsetM);
  const [originAxes, placeAxes] = [originM, placeM].map((positionM) => enuAxes(toGeodetic(positionM)));
  const there = sight({ ...reception, model: { ...reception.model, maskDeg: -90 } }, placeM);
  return codes.map((code) => {
    const seen = there.find(({ label }) => label === code.label) ?? code;
    const towards = rotate(originAxes, rotateBack(placeAxes, seen.towards));
    const rate = code.rate && { ...code.rate, towards, misclosure: seen.rate!.misclosure };
    return { ...code, towards, misclosure: seen.misclosure - dot(towards, offsetM), rate };
  });
}

export function skyFrom(reception: Reception, originM: Vector3, codes: Sighting[] = sight(reception, originM)): Sky {
  const sky: Sky = {
    originM,
    codes,
    about: (offsetM) => skyFrom(reception, originM, sightingsAbout(reception, sky, offsetM)),
  };
  return sky;
}
