// What a reader has set in the explorer, and the scenario that it amounts to. Everything else is the page's `base`.
import { between, validate } from "../check/schema.ts";
import type { Label } from "../dia/model.ts";
import { DEFAULT_RISK } from "../dia/risk.ts";
import type { ImuGrade } from "../ins/sensor_noise.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import { type ScenarioFault, sizeKey } from "../sim/faults.ts";
import { checkScenario, type Satellite, type Scenario } from "../sim/scenario_schema.ts";
import { elementsOf, type Group } from "./elements.ts";
import type { OpenedFile } from "./opened_file.ts";

export interface View {
  readonly satellites: readonly Satellite[];
  readonly epochS: number;
  readonly seed: number;
  readonly grade: ImuGrade;
  readonly rangeRates: boolean;
  readonly rangeRateSigmaMps: number;
  readonly alpha: number;
  /** Biases at the epoch, each in its element's unit. None is zero. */
  readonly faults: ReadonlyMap<Label, number>;
  /** The elements that the charts compare. */
  readonly group: Group;
  /** The tests that the vector diagram draws. */
  readonly arrows: "singles" | "pairs";
  /** A scenario that replaces the page's, or a model. With a model, nothing is flown and the sensors are unused. */
  readonly file?: OpenedFile;
  /** Whether a model's data are replaced by ones that fit exactly. */
  readonly isNoiseFree?: boolean;
}

export const MOST_SATELLITES = 12;
export const LARGEST_FAULT = 1e6;

const faultSize = between(-LARGEST_FAULT, LARGEST_FAULT);

/** Whether a slider can stand for the fault, because it strikes the shown epoch alone. */
function isInstant({ kind, fromS }: ScenarioFault, { epochS }: Scenario): boolean {
  return kind === "epoch" && fromS === epochS;
}

/** The view in which a page opens. */
export function defaultView(base: Scenario): View {
  const faults = new Map<Label, number>();
  for (const fault of base.faults.filter((fault) => isInstant(fault, base))) {
    faults.set(fault.label, (faults.get(fault.label) ?? 0) + fault[sizeKey(fault)]!);
  }
  const { epochS, seed, imu: { grade }, gnss: { satellites, rangeRates, rangeRateSigmaMps }, risk: { alpha } } = base;
  const sensors = { satellites, epochS, seed, grade, rangeRates, rangeRateSigmaMps, alpha };
  return { ...sensors, faults: withoutZeros(faults), group: "satellites", arrows: "singles" };
}

/** The view in which a file opens, or the page's own without one. */
export function fileView(pageScenario: Scenario, file?: OpenedFile): View {
  const view = defaultView(file?.scenario ?? pageScenario);
  if (!file?.model) return file ? { ...view, file } : view;
  return { ...view, file, faults: new Map(), group: "measurements", alpha: DEFAULT_RISK.alpha };
}

export function withoutZeros(faults: Iterable<readonly [Label, number]>): Map<Label, number> {
  return new Map([...faults].filter(([, size]) => size !== 0));
}

/** The base's noise correlations among the satellites that remain; added ones are independent. */
function noiseCorrelation({ gnss }: Scenario, satellites: readonly Satellite[]): number[][] | undefined {
  const places = satellites.map(({ label }) => gnss.satellites.findIndex((other) => other.label === label));
  return gnss.correlation &&
    places.map((row, i) => places.map((col, j) => gnss.correlation![row]?.[col] ?? Number(i === j)));
}

/** The view's scenario without the sliders' faults, not yet checked. */
export function backgroundOf(base: Scenario, view: View): Scenario {
  const { satellites, epochS, seed, grade, rangeRates, rangeRateSigmaMps, alpha } = view;
  // If the base gives its sky at the shown epoch, that still holds when the reader picks another epoch.
  const skyAtS = base.gnss.skyAtS === base.epochS ? Math.round(Math.min(epochS, base.durationS)) : base.gnss.skyAtS;
  const correlation = noiseCorrelation(base, satellites);
  const scenario = {
    ...base,
    epochS,
    seed,
    imu: grade === base.imu.grade ? base.imu : { rateHz: base.imu.rateHz, grade },
    gnss: { ...base.gnss, skyAtS, satellites, rangeRates, rangeRateSigmaMps, ...correlation && { correlation } },
    risk: { ...base.risk, alpha },
  };
  const labels = elementsOf(view);
  return { ...scenario, faults: base.faults.filter((one) => !isInstant(one, base) && labels.includes(one.label)) };
}

/** The whole view as a scenario file's contents. Throws an `InputError` if any setting is out of range. */
export function scenarioOf(base: Scenario, view: View): Scenario {
  const background = backgroundOf(base, view);
  const instants = [...view.faults].map(([label, size]): ScenarioFault => {
    const fault = { label, kind: "epoch", fromS: view.epochS } as const;
    return { ...fault, [sizeKey(fault)]: validate(faultSize, size, `the fault on ${label}`) };
  });
  return checkScenario({ ...background, faults: [...background.faults, ...instants] });
}

/** Equal for two views exactly when one simulation serves both. */
export function simulationKey(base: Scenario, view: View): string {
  const { risk, ...rest } = backgroundOf(base, view);
  return JSON.stringify(base.filter.adapt ? { ...rest, risk } : rest);
}

/** `view` with `changes`, less the faults on measurements that it then lacks. */
export function changed(view: View, changes: Partial<View>): View {
  const next = { ...view, ...changes };
  const labels = elementsOf(next);
  return { ...next, faults: withoutZeros([...next.faults].filter(([label]) => labels.includes(label))) };
}

export function withFault(view: View, label: Label, size: number): View {
  return changed(view, { faults: new Map(view.faults).set(label, size) });
}

export function withSatellite(view: View, label: Label, changes: Partial<Satellite>): View {
  return { ...view, satellites: view.satellites.map((one) => one.label === label ? { ...one, ...changes } : one) };
}

export function withoutSatellite(view: View, label: Label): View {
  return changed(view, { satellites: view.satellites.filter((one) => one.label !== label) });
}

type Direction = Pick<Satellite, "azimuthDeg" | "elevationDeg">;

function cosineBetween(a: Direction, b: Direction): number {
  const [p, q, turn] = [a.elevationDeg, b.elevationDeg, a.azimuthDeg - b.azimuthDeg].map((x) => x * RADIANS_PER_DEGREE);
  return Math.sin(p) * Math.sin(q) + Math.cos(p) * Math.cos(q) * Math.cos(turn);
}

/** Adds a satellite of the median σ in the emptiest part of the sky, under the first free label. */
export function withNewSatellite(view: View): View {
  const { satellites } = view;
  const places = [25, 50, 75].flatMap((elevationDeg) =>
    Array.from({ length: 24 }, (_, i) => ({ azimuthDeg: 15 * i, elevationDeg }))
  );
  const crowding = (place: Direction) => Math.max(...satellites.map((one) => cosineBetween(one, place)));
  const emptiest = places.reduce((best, place) => crowding(place) < crowding(best) ? place : best);
  let number = 1;
  while (satellites.some(({ label }) => label === `SV${number}`)) number++;
  const sigmaM = satellites.map((one) => one.sigmaM).sort((a, b) => a - b)[satellites.length >> 1];
  return { ...view, satellites: [...satellites, { label: `SV${number}`, ...emptiest, sigmaM }] };
}
