import { InputError } from "../../lib/check/errors.ts";
import {
  betaCritical,
  betaTail,
  fCritical,
  fTail,
  studentCritical,
  studentTail,
} from "../../lib/numeric/beta_family.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { readReference } from "../reference.ts";

const scipy = readReference("beta_family");

Deno.test("t, F and beta tails and critical values match SciPy to six digits, down to a probability of 1e-12", () => {
  for (
    const [rows, tail, critical] of [
      [scipy.student, studentTail, studentCritical],
      [scipy.f, fTail, fCritical],
      [scipy.beta, betaTail, betaCritical],
    ]
  ) {
    for (const [x, probability, ...shapes] of rows) {
      assertAlmostEquals(tail(x, ...shapes) / probability, 1, 2e-7);
      assertAlmostEquals(critical(probability, ...shapes) / x, 1, 2e-7);
    }
  }
});

Deno.test("the ends of their ranges are exact, and impossible shapes are refused", () => {
  assertEquals([studentTail(0, 3), studentTail(Infinity, 3), studentTail(-Infinity, 3)], [0.5, 0, 1]);
  assertEquals([fTail(-1, 2, 3), betaTail(-1, 2, 3), betaTail(2, 2, 3), studentCritical(0.5, 3)], [1, 1, 0, 0]);
  assertThrows(() => studentCritical(0.01, 0), InputError, "degrees of freedom");
});
