// The beta, F and Student t distributions, from jStat, for tests whose variance is estimated from the data. They agree
// with SciPy to six digits. They are apart from distributions.ts because jStat takes 60 ms to load, and most commands
// need only χ².
import jStat from "jstat";
import { InputError } from "../check/errors.ts";
import { increasingRoot } from "./roots.ts";

function checkShapes(...shapes: number[]): void {
  if (!shapes.every((shape) => shape > 0 && shape < Infinity)) {
    throw new InputError("degrees of freedom and shape parameters must be positive and finite");
  }
}

/** P(B > x) for a beta variable B with shapes `a` and `b`. */
export function betaTail(x: number, a: number, b: number): number {
  checkShapes(a, b);
  // The lower tail of 1 − B keeps its digits where 1 − cdf would be 0.
  return jStat.beta.cdf(1 - x, b, a);
}

/** P(F > x). */
export function fTail(x: number, numeratorDof: number, denominatorDof: number): number {
  checkShapes(numeratorDof, denominatorDof);
  if (x <= 0) return 1;
  return jStat.beta.cdf(denominatorDof / (denominatorDof + numeratorDof * x), denominatorDof / 2, numeratorDof / 2);
}

/** P(t > x), one-sided. It goes through t² = F(1, dof), since jStat's own t is 0 in far tails. */
export function studentTail(x: number, dof: number): number {
  const beyond = fTail(x * x, 1, dof) / 2;
  return x < 0 ? 1 - beyond : beyond;
}

/** The value that F exceeds with the given probability. jStat's own inverse stops too early in far tails. */
export function fCritical(probability: number, numeratorDof: number, denominatorDof: number): number {
  return increasingRoot((x) => probability - fTail(x, numeratorDof, denominatorDof));
}

/** The value that a beta variable exceeds with the given probability. */
export function betaCritical(probability: number, a: number, b: number): number {
  return 1 / (1 + b / (a * fCritical(probability, 2 * a, 2 * b)));
}

/** The value that t exceeds with the given probability: give α / 2 for a two-sided test. */
export function studentCritical(probability: number, dof: number): number {
  if (probability === 0.5) return 0;
  return probability > 0.5 ? -studentCritical(1 - probability, dof) : Math.sqrt(fCritical(2 * probability, 1, dof));
}
