// A linear filter of position and clock, written with the public functions alone, for the monitors to watch.
import { adapt, adjust, type Label, type MonitorEpoch } from "navfault";
import { fromRows, multiplyVector, sandwich, toRows } from "../../../lib/numeric/matrix.ts";
import { Random } from "../../../lib/numeric/random.ts";

const SKY = [[10, 80], [50, 30], [130, 45], [200, 20], [250, 55], [320, 25], [90, 15]];
export const SATELLITES: Label[] = SKY.map((_, i) => `G${i + 1}`);
const STATES = ["X", "Y", "Z", "clock"];
const PHI = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0.98, 0], [0, 0, 0, 1]];
const PROCESS_SIGMAS = [0.3, 0.3, 0.2, 3];
const INITIAL_SIGMA = 20;

export interface SmallRun {
  readonly epochs: number;
  readonly seed?: number;
  readonly visible?: (satellite: Label, timeS: number) => boolean;
  readonly bias?: (label: Label, timeS: number) => number;
  readonly excluded?: (timeS: number) => Label[];
}

export interface SmallEpoch extends MonitorEpoch {
  readonly truth: number[];
  readonly estimate: number[];
  readonly covariance: number[][];
}

function designRow([azimuthDeg, elevationDeg]: number[]): number[] {
  const azimuth = azimuthDeg * Math.PI / 180, elevation = elevationDeg * Math.PI / 180;
  return [-Math.cos(elevation) * Math.sin(azimuth), -Math.cos(elevation) * Math.cos(azimuth), -Math.sin(elevation), 1];
}

const diagonal = (values: number[]): number[][] => values.map((value, i) => values.map((_, j) => i === j ? value : 0));

/** The loop is open: x̄ is the whole prediction. The noise depends on the seed alone, whatever is visible. */
export function smallFilter({ epochs, seed = 1, visible, bias, excluded }: SmallRun): SmallEpoch[] {
  const random = new Random(seed), Phi = fromRows(PHI);
  let truth = STATES.map(() => INITIAL_SIGMA * random.normal());
  let estimate = STATES.map(() => 0), covariance = diagonal(STATES.map(() => INITIAL_SIGMA ** 2));
  return Array.from({ length: epochs }, (_, k) => {
    const timeS = k + 1;
    truth = Array.from(multiplyVector(Phi, truth), (value, j) => value + PROCESS_SIGMAS[j] * random.normal());
    const seen = SATELLITES.map((label, i) => ({
      label,
      h: designRow(SKY[i]),
      sigma: 1 + i / 4,
      noise: random.normal(),
    }))
      .filter(({ label }) => visible?.(label, timeS) ?? true);
    const H = seen.map(({ h }) => h), ranges = multiplyVector(fromRows(H), truth);
    const Pbar = toRows(sandwich(Phi, fromRows(covariance)));
    PROCESS_SIGMAS.forEach((sigma, j) => Pbar[j][j] += sigma ** 2);
    const model = {
      H,
      R: diagonal(seen.map(({ sigma }) => sigma ** 2)),
      Pbar,
      z: seen.map(({ label, sigma, noise }, i) => ranges[i] + sigma * noise + (bias?.(label, timeS) ?? 0)),
      xbar: Array.from(multiplyVector(Phi, estimate), (value, j) => value + (bias?.(STATES[j], timeS) ?? 0)),
      labels: [...seen.map(({ label }) => label), ...STATES],
    };
    const fit = adjust(model), left = (excluded?.(timeS) ?? []).filter((label) => model.labels.includes(label));
    ({ estimate, covariance } = adapt(fit, left)!);
    return { timeS, model, fit, Phi: PHI, excluded: left, truth, estimate, covariance };
  });
}
