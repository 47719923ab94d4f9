// The measurements and predicted states as the explorer presents them.
import { formatNumber } from "../charts/text.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import { type Label, labelsOf, type Model } from "../dia/model.ts";
import { STATE_LABELS } from "../ins/states.ts";
import { POSITION_STATES } from "../paper/experiment.ts";
import { type Unit, unitOf } from "../sim/faults.ts";
import { type Scenario, scenarioLabels } from "../sim/scenario_schema.ts";
import type { OpenedFile } from "./opened_file.ts";

/** The part of a view that decides which elements there are. */
export type Sensors = Pick<Scenario["gnss"], "satellites" | "rangeRates"> & { readonly file?: OpenedFile };

/** The sets of elements that the charts can compare, with their names. */
export const GROUPS = {
  "satellites": "the pseudoranges",
  "first-four": "the first four pseudoranges",
  "measurements": "pseudoranges and range rates",
  "position": "the position states",
  "position-xv": "position and east velocity",
  "testable": "everything that can be tested",
} as const;

/** The same for a model file, which does not say what its elements measure. */
const MODEL_GROUPS = { measurements: "the measurements", states: "the predicted states", testable: GROUPS.testable };

export type Group = keyof typeof GROUPS | keyof typeof MODEL_GROUPS;

export function groupsOf({ file }: Sensors): Partial<Record<Group, string>> {
  if (!file?.model) return GROUPS;
  return "A" in file.model ? { measurements: MODEL_GROUPS.measurements } : MODEL_GROUPS;
}

/** Every element that can take a fault. */
export function elementsOf({ file, satellites, rangeRates }: Sensors): readonly Label[] {
  return file?.model ? labelsOf(file.model) : scenarioLabels({ gnss: { satellites, rangeRates } } as Scenario);
}

/** The measurements, the states whose sliders are in sight, and the states whose sliders are folded away. */
export function sliderGroups(sensors: Sensors): (readonly Label[])[] {
  const labels = elementsOf(sensors), model = sensors.file?.model;
  if (!model) {
    const others = STATE_LABELS.filter((label) => !POSITION_STATES.includes(label));
    return [labels.slice(0, -STATE_LABELS.length), POSITION_STATES, others];
  }
  if ("A" in model) return [labels, [], []];
  const states = labels.slice(model.z.length), measured = states.filter((_, j) => model.H.some((row) => row[j] !== 0));
  return [labels.slice(0, model.z.length), measured, states.filter((label) => !measured.includes(label))];
}

/** The members of `group` and the `faulty` elements, in the fit's order. */
export function shownElements(fit: Adjustment, group: Group, faulty: readonly Label[]): Label[] {
  const measurements = fit.labels.slice(0, fit.measurementCount);
  const pseudoranges = measurements.filter((label) => unitOf(label) === "m");
  const members: Record<Group, readonly Label[]> = {
    "satellites": pseudoranges,
    "first-four": pseudoranges.slice(0, 4),
    measurements,
    "states": fit.labels.slice(fit.measurementCount),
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

/** The standard deviation that a model gives one of its elements. */
export function sigmaOf(model: Model, label: Label): number {
  const variances = ("A" in model ? [model.D] : [model.R, model.Pbar]).flatMap((rows) => rows.map((row, i) => row[i]));
  return Math.sqrt(Math.max(0, variances[labelsOf(model).indexOf(label)]));
}

/** What a label stands for, in a word or two. Of a model file's elements, only the noise is known. */
export function meaningOf({ file }: Sensors, label: Label): string {
  if (file?.model) return `σ = ${formatNumber(sigmaOf(file.model, label))}`;
  return STATE_MEANINGS[STATE_LABELS.indexOf(label)] ?? (unitOf(label) === "m" ? "pseudorange" : "range rate");
}

/** Empty for a model file, which names no units. */
export function unitIn({ file }: Sensors, label: Label): Unit | "" {
  return file?.model ? "" : unitOf(label);
}

/** "15 m" or "0.2 m/s", as suits the element. */
export function amount(sensors: Sensors, label: Label, size: number): string {
  return `${formatNumber(size)} ${unitIn(sensors, label)}`.trim();
}

export function signedAmount(sensors: Sensors, label: Label, size: number): string {
  return (size > 0 ? "+" : "") + amount(sensors, label, size);
}

const USUAL_REACH: Record<Unit, number> = { "m": 50, "m/s": 2, "rad": 0.02, "rad/s": 0.001, "m/s²": 0.1 };
const USUAL_SIGMAS = 12;

/** How far an element's slider goes either way: the usual for its unit or noise, or a round number beyond its MDB. */
export function sliderReach({ file }: Sensors, label: Label, mdb: number | null): number {
  const usual = file?.model ? USUAL_SIGMAS * sigmaOf(file.model, label) : USUAL_REACH[unitOf(label)];
  const needed = Math.max(usual, 1.5 * (mdb ?? 0)) || 1;
  const power = 10 ** Math.floor(Math.log10(needed));
  const reach = power * [1, 2, 5, 10].find((factor) => factor >= needed / power - 1e-9)!;
  return Number(reach.toPrecision(1));
}

/** The decimal places that give the least of `sizes` this many significant digits. */
export function decimalsFor(sizes: readonly (number | null)[], digits: number): number {
  const least = Math.min(...sizes.map((size) => size ?? Infinity));
  return Math.max(0, Math.min(15, digits - 1 - Math.floor(Math.log10(least))));
}
