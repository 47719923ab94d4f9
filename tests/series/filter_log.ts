import { Random } from "../../lib/numeric/random.ts";

export interface Flaws {
  epochs?: number;
  seed?: number;
  /** The filter's R and Q over the true ones. */
  R?: number;
  Q?: number;
  /** The second sensor's true variance over that of the others. */
  noisy?: number;
  /** The correlation of each measurement's error with the one before. */
  lasting?: number;
  /** What is added to the second sensor. */
  fault?: (t: number) => number;
}

/** The log of a filter that tracks a random walk in the plane, by its projections on six directions. */
export function filterLog({ epochs = 400, seed = 1, R = 1, Q = 1, noisy = 1, lasting = 0, fault }: Flaws = {}) {
  const random = new Random(seed), walk = 0.3;
  const H = Array.from({ length: 6 }, (_, i) => [Math.cos(0.55 * i), Math.sin(0.55 * i)]);
  let truth = [random.normal(), random.normal()], errors = H.map(() => random.normal());
  let x = [0, 0], P = [[1, 0], [0, 1]];
  return Array.from({ length: epochs }, (_, t) => {
    truth = truth.map((value) => value + walk * random.normal());
    errors = errors.map((error) => lasting * error + Math.sqrt(1 - lasting ** 2) * random.normal());
    P = P.map((row, i) => row.map((entry, j) => entry + (i === j ? Q * walk ** 2 : 0)));
    const z = H.map(([a, b], i) =>
      a * truth[0] + b * truth[1] + (i === 1 ? Math.sqrt(noisy) * errors[i] + (fault?.(t) ?? 0) : errors[i])
    );
    const epoch = { t, H, R, Pbar: P, z, xbar: x };
    H.forEach(([a, b], i) => {
      const Ph = P.map((row) => row[0] * a + row[1] * b), S = a * Ph[0] + b * Ph[1] + R, v = z[i] - a * x[0] - b * x[1];
      x = x.map((value, j) => value + Ph[j] * v / S);
      P = P.map((row, j) => row.map((entry, k) => entry - Ph[j] * Ph[k] / S));
    });
    return epoch;
  });
}
