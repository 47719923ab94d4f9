// The faults of the campaign: every satellite and every pair, in each shape, size, sign and start; and faults of an IMU.
import { Random } from "../../lib/numeric/random.ts";
import { IMU } from "../../lib/recording/basis.ts";

/** A run-off is a satellite's clock that starts to drift: a ramp in the pseudorange, with its rate in the Doppler. */
const SHAPES = ["step", "ramp", "run-off", "pulses", "burst"] as const;
const SIZES_M = [5, 15, 50, 200, 1000, 10_000, 100_000];
/** Steps in the bias of one axis, in m/s² and in degrees a second. */
const IMU_SIZES = { accelerometer: [0.05, 0.5, 2], gyro: [0.1, 1, 10] };
/** The fault of the satellite that fails together with an IMU. */
const BESIDE_IMU_M = 50;

type Sensor = keyof typeof IMU_SIZES;

/** A row of the campaign at its finest. Its runs differ in their satellites, axes and signs. */
export interface Kind {
  /** How many things are faulty. An IMU is one of them. */
  readonly count: 1 | 2;
  readonly shape: (typeof SHAPES)[number] | Sensor;
  readonly size: number;
  readonly start: "first" | "later";
}

export const KINDS: readonly Kind[] = ([1, 2] as const).flatMap((count): Kind[] => [
  ...SHAPES.flatMap((shape) =>
    SIZES_M.flatMap((size) => (["first", "later"] as const).map((start) => ({ count, shape, size, start })))
  ),
  ...(["accelerometer", "gyro"] as const).flatMap((shape) =>
    IMU_SIZES[shape].map((size) => ({ count, shape, size, start: "later" as const }))
  ),
]);

export function isOfImu(shape: Kind["shape"]): shape is Sensor {
  return shape in IMU_SIZES;
}

/** The kinds that can befall a recording with these sensors. */
export function kindsFor({ hasDoppler, hasImu }: { hasDoppler: boolean; hasImu: boolean }): Kind[] {
  return KINDS.filter(({ shape }) => isOfImu(shape) ? hasImu : shape !== "run-off" || hasDoppler);
}

/** One stretch of one satellite's fault, or of the IMU's. */
export interface Fault {
  readonly label: string;
  readonly fromS: number;
  readonly toS: number;
  /** As `--inject` takes it. */
  readonly text: string;
  /** What is added to which of the IMU's six values, the accelerometers' first, in SI units. */
  readonly imu?: { readonly axis: number; readonly bias: number };
}

/** When each satellite is above the mask. */
export type Sky = readonly { readonly elapsedS: number; readonly labels: readonly string[] }[];

/**
 * A later fault begins a quarter of the way in. A ramp reaches its size at the end. Pulses last a twentieth of the
 * recording, three twentieths apart, and a burst is noise of that σ for a third of it.
 */
function faultsOf({ shape, size: sizeM, start }: Kind, label: string, sign: number, sky: Sky): Fault[] {
  const endS = Math.ceil(sky.at(-1)!.elapsedS), fromS = start === "first" ? 0 : Math.round(endS / 4);
  const during = (size: string, fromS: number, lengthS: number, of: string = label): Fault => {
    const toS = Math.round(fromS + lengthS);
    return { label, fromS, toS, text: `${of}:${size}@${fromS}-${toS}` };
  };
  const slope = (sign * sizeM / (endS - fromS)).toFixed(6);
  const faults = {
    step: () => [during(`${sign * sizeM}`, fromS, endS)],
    ramp: () => [during(`${slope}/s`, fromS, endS)],
    "run-off": () => [during(`${slope}/s`, fromS, endS), during(slope, fromS, endS, `${label}rate`)],
    pulses: () => [0, 1, 2, 3, 4].map((k) => during(`${sign * sizeM}`, Math.round(fromS + 0.15 * k * endS), endS / 20)),
    burst: () => [during(`~${sizeM}`, fromS, endS / 3)],
  }[shape as (typeof SHAPES)[number]]();
  return faults.filter((fault) =>
    sky.some(({ elapsedS, labels }) => isActive(fault, elapsedS) && labels.includes(label))
  );
}

export function isActive({ fromS, toS }: Fault, elapsedS: number): boolean {
  return elapsedS > fromS - 0.009 && elapsedS < toS + 0.009;
}

/** Each axis with each sign, from halfway on, when the inertial filter has settled. */
function imuFaults(sensor: Sensor, size: number, sky: Sky): Fault[][] {
  const fromS = Math.round(sky.at(-1)!.elapsedS / 2);
  const [first, bias] = sensor === "gyro" ? [3, size * Math.PI / 180] : [0, size];
  return [0, 1, 2].flatMap((axis) =>
    [1, -1].map((sign) => {
      const text = `${sensor} ${"xyz"[axis]}:${sign * size}@${fromS}`;
      return [{ label: IMU, fromS, toS: Infinity, text, imu: { axis: first + axis, bias: sign * bias } }];
    })
  );
}

function allRuns(kind: Kind, sky: Sky): Fault[][] {
  if (isOfImu(kind.shape)) {
    const alone = imuFaults(kind.shape, kind.size, sky);
    if (kind.count === 1) return alone;
    const satellites = allRuns({ count: 1, shape: "step", size: BESIDE_IMU_M, start: "later" }, sky);
    return alone.flatMap((imu) => satellites.map((satellite) => [...imu, ...satellite]));
  }
  const labels = [...new Set(sky.flatMap((epoch) => epoch.labels))].sort();
  const signs = kind.shape === "burst" ? [1] : [1, -1];
  const singles = labels.map((label) =>
    signs.map((sign) => faultsOf(kind, label, sign, sky)).filter((all) => all.length)
  );
  return kind.count === 1
    ? singles.flat()
    : singles.flatMap((own, i) => singles.slice(i + 1).flat().flatMap((other) => own.map((one) => [...one, ...other])));
}

/** Every run of a kind, or a seeded choice of `most` of them. */
export function runsOf(kind: Kind, sky: Sky, most: number, seed: number): Fault[][] {
  const runs = allRuns(kind, sky);
  const random = new Random(seed, JSON.stringify(kind));
  return runs.length <= most ? runs : Array.from({ length: most }, () => runs.splice(random.below(runs.length), 1)[0]);
}
