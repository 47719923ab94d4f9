// The filter of the sub-filters, against Schmidt's filter written out in full.
import * as math from "mathjs";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { JudgedSky, RATE_SIGMA_MPS, SLOW } from "./judged_sky.ts";
import { randomSky, rulesWith } from "./random_ranges.ts";

type Rows = number[][];

const square = (size: number, entry: (i: number, j: number) => number): Rows =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const sandwich = (A: Rows, P: Rows): Rows => math.multiply(math.multiply(A, P), math.transpose(A));

/** Differences within each clock, which is what is left of ranges when the clocks are unknown. */
function differencing(clocks: number[]): Rows {
  return clocks.flatMap((clock, i) => {
    const first = clocks.indexOf(clock);
    return i === first ? [] : [clocks.map((_, j) => +(j === i) - +(j === first))];
  });
}

/** Only the first six states get a gain. Joseph's form holds for any gain. */
function schmidtUpdate({ x, P }: { x: number[]; P: Rows }, H: Rows, z: number[], variances: number[], D: Rows) {
  const [design, R] = [math.multiply(D, H), sandwich(D, math.diag(variances) as unknown as Rows)];
  const inverse = math.inv(math.add(sandwich(design, P), R));
  const K = math.multiply(math.multiply(P, math.transpose(design)), inverse).map((row, i) =>
    row.map((k) => i < 6 ? k : 0)
  );
  const innovation = math.subtract(math.multiply(D, z), math.multiply(design, x)) as number[];
  const kept = math.subtract(square(x.length, (i, j) => +(i === j)), math.multiply(K, design));
  return {
    x: math.add(x, math.multiply(K, innovation)) as number[],
    P: math.add(sandwich(kept, P), sandwich(K, R)),
    statistic: math.dot(innovation, math.multiply(inverse, innovation) as number[]),
  };
}

Deno.test("its estimate, covariance and χ² are those of a dense filter that considers each slow error", () => {
  const WALK = 0.5, random = new Random(3), sky = randomSky(random, 8, 2), size = 6 + sky.length;
  const slowSigmaM = ({ sigma }: { sigma: number }) => 0.8 * sigma;
  const judged = new JudgedSky(sky, { rules: rulesWith({ maxFaults: 1 }), walkMpsPerRootS: WALK, slowSigmaM });
  const kept = Math.exp(-1 / SLOW.correlationTimeS);
  const Phi = square(size, (i, j) => i === j ? (i < 6 ? 1 : kept) : +(i < 3 && j === i + 3));
  const walk = (i: number, j: number) => i % 3 === j % 3 ? WALK ** 2 / (1 + +(i < 3) + +(j < 3)) : 0;
  const Q = square(size, (i, j) => i < 6 && j < 6 ? walk(i, j) : i === j ? 1 - kept ** 2 : 0);
  const rowsFrom = (first: number) =>
    sky.map((range, i) =>
      Array.from(
        { length: size },
        (_, j) => first === 0 && j === 6 + i ? slowSigmaM(range) : -range.towards[j - first] || 0,
      )
    );
  let dense = { x: new Array(size).fill(0), P: square(size, (i, j) => i !== j ? 0 : i < 3 ? 1e8 : i < 6 ? 9e4 : 1) };
  for (let epoch = 0; epoch < 25; epoch++) {
    const errorsM = sky.map(({ sigma }) => 0.6 * sigma * random.normal());
    const rateErrorsMps = sky.map(() => 0.5 * RATE_SIGMA_MPS * random.normal());
    judged.filter({ errorsM, rateErrorsMps });
    if (epoch > 0) dense = { x: math.multiply(Phi, dense.x) as number[], P: math.add(sandwich(Phi, dense.P), Q) };
    const fastVariances = sky.map(({ sigma }) => (0.6 * sigma) ** 2);
    const coded = schmidtUpdate(
      dense,
      rowsFrom(0),
      errorsM,
      fastVariances,
      differencing(sky.map(({ clock }) => clock)),
    );
    dense = schmidtUpdate(
      coded,
      rowsFrom(3),
      rateErrorsMps,
      sky.map(() => RATE_SIGMA_MPS ** 2),
      differencing(sky.map(() => 0)),
    );

    const { filter, fit } = judged.bank.lacking([]);
    assertAlmostEquals(fit.statistic, coded.statistic, 1e-4);
    for (let i = 0; i < 6; i++) {
      assertAlmostEquals(filter.estimate[i], dense.x[i], 1e-4);
      for (let j = 0; j < 6; j++) assertAlmostEquals(filter.covariance.data[6 * i + j], dense.P[i][j], 1e-4);
    }
  }
  assert(dense.P[0][0] > 0.5, "averaging has not removed the slow errors");
});
