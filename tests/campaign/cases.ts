// The faults of the campaign: every satellite and every pair, in each shape, size, sign and start.
import { Random } from "../../lib/numeric/random.ts";

export const SHAPES = ["step", "ramp", "pulses", "burst"] as const;
export const SIZES_M = [5, 15, 50, 200, 1000] as const;

/** A row of the campaign at its finest. Its runs differ in their satellites and signs. */
export interface Kind {
  readonly count: 1 | 2;
  readonly shape: (typeof SHAPES)[number];
  readonly sizeM: number;
  readonly start: "first" | "later";
}

export const KINDS: readonly Kind[] = ([1, 2] as const).flatMap((count) =>
  SHAPES.flatMap((shape) =>
    SIZES_M.flatMap((sizeM) => (["first", "later"] as const).map((start) => ({ count, shape, sizeM, start })))
  )
);

/** One stretch of one satellite's fault. */
export interface Fault {
  readonly label: string;
  readonly fromS: number;
  readonly toS: number;
  /** As `--inject` takes it. */
  readonly text: string;
}

/** When each satellite is above the mask. */
export type Sky = readonly { readonly elapsedS: number; readonly labels: readonly string[] }[];

/**
 * A later fault begins a quarter of the way in. A ramp reaches its size at the end. Pulses last a twentieth of the
 * recording, three twentieths apart, and a burst is noise of that σ for a third of it.
 */
function faultsOf({ shape, sizeM, start }: Kind, label: string, sign: number, sky: Sky): Fault[] {
  const endS = Math.ceil(sky.at(-1)!.elapsedS), fromS = start === "first" ? 0 : Math.round(endS / 4);
  const during = (size: string, fromS: number, lengthS: number): Fault => {
    const toS = Math.round(fromS + lengthS);
    return { label, fromS, toS, text: `${label}:${size}@${fromS}-${toS}` };
  };
  const faults = {
    step: () => [during(`${sign * sizeM}`, fromS, endS)],
    ramp: () => [during(`${(sign * sizeM / (endS - fromS)).toFixed(6)}/s`, fromS, endS)],
    pulses: () => [0, 1, 2, 3, 4].map((k) => during(`${sign * sizeM}`, Math.round(fromS + 0.15 * k * endS), endS / 20)),
    burst: () => [during(`~${sizeM}`, fromS, endS / 3)],
  }[shape]();
  return faults.filter((fault) =>
    sky.some(({ elapsedS, labels }) => isActive(fault, elapsedS) && labels.includes(label))
  );
}

export function isActive({ fromS, toS }: Fault, elapsedS: number): boolean {
  return elapsedS > fromS - 0.009 && elapsedS < toS + 0.009;
}

/** Every run of a kind, or a seeded choice of `most` of them. */
export function runsOf(kind: Kind, sky: Sky, most: number, seed: number): Fault[][] {
  const labels = [...new Set(sky.flatMap((epoch) => epoch.labels))].sort(),
    signs = kind.shape === "burst" ? [1] : [1, -1];
  const singles = labels.map((label) =>
    signs.map((sign) => faultsOf(kind, label, sign, sky)).filter((all) => all.length)
  );
  const runs = kind.count === 1
    ? singles.flat()
    : singles.flatMap((own, i) => singles.slice(i + 1).flat().flatMap((other) => own.map((one) => [...one, ...other])));
  const random = new Random(seed, JSON.stringify(kind));
  return runs.length <= most ? runs : Array.from({ length: most }, () => runs.splice(random.below(runs.length), 1)[0]);
}
