// The baseline that `process` must not lose to: a Kalman filter of position and velocity with Student-t weights. It
// excludes nothing, learns nothing and gives no level. It shares only the readers and the corrections with `process`.
import { addSeconds, secondsBetween } from "../../lib/earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../../lib/earth/wgs84.ts";
import { sight } from "../../lib/gnss/corrections.ts";
import { completeNoise } from "../../lib/gnss/range_noise.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { offsetFrom, offsetTo } from "../../lib/gnss/sky.ts";
import { openObservationFile } from "../../lib/io/observation_file.ts";
import { processRecording, type RecordingConfig, type RecordingFiles } from "../../lib/mod.ts";
import { cholesky, solveCholesky } from "../../lib/numeric/cholesky.ts";
import * as matrix from "../../lib/numeric/matrix.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { add, dot, norm, scale, type Vector3 } from "../../lib/numeric/vector3.ts";
import { loadNavigation } from "../../lib/recording/navigation_input.ts";
import { loadReference } from "../../lib/recording/reference_input.ts";
import { named } from "../../lib/recording/sources.ts";

/** Position, velocity, four clocks and the drift. */
const STATES = 11;
const WALKS = [1.5, 1.5, 0.3];

interface Row {
  readonly h: number[];
  readonly z: number;
  readonly sigma: number;
  readonly clock: number;
  readonly isCode: boolean;
}

const inverse = (a: matrix.Matrix) => solveCholesky(cholesky(a)!, matrix.identity(a.rows));

function predict(P: matrix.Matrix, dt: number): matrix.Matrix {
  const [Phi, Q] = [matrix.zeros(STATES, STATES), matrix.zeros(STATES, STATES)];
  for (let i = 0; i < STATES; i++) matrix.row(i < 6 ? Phi : Q, i)[i] = i < 6 ? 1 : 1e8;
  WALKS.forEach((walk, i) => {
    matrix.row(Phi, i)[i + 3] = dt;
    matrix.row(Q, i)[i] = walk ** 2 * dt ** 3 / 3;
    matrix.row(Q, i)[i + 3] = matrix.row(Q, i + 3)[i] = walk ** 2 * dt ** 2 / 2;
    matrix.row(Q, i + 3)[i + 3] = walk ** 2 * dt;
  });
  return matrix.addTo(matrix.sandwich(Phi, P), Q);
}

/** Five rounds of reweighting, from the residuals about their median. */
function update(P: matrix.Matrix, rows: readonly Row[], dt: number) {
  const z = rows.map(({ z, clock }) => z - median(rows.filter((row) => row.clock === clock).map((row) => row.z)));
  let [x, covariance]: [Float64Array, matrix.Matrix] = [new Float64Array(STATES), P];
  for (let round = 0; round < 5; round++) {
    const [N, right] = [inverse(P), new Float64Array(STATES)];
    rows.forEach(({ h, sigma, isCode }, i) => {
      const residual = z[i] - matrix.innerProduct(Float64Array.from(h), x);
      const wide = sigma * (round > 0 ? 1 : isCode ? 3 : 10);
      const dof = isCode && residual < 0 ? 9 : 3;
      const weight = (dof + 1) / (dof + (residual / wide) ** 2) / sigma ** 2 * Math.min(1, dt / (isCode ? 8 : 1));
      h.forEach((a, j) => {
        right[j] += weight * a * z[i];
        h.forEach((b, k) => N.data[j * STATES + k] += weight * a * b);
      });
    });
    covariance = inverse(N);
    x = matrix.multiplyVector(covariance, right);
  }
  return { x, covariance };
}

/** The horizontal errors at the epochs that have a reference. `startM` is the first position, from a snapshot. */
async function plainErrorsM(
  files: RecordingFiles,
  startM: Vector3,
  ignore: readonly string[],
): Promise<number[]> {
  const { batches } = await openObservationFile(named(files.observations, "observations").content);
  const epochs = (await Array.fromAsync(batches)).flat();
  const navigation = [files.navigation].flat().map((file) => named(file, "navigation"));
  const { store, klobuchar } = await loadNavigation(navigation, epochs[0].time, true);
  const reference = await loadReference(files.reference!, epochs[0].time);
  const noise = completeNoise({ correlationTimeS: 1800 });
  const model = { maskDeg: 10, klobuchar, ionosphere: true, troposphere: true, doppler: true, noise };
  const levels = { fastScales: [1, 1, 1, 1], reflectionM: 0 };
  let [positionM, velocityMps]: Vector3[] = [startM, [0, 0, 0]];
  let P = matrix.diagonal(new Array(STATES).fill(1e4));
  return epochs.flatMap(({ time, observations }, k) => {
    const dt = k > 0 ? secondsBetween(epochs[k - 1].time, time) : 1;
    positionM = offsetFrom(positionM, scale(velocityMps, dt));
    const signals = observations.filter(({ satellite }) => !ignore.includes(satellite)).flatMap((observation) => {
      const ephemeris = store.choose(observation.satellite, time);
      return typeof ephemeris === "string" ? [] : toSignal(observation, time, ephemeris);
    });
    const sightings = sight({ signals, towS: time.towS, model, levels }, positionM);
    const rows = sightings.flatMap(({ towards, misclosure, clock, rate, weakness }): Row[] => {
      const h = (first: number, clock: number) =>
        Array.from({ length: STATES }, (_, j) => j === 6 + clock ? 1 : -towards[j - first] || 0);
      const sigma = Math.hypot(1.5, 1.5 * weakness ** (10 / 16));
      const code = { h: h(0, clock), z: misclosure, sigma, clock, isCode: true };
      if (!rate) return [code];
      const rateSigma = Math.hypot(0.04, 0.08 * Math.sqrt(weakness), 0.003 * norm(velocityMps) * sigma);
      const z = rate.misclosure + dot(towards, velocityMps);
      return [code, { h: h(3, 4), z, sigma: rateSigma, clock: 4, isCode: false }];
    });
    const { x, covariance } = update(predict(P, dt), rows, dt);
    P = covariance;
    positionM = offsetFrom(positionM, [x[0], x[1], x[2]]);
    velocityMps = add(velocityMps, [x[3], x[4], x[5]]);
    const clockS = median(sightings.map(({ misclosure }) => misclosure)) / SPEED_OF_LIGHT_MPS || 0;
    const truthM = reference.at(addSeconds(time, -clockS));
    return truthM ? Math.hypot(...offsetTo(truthM, positionM).slice(0, 2)) : [];
  });
}

/** Our epochs, and the plain filter's errors on the same satellites. It takes no IMU. */
export async function besidePlain(files: RecordingFiles, config: RecordingConfig = {}) {
  const { epochs } = await processRecording(files, config);
  const startM = epochs.find(({ solution }) => solution)!.solution!.positionM;
  return { epochs, plainM: await plainErrorsM(files, startM, config.ignore ?? []) };
}
