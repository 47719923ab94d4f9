// Strapdown navigation in east-north-up on WGS-84, after Savage (1998). It runs at the IMU's rate, so it is written out
// in scalars and allocates nothing.
import { EARTH_RATE_RADPS, meridianRadius, normalGravity, primeVerticalRadius } from "../earth/wgs84.ts";
import type { Pose } from "./states.ts";

/** Integrates angle and velocity increments into a pose. */
export class Strapdown {
  /** Latitude (rad), longitude (rad), height (m). */
  readonly place: Float64Array = new Float64Array(3);
  readonly velocity: Float64Array = new Float64Array(3);
  /** The attitude as a matrix, row by row. */
  readonly bodyToEnu: Float64Array = new Float64Array(9);
  /** The last step's specific force integrated in east-north-up (m/s). */
  readonly forceIncrement: Float64Array = new Float64Array(3);
  /** The last step's increments, then its duration. */
  readonly previous: Float64Array = Float64Array.of(0, 0, 0, 0, 0, 0, 1);
  readonly #quaternion = new Float64Array(4);

  constructor(pose: Pose) {
    this.pose = pose;
  }

  get pose(): Pose {
    const { place, velocity } = this, q = this.#quaternion;
    return {
      place: { latitudeRad: place[0], longitudeRad: place[1], heightM: place[2] },
      velocityMps: [velocity[0], velocity[1], velocity[2]],
      attitude: [q[0], q[1], q[2], q[3]],
    };
  }

  set pose({ place, velocityMps, attitude }: Pose) {
    this.place.set([place.latitudeRad, place.longitudeRad, place.heightM]);
    this.velocity.set(velocityMps);
    this.#quaternion.set(attitude);
    this.#refreshMatrix();
  }

  #refreshMatrix(): void {
    const q = this.#quaternion, c = this.bodyToEnu;
    const scale = 1 / Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    const w = q[0] *= scale, x = q[1] *= scale, y = q[2] *= scale, z = q[3] *= scale;
    c[0] = 1 - 2 * (y * y + z * z), c[1] = 2 * (x * y - w * z), c[2] = 2 * (x * z + w * y);
    c[3] = 2 * (x * y + w * z), c[4] = 1 - 2 * (x * x + z * z), c[5] = 2 * (y * z - w * x);
    c[6] = 2 * (x * z - w * y), c[7] = 2 * (y * z + w * x), c[8] = 1 - 2 * (x * x + y * y);
  }

  /** Advances by one `sample`: the angle increment, the velocity increment and the duration, seven numbers in all. */
  step(sample: Float64Array): void {
    const { place, velocity, bodyToEnu: c, previous: last } = this, q = this.#quaternion;
    const ax = sample[0],
      ay = sample[1],
      az = sample[2],
      ux = sample[3],
      uy = sample[4],
      uz = sample[5],
      dt = sample[6];

    // Coning and sculling, for rates that change linearly over two steps. With equal steps the weight is 1/12.
    const weight = dt * dt / (6 * last[6] * (dt + last[6]));
    const rx = ax + weight * (last[1] * az - last[2] * ay);
    const ry = ay + weight * (last[2] * ax - last[0] * az);
    const rz = az + weight * (last[0] * ay - last[1] * ax);
    const tx = ay * uz - az * uy, ty = az * ux - ax * uz, tz = ax * uy - ay * ux;
    const bx = ux + tx / 2 + (ay * tz - az * ty) / 6 +
      weight * (last[1] * uz - last[2] * uy + last[4] * az - last[5] * ay);
    const by = uy + ty / 2 + (az * tx - ax * tz) / 6 +
      weight * (last[2] * ux - last[0] * uz + last[5] * ax - last[3] * az);
    const bz = uz + tz / 2 + (ax * ty - ay * tx) / 6 +
      weight * (last[0] * uy - last[1] * ux + last[3] * ay - last[4] * ax);
    for (let i = 0; i < 7; i++) last[i] = sample[i];
    const fE = this.forceIncrement[0] = c[0] * bx + c[1] * by + c[2] * bz;
    const fN = this.forceIncrement[1] = c[3] * bx + c[4] * by + c[5] * bz;
    const fU = this.forceIncrement[2] = c[6] * bx + c[7] * by + c[8] * bz;

    // The earth's turn (ie) and the local frame's turn over the earth (en) during the step, from mid-step values.
    const sin = Math.sin(place[0]), cos = Math.sqrt(1 - sin * sin), height = place[2] + velocity[2] * dt / 2;
    const northPerM = 1 / (meridianRadius(sin) + height), eastPerM = 1 / ((primeVerticalRadius(sin) + height) * cos);
    const fall = normalGravity(sin, height) * dt;
    const midE = velocity[0] + fE / 2, midN = velocity[1] + fN / 2, midU = velocity[2] + (fU - fall) / 2;
    const ie = EARTH_RATE_RADPS * dt, en = midE * eastPerM * dt;
    const zE = -midN * northPerM * dt, zN = (ie + en) * cos, zU = (ie + en) * sin;
    const coriolisN = zN + ie * cos, coriolisU = zU + ie * sin;

    const dE = fE - (zN * fU - zU * fN) / 2 - (coriolisN * midU - coriolisU * midN);
    const dN = fN - (zU * fE - zE * fU) / 2 - (coriolisU * midE - zE * midU);
    const dU = fU - (zE * fN - zN * fE) / 2 - (zE * midN - coriolisN * midE) - fall;
    place[0] += (velocity[1] + dN / 2) * dt * northPerM;
    place[1] += (velocity[0] + dE / 2) * dt * eastPerM;
    place[2] += (velocity[2] + dU / 2) * dt;
    velocity[0] += dE, velocity[1] += dN, velocity[2] += dU;

    // q ← q(−ζ) q q(r). The norm is restored afterwards, so each factor is (1, tan(θ/2) axis).
    const angle2 = rx * rx + ry * ry + rz * rz;
    const half = angle2 < 1e-4
      ? 0.5 + angle2 * (1 / 24 + angle2 / 240)
      : Math.tan(Math.sqrt(angle2) / 2) / Math.sqrt(angle2);
    const hx = half * rx, hy = half * ry, hz = half * rz;
    const w = q[0] - q[1] * hx - q[2] * hy - q[3] * hz, x = q[1] + q[0] * hx + q[2] * hz - q[3] * hy;
    const y = q[2] + q[0] * hy - q[1] * hz + q[3] * hx, z = q[3] + q[0] * hz + q[1] * hy - q[2] * hx;
    q[0] = w + (zE * x + zN * y + zU * z) / 2;
    q[1] = x - (zE * w + zN * z - zU * y) / 2;
    q[2] = y - (zN * w - zE * z + zU * x) / 2;
    q[3] = z - (zU * w + zE * y - zN * x) / 2;
    this.#refreshMatrix();
  }
}
