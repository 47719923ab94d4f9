// Streets between tall buildings, and the paths by which a signal reaches an antenna in them. Buildings are vertical
// mirrors, and a satellite is so far away that its rays are parallel. Coordinates are east, north and up from the origin.
import * as v from "valibot";
import { between, fields } from "../check/schema.ts";
import { Random } from "../numeric/random.ts";
import { add, dot, RADIANS_PER_DEGREE, scale, subtract, type Vector3 } from "../numeric/vector3.ts";

/** A straight street with a row of buildings on each side. */
export interface Street {
  /** Where its centre line begins, from the scenario's origin. By default at the origin. */
  readonly eastM?: number;
  readonly northM?: number;
  /** The direction in which it runs from there. */
  readonly azimuthDeg: number;
  readonly lengthM: number;
  /** From wall to wall. */
  readonly widthM: number;
  /** The mean height of its buildings above the origin. */
  readonly heightM: number;
  /** Each building's height differs from the mean by up to this share of it. By default 0.5. */
  readonly heightSpread?: number;
}

export const streetSchema: v.GenericSchema<Street> = fields({
  eastM: v.optional(between(-50_000, 50_000)),
  northM: v.optional(between(-50_000, 50_000)),
  azimuthDeg: between(-360, 360),
  lengthM: between(1, 50_000),
  widthM: between(2, 1000),
  heightM: between(0, 1000),
  heightSpread: v.optional(between(0, 1)),
});

const BUILDING_LENGTH_M = 40;
/** What a reflection costs, from glass to rough concrete. */
const LEAST_LOSS_DB = 4, MOST_LOSS_DB = 16;

/** One side of a street. */
export interface Wall {
  readonly startM: Vector3;
  /** Level unit vectors, along the wall and out of it into the street. */
  readonly along: Vector3;
  readonly normal: Vector3;
  readonly lengthM: number;
  readonly buildings: readonly { readonly heightM: number; readonly lossDb: number }[];
}

/** The buildings do not depend on the scenario's seed, so that runs with other noise pass through the same city. */
export function wallsOf(streets: readonly Street[]): Wall[] {
  return streets.flatMap(({ eastM = 0, northM = 0, azimuthDeg, lengthM, widthM, heightM, heightSpread = 0.5 }, i) => {
    const sin = Math.sin(azimuthDeg * RADIANS_PER_DEGREE), cos = Math.cos(azimuthDeg * RADIANS_PER_DEGREE);
    return [1, -1].map((side): Wall => {
      const normal: Vector3 = [side * cos, -side * sin, 0], random = new Random(i, `buildings ${side}`);
      const buildings = Array.from({ length: Math.ceil(lengthM / BUILDING_LENGTH_M) }, () => ({
        heightM: heightM * (1 + heightSpread * (2 * random.uniform() - 1)),
        lossDb: LEAST_LOSS_DB + (MOST_LOSS_DB - LEAST_LOSS_DB) * random.uniform(),
      }));
      const startM = add([eastM, northM, 0], scale(normal, -widthM / 2));
      return { startM, along: [sin, cos, 0], normal, lengthM, buildings };
    });
  });
}

/** One way from a satellite to the antenna. */
export interface Path {
  /** How much longer it is than the straight line. */
  readonly delayM: number;
  /** Zero for the straight line. */
  readonly lossDb: number;
  /** The unit vector from the antenna towards where the signal seems to come from. */
  readonly arrival: Vector3;
}

/** The first building on the ray from `fromM` along the unit vector `direction`, other than those of `leaving`. */
function firstHit(
  walls: readonly Wall[],
  fromM: Vector3,
  direction: Vector3,
  leaving?: Wall,
): { wall: Wall; distanceM: number; lossDb: number } | undefined {
  let hit: ReturnType<typeof firstHit>;
  for (const wall of walls) {
    const { startM, normal, along } = wall, east = fromM[0] - startM[0], north = fromM[1] - startM[1];
    const distanceM = -(east * normal[0] + north * normal[1]) / dot(direction, normal);
    if (wall === leaving || !(distanceM > 0 && distanceM < (hit?.distanceM ?? Infinity))) continue;
    const alongM = east * along[0] + north * along[1] + distanceM * dot(direction, along);
    if (!(alongM >= 0 && alongM < wall.lengthM)) continue;
    const { heightM, lossDb } = wall.buildings[Math.floor(alongM / BUILDING_LENGTH_M)];
    if (fromM[2] + distanceM * direction[2] < heightM) hit = { wall, distanceM, lossDb };
  }
  return hit;
}

function mirrored(direction: Vector3, { normal }: Wall): Vector3 {
  return subtract(direction, scale(normal, 2 * dot(direction, normal)));
}

/** Follows a ray backwards from the antenna. It is a path if it meets exactly `mirrors`, in turn, and then the sky. */
function trace(
  walls: readonly Wall[],
  antennaM: Vector3,
  towards: Vector3,
  mirrors: readonly Wall[],
): Path | undefined {
  const arrival = mirrors.reduceRight(mirrored, towards);
  let atM = antennaM, direction = arrival, delayM = 0, lossDb = 0, last: Wall | undefined;
  for (const mirror of mirrors) {
    const hit = firstHit(walls, atM, direction, last);
    if (hit?.wall !== mirror || dot(direction, mirror.normal) > 0) return undefined;
    // Only the part of a leg that does not bring the ray nearer to the satellite is a detour.
    delayM += hit.distanceM * (1 - dot(direction, towards));
    lossDb += hit.lossDb;
    atM = add(atM, scale(direction, hit.distanceM)), direction = mirrored(direction, mirror), last = mirror;
  }
  return firstHit(walls, atM, direction, last) ? undefined : { delayM, lossDb, arrival };
}

/** A receiver does not lock on to a reflection that comes about one chip of the code late. */
const LONGEST_DELAY_M = 300;

/** The paths with up to two reflections from a satellite in the direction `towards`, the strongest first. */
export function pathsTo(walls: readonly Wall[], antennaM: Vector3, towards: Vector3): Path[] {
  const ways: Wall[][] = [[]];
  for (const first of walls) {
    if (dot(towards, first.normal) <= 0) continue;
    ways.push([first]);
    const onward = mirrored(towards, first);
    for (const second of walls) if (dot(onward, second.normal) > 0) ways.push([second, first]);
  }
  return ways.flatMap((mirrors) => trace(walls, antennaM, towards, mirrors) ?? [])
    .filter(({ delayM }) => delayM < LONGEST_DELAY_M).sort((a, b) => a.lossDb - b.lossDb);
}
