// The measurements and predicted states as the explorer presents them.
import { formatNumber } from "../charts/text.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import type { Label } from "../dia/model.ts";
import { STATE_LABELS } from "../ins/states.ts";
import { POSITION_STATES } from "../paper/experiment.ts";
import { type Unit, unitOf } from "../sim/faults.ts";
import { type Scenario, scenarioLabels } from "../sim/scenario_schema.ts";

/** The sets of elements that the charts can compare, with their names. */
export const GROUPS = {
  "satellites": "the pseudoranges",
  "first-four": "the first four pseudoranges",
  "measurements": "pseudoranges and range rates",
  "position": "the position states",
  "position-xv": "position and east velocity",
  "testable": "everything that can be tested",
} as const;

export type Group = keyof typeof GROUPS;

/** Every element that can take a fault. */
export function elementsOf(gnss: Pick<Scenario["gnss"], "satellites" | "rangeRates">): Label[] {
  return scenarioLabels({ gnss } as Scenario);
}

/** The members of `group` and the `faulty` elements, in the fit's order. */
export function shownElements(fit: Adjustment, group: Group, faulty: readonly Label[]): Label[] {
  const measurements = fit.labels.slice(0, fit.measurementCount);
  const pseudoranges = measurements.filter((label) => unitOf(label) === "m");
  const members: Record<Group, readonly Label[]> = {
    "satellites": pseudoranges,
    "first-four": pseudoranges.slice(0, 4),
    measurements,
    "position": POSITION_STATES,
    "position-xv": [...POSITION_STATES, "Xv"],
    "testable": fit.labels.filter((_, i) => fit.space.sensitivities[i] > 0),
  };
  return fit.labels.filter((label) => members[group].includes(label) || faulty.includes(label));
}

const STATE_MEANINGS = [
  ...["position", "velocity"].flatMap((what) => ["east", "north", "up"].map((axis) => `${axis} ${what}`)),
  ...["tilt about east", "tilt about north", "heading"],
  ...["gyro", "accel."].flatMap((sensor) => ["x", "y", "z"].map((axis) => `${axis} ${sensor} bias`)),
  ...["clock bias", "clock drift"],
];

/** What a label stands for, in a word or two. */
export function meaningOf(label: Label): string {
  return STATE_MEANINGS[STATE_LABELS.indexOf(label)] ?? (unitOf(label) === "m" ? "pseudorange" : "range rate");
}

/** "15 m" or "0.2 m/s", as suits the element. */
export function amount(label: Label, size: number): string {
  return `${formatNumber(size)} ${unitOf(label)}`;
}

export function signedAmount(label: Label, size: number): string {
  return (size > 0 ? "+" : "") + amount(label, size);
}

const USUAL_REACH: Record<Unit, number> = { "m": 50, "m/s": 2, "rad": 0.02, "rad/s": 0.001, "m/s²": 0.1 };

/** How far an element's slider goes either way: the usual for its unit, or a round number well beyond its MDB. */
export function sliderReach(label: Label, mdb: number | null): number {
  const needed = Math.max(USUAL_REACH[unitOf(label)], 1.5 * (mdb ?? 0));
  const power = 10 ** Math.floor(Math.log10(needed));
  const reach = power * [1, 2, 5, 10].find((factor) => factor >= needed / power - 1e-9)!;
  return Number(reach.toPrecision(1));
}
