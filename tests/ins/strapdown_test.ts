import {
  compose,
  fromEuler,
  fromRotationVector,
  inverse,
  toEuler,
  toRotationVector,
  turned,
} from "../../lib/ins/attitude.ts";
import { EARTH_RATE_RADPS, toEcef } from "../../lib/earth/wgs84.ts";
import type { Pose } from "../../lib/ins/states.ts";
import { Strapdown } from "../../lib/ins/strapdown.ts";
import { norm, subtract } from "../../lib/numeric/vector3.ts";
import { paperScenario } from "../../lib/sim/scenario.ts";
import { fly } from "../../lib/sim/trajectory.ts";
import { assert } from "../assert.ts";
import { assertClose } from "../reference.ts";

function assertNear(actual: Pose, expected: Pose, metres: number) {
  const apart = norm(subtract(toEcef(actual.place), toEcef(expected.place)));
  const turn = norm(toRotationVector(compose(actual.attitude, inverse(expected.attitude))));
  assert(apart < metres, `${apart} m apart`);
  assert(turn < 1e-8, `${turn} rad apart`);
}

for (const origin of [{}, { latitudeDeg: -71, longitudeDeg: 179.99, heightM: 3000 }]) {
  Deno.test(`a perfect IMU retraces the whole flight to 1 mm from ${JSON.stringify(origin)}`, () => {
    const { poses, imu } = fly(paperScenario({ origin }), 649);
    const strapdown = new Strapdown(poses[0]);
    const sample = new Float64Array(7).fill(0.005);
    for (let k = 1; k < imu.timeS.length; k++) {
      sample.set(imu.increments.subarray(6 * k - 6, 6 * k));
      strapdown.step(sample);
      if (k % 200 === 0) assertNear(strapdown.pose, poses[k / 200], 0.001);
    }
    assert(Math.max(...poses.map(({ place }) => place.heightM)) - poses[0].place.heightM > 500);
  });
}

Deno.test("a platform given a push swings with Schuler's period of 84 minutes", () => {
  // On the equator, where WGS-84 gravity is 9.7803253359 m/s² and a northward swing feels no Coriolis force.
  const place = { latitudeRad: 0, longitudeRad: 0, heightM: 0 };
  const attitude = fromEuler({ rollRad: 0, pitchRad: 0, headingRad: 0 });
  const strapdown = new Strapdown({ place, velocityMps: [0, 0.01, 0], attitude });
  const atRest = Float64Array.of(EARTH_RATE_RADPS, 0, 0, 0, 0, -9.7803253359, 1).map((rate) => rate / 10);
  let timeS = 0;
  for (; strapdown.place[0] >= 0 && timeS < 5000; timeS += 0.1) strapdown.step(atRest);
  assertClose(2 * timeS, 2 * Math.PI * Math.sqrt(6335439 / 9.7803253359), 0.003);
});

Deno.test("Euler angles mean what a pilot means", () => {
  const angles = { rollRad: 0.3, pitchRad: -0.4, headingRad: 2 };
  assertClose(toEuler(fromEuler(angles)), angles);
  assertClose(turned(fromEuler({ rollRad: 0, pitchRad: Math.PI / 6, headingRad: Math.PI / 2 }), [2, 0, 0]), [
    Math.sqrt(3),
    0,
    1,
  ]);
  assertClose(turned(fromEuler({ rollRad: Math.PI / 2, pitchRad: 0, headingRad: 0 }), [0, 1, 0]), [0, 0, -1]);
  assertClose(toRotationVector(fromRotationVector([0.1, -2, 0.5])), [0.1, -2, 0.5]);
});
