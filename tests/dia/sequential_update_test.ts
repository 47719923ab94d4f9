import { adjustEpoch } from "../../lib/dia/innovation_form.ts";
import { Condensed, propagation, SequentialUpdate } from "../../lib/dia/sequential_update.ts";
import { globalTest } from "../../lib/mod.ts";
import {
  addTo,
  clone,
  diagonal,
  multiplyVector,
  row,
  sandwich,
  symmetricProduct,
  zeros,
} from "../../lib/numeric/matrix.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assertAlmostEquals } from "../assert.ts";

const random = new Random(1), N = 7, M = 6;

function sparse(rows: number, cols: number) {
  return {
    ...zeros(rows, cols),
    data: Float64Array.from({ length: rows * cols }, () => random.below(3) && random.normal()),
  };
}

function covariance() {
  const root = sparse(N, N + 3);
  return symmetricProduct(root, root);
}

function assertClose(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  for (let i = 0; i < expected.length; i++) assertAlmostEquals(actual[i], expected[i], 1e-9);
}

Deno.test("measurements taken one at a time give the epoch's estimate, covariance and global test", () => {
  const H = sparse(M, N),
    z = sparse(1, M).data,
    xbar = sparse(1, N).data,
    Pbar = covariance(),
    variances = [1, 4, 0.01, 2, 3, 0.5];
  const whole = adjustEpoch({ H, z, xbar, Pbar, R: diagonal(variances), labels: [] });
  const solution = { estimate: xbar.slice(), covariance: clone(Pbar) };
  const update = new SequentialUpdate().begin(solution);
  variances.forEach((variance, i) => update.add(row(H, i), z[i], variance));
  update.finish();
  assertClose([update.statistic, ...solution.estimate], [globalTest(whole).statistic!, ...whole.estimate]);
  assertClose(solution.covariance.data, whole.covariance.flat());
});

Deno.test("propagation in place is Φ x and Φ P Φᵀ + Q", () => {
  const Phi = sparse(N, N), Q = covariance(), P = covariance(), x = sparse(1, N).data;
  const solution = { estimate: x.slice(), covariance: clone(P) };
  propagation({ Phi, Q }, N)(solution);
  assertClose(solution.estimate, multiplyVector(Phi, x));
  assertClose(solution.covariance.data, addTo(sandwich(Phi, P), Q).data);
});

Deno.test("many measurements of the first states, condensed, give what they give one by one", () => {
  const H = sparse(12, 3), z = sparse(1, 12).data, P = covariance(), condensed = new Condensed(3);
  const [each, all] = [0, 1].map(() => ({ estimate: new Float64Array(N), covariance: clone(P) }));
  const [oneByOne, together] = [each, all].map((solution) => new SequentialUpdate().begin(solution));
  z.forEach((value, i) => oneByOne.add(row(H, i), value, 1 + i));
  z.forEach((value, i) => condensed.add(row(H, i), value, 1 + i));
  condensed.addTo(together);
  oneByOne.finish(), together.finish();
  assertClose([together.statistic, ...all.estimate], [oneByOne.statistic, ...each.estimate]);
  assertClose(all.covariance.data, each.covariance.data);
});
