import { InputError } from "../../lib/check/errors.ts";
import { fCritical, fTail } from "../../lib/numeric/f_distribution.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { readReference } from "../reference.ts";

const scipy = readReference("beta_family");

Deno.test("F matches SciPy's F, t and beta to six digits, down to a probability of 1e-12", () => {
  for (const [x, probability, ...dofs] of scipy.f) {
    assertAlmostEquals(fTail(x, dofs[0], dofs[1]) / probability, 1, 2e-7);
    assertAlmostEquals(fCritical(probability, dofs[0], dofs[1]) / x, 1, 2e-7);
  }
  for (const [t, probability, dof] of scipy.student) {
    const beyond = fTail(t * t, 1, dof) / 2;
    assertAlmostEquals((t < 0 ? 1 - beyond : beyond) / probability, 1, 2e-7);
    assertAlmostEquals(Math.sqrt(fCritical(2 * Math.min(probability, 1 - probability), 1, dof)) / Math.abs(t), 1, 2e-7);
  }
  for (const [x, probability, a, b] of scipy.beta) {
    assertAlmostEquals(fTail(b * x / (a * (1 - x)), 2 * a, 2 * b) / probability, 1, 2e-7);
    assertAlmostEquals(1 / (1 + b / (a * fCritical(probability, 2 * a, 2 * b))) / x, 1, 2e-7);
  }
});

Deno.test("the ends of its range are exact, and impossible degrees of freedom are refused", () => {
  assertEquals([fTail(-1, 2, 3), fTail(0, 1, 3), fTail(Infinity, 1, 3)], [1, 1, 0]);
  assertThrows(() => fCritical(0.01, 1, 0), InputError, "degrees of freedom");
});
