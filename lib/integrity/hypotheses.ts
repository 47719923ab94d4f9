// Protection levels that trust no decision. Each hypothesis is a set of elements that may be wrong in any way, with a
// position that does not rest on them. The true one stands, and its position is within its bound, except with the
// stated risk. So the farthest reach of the hypotheses that stand bounds the error of any position at all.
import { chiSquareCritical, normalCritical } from "../numeric/distributions.ts";
import { increasingRoot } from "../numeric/roots.ts";

/** Bounds on the position error at one epoch. */
export interface ProtectionLevels {
  readonly horizontalM: number;
  readonly verticalM: number;
}

/** A position in metres from a common origin, with its variances. They are infinite if it is not determined. */
export interface Position {
  east: number;
  north: number;
  up: number;
  eastEast: number;
  eastNorth: number;
  northNorth: number;
  upUp: number;
}

/** What is left when some elements are taken to be faulty. */
export interface Hypothesis extends Position {
  /** How many faults it assumes. */
  faults: number;
  /** The χ² of the other elements. */
  statistic: number;
  dof: number;
}

/** Levels, and how many faults they allow for. */
export interface CoveredLevels extends ProtectionLevels {
  readonly faultsCovered: number;
}

const SHAPES = 16;
const ANGLES = 64;

/** P(x² + ratio y² > k²) for standard normal x and y, as an integral over their direction. */
function beyondRadius(k: number, ratio: number): number {
  let sum = 0;
  for (let i = 0; i < ANGLES; i++) {
    sum += Math.exp(-k * k / (2 * (1 - (1 - ratio) * Math.sin(Math.PI / 2 * (i + 0.5) / ANGLES) ** 2)));
  }
  return sum / ANGLES;
}

/** An integrity risk. Half is spent on refuting the true hypothesis, and half on its position being beyond its bound. */
export class IntegrityRisk {
  readonly #half: number;
  readonly #critical: number[];
  /** The radius in major axes, for ever rounder error ellipses. */
  readonly #radii: number[];
  readonly #vertical: number;
  #sharedHorizontal = 0;
  #sharedVertical = 0;

  constructor(risk: number | IntegrityRisk) {
    const isNew = typeof risk === "number";
    this.#half = isNew ? risk / 2 : risk.#half;
    this.#critical = isNew ? [Infinity] : risk.#critical;
    this.#radii = isNew ? [] : risk.#radii;
    this.#vertical = isNew ? normalCritical(this.#half / 2) : risk.#vertical;
  }

  /** The same risk, with bounds that also hold an error of these σ that every hypothesis shares. */
  withShared(horizontalM: number, verticalM: number): IntegrityRisk {
    const wider = new IntegrityRisk(this);
    wider.#sharedHorizontal = horizontalM * horizontalM, wider.#sharedVertical = verticalM * verticalM;
    return wider;
  }

  stands(statistic: number, dof: number): boolean {
    return statistic <= (this.#critical[dof] ??= chiSquareCritical(this.#half, dof));
  }

  /** The radius of a circle about the position that holds the true one. */
  horizontalM({ eastEast, eastNorth, northNorth }: Position): number {
    const mean = (eastEast + northNorth) / 2 + this.#sharedHorizontal, half = (eastEast - northNorth) / 2;
    const major = mean + Math.sqrt(half * half + eastNorth * eastNorth);
    if (!(major > 0 && major < Infinity)) return mean === 0 ? 0 : Infinity;
    const shape = Math.max(0, Math.ceil(SHAPES * (2 * mean - major) / major));
    return (this.#radii[shape] ?? this.#radius(shape)) * Math.sqrt(major);
  }

  #radius(shape: number): number {
    return this.#radii[shape] = increasingRoot((k) => this.#half - beyondRadius(k, shape / SHAPES), this.#vertical);
  }

  verticalM({ upUp }: Position): number {
    return this.#vertical * Math.sqrt(upUp + this.#sharedVertical);
  }
}

/**
 * The levels of the position `reportedM`: east, north and up from the hypotheses' origin. They cover `maxFaults`, or
 * fewer if a standing hypothesis of that size has no position, or a bound more than `maxWidening` times that of one
 * fault fewer. Null if not even one fault is covered, or if no hypothesis stands. On an earth of a finite `radiusM`,
 * "up" at a far hypothesis is not "up" at the origin, and the levels allow for that.
 */
export function protectionLevels(
  hypotheses: readonly Hypothesis[],
  reportedM: ArrayLike<number>,
  risk: IntegrityRisk,
  maxFaults: number,
  maxWidening: number = Infinity,
  radiusM: number = Infinity,
): CoveredLevels | null {
  // For each number of faults, the largest over the hypotheses that stand. Negative while there is none.
  const [horizontals, verticals, bounds] = [0, 1, 2].map(() => new Float64Array(maxFaults + 1).fill(-1));
  const reportedEast = reportedM[0], reportedNorth = reportedM[1], reportedUp = reportedM[2];
  for (let i = 0; i < hypotheses.length; i++) {
    const hypothesis = hypotheses[i], size = hypothesis.faults;
    if (size > maxFaults || !risk.stands(hypothesis.statistic, hypothesis.dof)) continue;
    const boundM = risk.horizontalM(hypothesis);
    const east = hypothesis.east - reportedEast;
    const north = hypothesis.north - reportedNorth;
    const acrossM = Math.sqrt(east * east + north * north);
    const upM = Math.abs(hypothesis.up - reportedUp);
    const tiltRad = (Math.abs(hypothesis.east) + Math.abs(hypothesis.north)) / radiusM;
    bounds[size] = Math.max(bounds[size], boundM);
    horizontals[size] = Math.max(horizontals[size], acrossM + tiltRad * upM + boundM);
    verticals[size] = Math.max(verticals[size], upM + tiltRad * acrossM + risk.verticalM(hypothesis));
  }
  let horizontalM = horizontals[0], verticalM = verticals[0], faultsCovered = 0;
  for (let size = 1; size <= maxFaults && verticals[size] < Infinity; size++) {
    if (size > 1 && bounds[size - 1] > 0 && bounds[size] > maxWidening * bounds[size - 1]) break;
    horizontalM = Math.max(horizontalM, horizontals[size]), verticalM = Math.max(verticalM, verticals[size]);
    faultsCovered = size;
  }
  const exist = faultsCovered > 0 && horizontalM >= 0 && verticalM < Infinity;
  return exist ? { horizontalM, verticalM, faultsCovered } : null;
}

/** A position of which nothing is known. */
export const UNDETERMINED: Readonly<Position> = {
  ...{ east: 0, north: 0, up: 0 },
  ...{ eastEast: Infinity, eastNorth: 0, northNorth: Infinity, upUp: Infinity },
};
