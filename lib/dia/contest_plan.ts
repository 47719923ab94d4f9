// The arithmetic that gives every contender's T from one draw of the noise. With z(j | P) the w-test of element j once
// the elements P are left out, T(P, j) = T(P) + z(j | P)², and z(j | P, p) = a z(j | P) + b z(p | P). So one more set
// costs three products, however large the model or the set is.
import { innerProduct, magnitude, type Matrix, multiplyVector, row } from "../numeric/matrix.ts";
import { type Contest, independentMembers } from "./contenders.ts";
import { Subspace } from "./subspace.ts";
import type { TestSpace } from "./test_space.ts";

/** z = a × slot `first` + b × slot `second`. */
interface Blend {
  readonly a: number;
  readonly first: number;
  readonly b: number;
  readonly second: number;
}

export interface Step extends Blend {
  /**
   * `blend` puts z in the slot `target`. `accumulate` puts the slot `base` plus z² there. `compete` takes that sum as
   * the T of the contender `target`.
   */
  readonly kind: "blend" | "accumulate" | "compete";
  readonly base: number;
  readonly target: number;
}

export interface Plan {
  /** Orthonormal rows along which the noise is drawn. They span only what the tests see, and make many weights 0. */
  readonly axes: Matrix;
  /** Each element's w: the slot for it, and its weights on the leading axes. */
  readonly inputs: readonly { readonly slot: number; readonly weights: Float64Array }[];
  readonly steps: readonly Step[];
  readonly slotCount: number;
  readonly contenderCount: number;
}

/** The slot that always holds 0. */
export const ZERO = 0;

export function planContest(space: TestSpace, { dof, contenders }: Contest): Plan {
  const steps: Step[] = [];
  let slotCount = ZERO + 1;
  /** Level d holds T of the first d `members`, and each z given those, with the unit vector that it projects onto. */
  const levels = Array.from({ length: dof }, (_, depth) => ({
    statistic: depth === 0 ? ZERO : slotCount++,
    slots: new Map<number, number>(),
    directions: new Map<number, Float64Array>(),
  }));
  let members: readonly number[] = [];

  function addStep(kind: Step["kind"], depth: number, index: number, target: number): Float64Array {
    const base = levels[depth].statistic;
    const own = stored(Math.max(0, depth - 1), index);
    if (depth === 0) {
      steps.push({ kind, a: 1, first: own.slot, b: 0, second: ZERO, base, target });
      return own.direction;
    }
    const pivot = stored(depth - 1, members[depth - 1]);
    const cosine = innerProduct(own.direction, pivot.direction);
    const rest = own.direction.map((value, k) => value - cosine * pivot.direction[k]);
    const a = 1 / magnitude(rest);
    steps.push({ kind, a, first: own.slot, b: -a * cosine, second: pivot.slot, base, target });
    return rest.map((value) => a * value);
  }

  function stored(depth: number, index: number): { slot: number; direction: Float64Array } {
    const { slots, directions } = levels[depth];
    if (!slots.has(index)) slots.set(index, slotCount++);
    const slot = slots.get(index)!;
    if (!directions.has(index)) {
      directions.set(index, depth === 0 ? row(space.directions, index) : addStep("blend", depth, index, slot));
    }
    return { slot, direction: directions.get(index)! };
  }

  contenders.forEach(([set], contender) => {
    const previous = members;
    members = set.length === dof ? set : independentMembers(space, set);
    for (let depth = members.findIndex((index, i) => index !== previous[i]); depth < dof - 1; depth++) {
      levels[depth + 1].directions.clear();
      addStep("accumulate", depth, members[depth], levels[depth + 1].statistic);
    }
    addStep("compete", dof - 1, members[dof - 1], contender);
  });

  const elements = [...levels[0]?.slots ?? []];
  const span = new Subspace(space, elements.length);
  const inputs = elements.map(([index, slot]) => {
    span.push(index);
    return { slot, weights: multiplyVector(span.basis, row(space.directions, index)) };
  });
  return { axes: span.basis, inputs, steps, slotCount, contenderCount: contenders.length };
}
