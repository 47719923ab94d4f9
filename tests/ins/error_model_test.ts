import { fromEuler } from "../../lib/ins/attitude.ts";
import { errorDynamics } from "../../lib/ins/error_model.ts";
import { InertialFilter } from "../../lib/filter/inertial_filter.ts";
import { linearise } from "../../lib/filter/ranging.ts";
import { corrected, difference, type NavigationState, STATE_LABELS } from "../../lib/ins/states.ts";
import { Strapdown } from "../../lib/ins/strapdown.ts";
import { applyTransition, propagateCovariance } from "../../lib/ins/transition.ts";
import { addTo, clone, diagonal, identity, multiply, sandwich, zeros } from "../../lib/numeric/matrix.ts";
import { Random } from "../../lib/numeric/random.ts";
import { runFilter } from "../../lib/sim/filter_run.ts";
import { paperScenario } from "../../lib/sim/scenario.ts";
import { sensorData } from "../../lib/sim/sensors.ts";
import { assertAlmostEquals, assertThrows } from "../assert.ts";
import { assertClose } from "../reference.ts";

/** An error of ordinary size in each state: entries are compared in these units. */
const TYPICAL = [10, 10, 10, 0.1, 0.1, 0.1, 1e-4, 1e-4, 1e-4, 1e-6, 1e-6, 1e-6, 1e-3, 1e-3, 1e-3, 10, 0.1];

const scenario = paperScenario({ gnss: { rangeRates: true } });
const data = sensorData(scenario, 200);

function filterFrom(state: NavigationState, timeS: number, covarianceStepS = 0) {
  const { imu, noise } = data;
  return new InertialFilter({
    imu,
    noise,
    timeS,
    state,
    covariance: identity(17),
    covarianceStepS,
    recordTransitions: true,
  });
}

function nudged(state: NavigationState, index: number, sign: number) {
  return corrected(state, TYPICAL.map((size, i) => i === index ? sign * size : 0));
}

for (const stepS of [0, 0.1]) {
  Deno.test(`Φ in steps of ${stepS} s matches finite differences of the strapdown through a climbing turn`, () => {
    const [fromS, toS] = [80, 90];
    const { Phi } = filterFrom(data.truth[fromS], fromS, stepS).predict(data.gnss[toS - 1]).transition!;
    const flown = (state: NavigationState) => {
      const filter = filterFrom(state, fromS);
      filter.advanceTo(toS);
      return filter.state;
    };
    TYPICAL.forEach((size, j) => {
      const spread = difference(flown(nudged(data.truth[fromS], j, 1)), flown(nudged(data.truth[fromS], j, -1)));
      spread.forEach((twice, i) => {
        const expected = twice / 2 / TYPICAL[i], actual = Phi.data[i * 17 + j] * size / TYPICAL[i];
        // The absolute part is under the Coriolis (1e-3), transport-rate (1e-3) and gravity-gradient (3e-3) terms.
        const tolerance = 2e-5 + 2e-3 * Math.abs(expected - (i === j ? 1 : 0));
        assertAlmostEquals(actual, expected, tolerance, `∂${STATE_LABELS[i]}/∂${STATE_LABELS[j]}`);
      });
    });
  });
}

Deno.test("the sparse transition is the dense matrix exponential, and keeps a covariance symmetric", () => {
  const attitude = fromEuler({ rollRad: 0.4, pitchRad: 0.2, headingRad: 1 });
  const { place, velocity, bodyToEnu } = new Strapdown({ ...data.truth[0], velocityMps: [200, -150, 30], attitude });
  const F = zeros(17, 17), dt = 1e-4;
  errorDynamics(F, { place, velocity, bodyToEnu, force: Float64Array.of(2, -3, 9) });
  const exponential = identity(17);
  for (let k = 1, term = identity(17); k < 6; k++) {
    addTo(exponential, term = addTo(zeros(17, 17), multiply(F, term), dt / k));
  }
  const Phi = identity(17);
  applyTransition(F, dt, Phi);
  Phi.data.forEach((value, at) => {
    const rate = F.data[at];
    // What the sparse step leaves out is a turn rate (below 3e-4) times a force (below 10) times dt²/2.
    assertAlmostEquals(
      value,
      exponential.data[at],
      rate === 0 ? 3e-3 * dt * dt / 2 : 1e-3 * Math.abs(rate) * dt,
      `entry ${at}`,
    );
  });

  const P = sandwich({ rows: 17, cols: 17, data: new Random(1).fillNormal(new Float64Array(289)) }, identity(17));
  const propagated = clone(P), longPhi = identity(17);
  propagateCovariance(F, 0.5, propagated);
  applyTransition(F, 0.5, longPhi);
  assertClose(propagated.data, sandwich(longPhi, P).data, 1e-12);
});

Deno.test("the recorded Φ and Q give the filter's own P̄", () => {
  let P = diagonal(data.initialSigmas.map((sigma) => sigma ** 2));
  for (const { epoch, solution } of runFilter(scenario, data, { recordTransitions: true })) {
    assertClose(addTo(sandwich(epoch.transition!.Phi, P), epoch.transition!.Q).data, epoch.Pbar.data, 1e-11);
    P = solution.covariance;
  }
});

Deno.test("H matches finite differences of the predicted measurements, with a lever arm", () => {
  const mounting = { leverArmM: [2, -1, -3], turnRateRadps: [0.3, 0.1, -0.5] } as const;
  const predicted = (state: NavigationState) => linearise(state, data.gnss[89], mounting);
  const { H } = predicted(data.truth[90]);
  TYPICAL.forEach((size, j) => {
    const less = predicted(nudged(data.truth[90], j, -1)).z, more = predicted(nudged(data.truth[90], j, 1)).z;
    less.forEach((value, i) => {
      // H leaves out that a range rate feels the antenna's position, by 0.2 mm/s a metre; the arm is 3.7 m long.
      const tolerance = i < 5 ? 2e-5 : j < 3 ? 2e-4 : j >= 6 && j < 9 ? 2e-4 * 3.7 : 2e-5;
      assertAlmostEquals(H.data[i * 17 + j], (value - more[i]) / 2 / size, tolerance + 4e-9 / size, `H[${i}][${j}]`);
    });
  });
});

Deno.test("stopping inside IMU samples changes nothing, and the filter refuses to leave its IMU's span", () => {
  const direct = filterFrom(data.truth[80], 80), stopping = filterFrom(data.truth[80], 80);
  direct.advanceTo(90);
  for (let timeS = 80; timeS < 90; timeS += 0.2471) stopping.advanceTo(timeS);
  stopping.advanceTo(90);
  assertClose(difference(stopping.state, direct.state), new Array(17).fill(0), 1e-5);
  assertThrows(() => direct.advanceTo(201), RangeError);
  assertThrows(() => direct.advanceTo(89), RangeError);
});
