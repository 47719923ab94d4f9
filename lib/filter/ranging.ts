// The measurement model of tight coupling (Eq. 2): pseudoranges and range rates against the 17 error states.
import type { Label } from "../dia/model.ts";
import { rateLabel } from "../integrity/labels.ts";
import { type Matrix, zeros } from "../numeric/matrix.ts";
import { add, cross, dot, norm, rotate, rotateBack, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { turned } from "../ins/attitude.ts";
import { enuAxes, toEcef } from "../earth/wgs84.ts";
import type { GnssEpoch } from "../gnss/measurements.ts";
import { ATTITUDE, CLOCK, DRIFT, type NavigationState, POSITION, STATE_COUNT, VELOCITY } from "../ins/states.ts";

/** Measurements less their predictions, and how they depend on the error states: pseudoranges, then range rates. */
export interface Ranging {
  readonly H: Matrix;
  readonly R: Matrix;
  readonly z: Float64Array;
  readonly labels: Label[];
}

/** Where the antenna is from the IMU, and how fast the body turns; both in body axes. */
export interface Mounting {
  readonly leverArmM: Vector3;
  readonly turnRateRadps: Vector3;
}

export function linearise(state: NavigationState, { satellites, correlation }: GnssEpoch, mounting: Mounting): Ranging {
  const axes = enuAxes(state.place);
  const arm = turned(state.attitude, mounting.leverArmM);
  const swing = turned(state.attitude, cross(mounting.turnRateRadps, mounting.leverArmM));
  const antenna = add(toEcef(state.place), rotateBack(axes, arm));
  const antennaVelocity = rotateBack(axes, add(state.velocityMps, swing));

  const labels = satellites.map(({ label }) => label);
  const m = labels.length + satellites.filter(({ rangeRate }) => rangeRate).length;
  const H = zeros(m, STATE_COUNT), R = zeros(m, m), z = new Float64Array(m);
  const setRow = (row: number, away: Vector3, state: number, offset: Vector3, clockState: number): void => {
    const byAttitude = cross(offset, away);
    for (let k = 0; k < 3; k++) {
      H.data[row * STATE_COUNT + state + k] = away[k];
      // Adding 0 turns −0 into 0, so that a model file reads as expected.
      H.data[row * STATE_COUNT + ATTITUDE + k] = byAttitude[k] + 0;
    }
    H.data[row * STATE_COUNT + clockState] = 1;
  };
  satellites.forEach(({ label, positionM, velocityMps, pseudorangeM, sigmaM, rangeRate }, i) => {
    const line = subtract(positionM, antenna), range = norm(line);
    const away = scale(rotate(axes, line), -1 / range);
    setRow(i, away, POSITION, arm, CLOCK);
    z[i] = pseudorangeM - range - state.clockM;
    correlation?.[i].forEach((rho, j) => R.data[i * m + j] = rho * (sigmaM * satellites[j].sigmaM));
    R.data[i * m + i] = sigmaM * sigmaM;
    if (!rangeRate) return;
    const row = labels.push(rateLabel(label)) - 1;
    setRow(row, away, VELOCITY, swing, DRIFT);
    z[row] = rangeRate.valueMps - dot(line, subtract(velocityMps, antennaVelocity)) / range - state.driftMps;
    R.data[row * m + row] = rangeRate.sigmaMps ** 2;
  });
  return { H, R, z, labels };
}
