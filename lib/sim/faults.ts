import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, finite, nonNegative } from "../check/schema.ts";
import type { Label } from "../dia/model.ts";
import { STATE_LABELS } from "../ins/states.ts";

/** For each unit of an element: the key of a bias in it, and the key of that bias's growth per second. */
const UNIT_KEYS = {
  "m": ["sizeM", "rateMps"],
  "m/s": ["sizeMps", "rateMps2"],
  "m/s²": ["sizeMps2", "rateMps3"],
  "rad": ["sizeRad", "rateRadps"],
  "rad/s": ["sizeRadps", "rateRadps2"],
} as const;

export type Unit = keyof typeof UNIT_KEYS;
type SizeKey = typeof UNIT_KEYS[Unit][number];

/**
 * A bias in a measurement or a predicted state, under the one key that fits its unit: `sizeM` (or `rateMps` for a ramp)
 * on a pseudorange, position or clock; `sizeMps` (`rateMps2`) on a range rate, velocity or drift; `sizeRad`
 * (`rateRadps`) on attitude; `sizeRadps` (`rateRadps2`) on a gyro bias; `sizeMps2` (`rateMps3`) on an accelerometer's.
 * A state's bias is added to its prediction anew at each epoch that the fault lasts.
 */
export interface ScenarioFault extends Readonly<Partial<Record<SizeKey, number>>> {
  readonly label: Label;
  /** For the first epoch at or after `fromS` alone; constant from then on; or growing from zero. */
  readonly kind: "epoch" | "step" | "ramp";
  readonly fromS: number;
  /** The last instant of a step or ramp. By default it does not end. */
  readonly toS?: number;
}

const SIZE_KEYS: SizeKey[] = Object.values(UNIT_KEYS).flat();

export const faultSchema: v.GenericSchema<ScenarioFault> = fields({
  label: v.string(),
  kind: v.picklist(["epoch", "step", "ramp"]),
  fromS: nonNegative,
  toS: v.optional(nonNegative),
  ...Object.fromEntries(SIZE_KEYS.map((key) => [key, v.optional(finite)])),
});

const STATE_UNITS: Unit[] = [
  ...(["m", "m/s", "rad", "rad/s", "m/s²"] as const).flatMap((unit) => [unit, unit, unit]),
  "m",
  "m/s",
];

/** The unit of a simulated measurement or state. */
export function unitOf(label: Label): Unit {
  return STATE_UNITS[STATE_LABELS.indexOf(label)] ?? (label.endsWith("rate") ? "m/s" : "m");
}

/** The key under which a fault of this kind on this element states its size. */
export function sizeKey({ label, kind }: Pick<ScenarioFault, "label" | "kind">): SizeKey {
  return UNIT_KEYS[unitOf(label)][kind === "ramp" ? 1 : 0];
}

/** Refuses a fault whose size or span does not fit its element and kind. */
export function checkFault(fault: ScenarioFault, durationS: number): void {
  const { label, kind, fromS, toS } = fault;
  const key = sizeKey(fault);
  const stray = SIZE_KEYS.find((other) => other !== key && fault[other] !== undefined);
  if (stray || fault[key] === undefined) {
    throw new InputError(`a fault of kind "${kind}" on ${label} needs "${key}"${stray ? `, not "${stray}"` : ""}`);
  }
  if (fromS > durationS) throw new InputError(`fromS is ${fromS}, after the end of the run at ${durationS} s`);
  if (toS !== undefined && kind === "epoch") throw new InputError(`toS needs the kind "step" or "ramp"`);
  if (toS !== undefined && toS < fromS) throw new InputError(`toS is ${toS}, before fromS at ${fromS}`);
}

/** The bias at the epoch `timeS`, where epochs come every `intervalS` from `intervalS` on. */
export function biasAt(fault: ScenarioFault, timeS: number, intervalS: number): number {
  const slackS = intervalS * 1e-6;
  if (timeS < fault.fromS - slackS || timeS > (fault.toS ?? Infinity) + slackS) return 0;
  const size = fault[sizeKey(fault)]!;
  if (fault.kind === "epoch") return timeS < Math.max(fault.fromS, intervalS) + intervalS - slackS ? size : 0;
  return fault.kind === "ramp" ? size * (timeS - fault.fromS) : size;
}
