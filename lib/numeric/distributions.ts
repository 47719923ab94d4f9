// χ² and the normal quantile, to 12 digits in any tail. These are our own because jStat has no non-central χ², and its
// tails have only four digits at a probability of 1e-12 and none beyond 1e-16. F is in f_distribution.ts.
import { InputError } from "../check/errors.ts";
import { increasingRoot } from "./roots.ts";

const STIRLING_FROM = 20;

/** ln(xᵃ e⁻ˣ / Γ(a + 1)), arranged so that nothing large cancels when a is large. */
function logPoissonTerm(a: number, x: number): number {
  if (a < STIRLING_FROM) {
    let factorial = a % 1 === 0 ? 1 : Math.sqrt(Math.PI);
    for (let k = a; k > 0; k--) factorial *= k;
    return (a === 0 ? 0 : a * Math.log(x)) - x - Math.log(factorial);
  }
  const r = 1 / (a * a);
  const stirling = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / a;
  const logRatio = x > a / 2 ? Math.log1p((x - a) / a) : Math.log(x / a);
  return a * logRatio - (x - a) - Math.log(2 * Math.PI * a) / 2 - stirling;
}

/** The regularised upper incomplete gamma function Q(a, x), for a whole or half a (DLMF 8.7.1 and 8.9.2). */
function upperGamma(a: number, x: number): number {
  if (x <= 0) return 1;
  if (x === Infinity) return 0;
  const front = Math.exp(logPoissonTerm(a, x));
  if (x < a + 1) {
    let sum = 1;
    for (let k = 1, term = 1; term > sum * 1e-17; k++) sum += term *= x / (a + k);
    return 1 - front * sum;
  }
  let c = Infinity;
  let d = 1 / (x + 1 - a);
  let fraction = d;
  for (let k = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; k++) {
    const numerator = k * (a - k), denominator = x + 2 * k + 1 - a;
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    fraction *= change = c * d;
  }
  return a * front * fraction;
}

/** P(χ² > x), central unless a non-centrality `lambda` is given. */
export function chiSquareTail(x: number, dof: number, lambda: number = 0): number {
  if (typeof x !== "number" || !Number.isInteger(dof) || dof < 1 || !(lambda >= 0)) {
    throw new InputError(
      `χ² takes a value, whole degrees of freedom from 1 and a λ from 0, but was given ${x}, ${dof} and ${lambda}`,
    );
  }
  if (lambda === 0 || x <= 0 || x === Infinity) return upperGamma(dof / 2, x / 2);
  // The statistic is at least (√λ + z)² for a normal z, and z < −9 is rarer than round-off.
  if (Math.sqrt(lambda) - Math.sqrt(x) > 9) return 1;
  // A Poisson mixture of central tails. Both recurrences only add, so upwards is the stable direction.
  const mean = lambda / 2;
  let k = Math.max(0, Math.floor(mean - 10 * Math.sqrt(mean)));
  let tail = upperGamma(dof / 2 + k, x / 2);
  let sum = 0;
  for (;; k++) {
    const weight = Math.exp(logPoissonTerm(k, mean));
    sum += weight * tail;
    if (!(k <= mean || weight > sum * 1e-17)) return Math.min(sum, 1);
    tail += Math.exp(logPoissonTerm(dof / 2 + k, x / 2));
  }
}

/** The value that χ² exceeds with the given probability. */
export function chiSquareCritical(probability: number, dof: number, lambda: number = 0): number {
  return increasingRoot((x) => probability - chiSquareTail(x, dof, lambda), dof + lambda);
}

/** The non-centrality at which χ² exceeds `critical` with probability `power`. */
export function noncentralityForPower(critical: number, dof: number, power: number): number {
  return increasingRoot((lambda) => chiSquareTail(critical, dof, lambda) - power, critical);
}

/** The value that a standard normal variable exceeds with the given probability. */
export function normalCritical(probability: number): number {
  if (probability === 0.5) return 0;
  return probability > 0.5 ? -normalCritical(1 - probability) : Math.sqrt(chiSquareCritical(2 * probability, 1));
}
