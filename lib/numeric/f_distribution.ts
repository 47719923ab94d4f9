// The F distribution, for tests whose variance is estimated from the data. It comes from jStat's beta distribution, and
// agrees with SciPy to six digits. It is apart from distributions.ts because jStat takes 60 ms to load, and most commands
// need only χ².
import jStat from "jstat";
import { InputError } from "../check/errors.ts";
import { increasingRoot } from "./roots.ts";

/** P(F > x). */
export function fTail(x: number, numeratorDof: number, denominatorDof: number): number {
  if (![numeratorDof, denominatorDof].every((dof) => dof > 0 && dof < Infinity)) {
    throw new InputError("degrees of freedom must be positive and finite");
  }
  if (x <= 0) return 1;
  // The lower tail of the mirrored beta variable keeps its digits where 1 − cdf would be 0.
  return jStat.beta.cdf(denominatorDof / (denominatorDof + numeratorDof * x), denominatorDof / 2, numeratorDof / 2);
}

/** The value that F exceeds with the given probability. jStat's own inverse stops too early in far tails. */
export function fCritical(probability: number, numeratorDof: number, denominatorDof: number): number {
  return increasingRoot((x) => probability - fTail(x, numeratorDof, denominatorDof));
}
