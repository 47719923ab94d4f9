import { norm, type Vector3 } from "../numeric/vector3.ts";

/** A unit quaternion, scalar first. As an attitude it turns forward-right-down body vectors into east-north-up. */
export type Quaternion = readonly [number, number, number, number];

/** Aerospace Euler angles: heading clockwise from north, then pitch up, then roll to the right. */
export interface EulerAngles {
  readonly rollRad: number;
  readonly pitchRad: number;
  readonly headingRad: number;
}

/** The quaternion product: the rotation on the left after the one on the right. */
export function compose([a, b, c, d]: Quaternion, [w, x, y, z]: Quaternion): Quaternion {
  return [
    a * w - b * x - c * y - d * z,
    a * x + b * w + c * z - d * y,
    a * y - b * z + c * w + d * x,
    a * z + b * y - c * x + d * w,
  ];
}

export function inverse([w, x, y, z]: Quaternion): Quaternion {
  return [w, -x, -y, -z];
}

export function fromRotationVector(vector: Vector3): Quaternion {
  const angle = norm(vector), factor = angle === 0 ? 0.5 : Math.sin(angle / 2) / angle;
  return [Math.cos(angle / 2), factor * vector[0], factor * vector[1], factor * vector[2]];
}

export function toRotationVector([w, x, y, z]: Quaternion): Vector3 {
  const sine = norm([x, y, z]), factor = sine === 0 ? 0 : (w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w)) / sine;
  return [factor * x, factor * y, factor * z];
}

/** `vector` turned by `rotation`. */
export function turned(rotation: Quaternion, vector: Vector3): Vector3 {
  const [, x, y, z] = compose(compose(rotation, [0, ...vector]), inverse(rotation));
  return [x, y, z];
}

const NED_TO_ENU: Quaternion = [0, Math.SQRT1_2, Math.SQRT1_2, 0];

export function fromEuler({ rollRad, pitchRad, headingRad }: EulerAngles): Quaternion {
  const steps: Vector3[] = [[0, 0, headingRad], [0, pitchRad, 0], [rollRad, 0, 0]];
  return steps.map(fromRotationVector).reduce(compose, NED_TO_ENU);
}

export function toEuler(attitude: Quaternion): EulerAngles {
  const [east, north, up] = turned(attitude, [1, 0, 0]);
  return {
    rollRad: Math.atan2(-turned(attitude, [0, 1, 0])[2], -turned(attitude, [0, 0, 1])[2]),
    pitchRad: Math.atan2(up, norm([east, north, 0])),
    headingRad: Math.atan2(east, north),
  };
}
