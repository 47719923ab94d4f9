import PAPER from "../../data/paper.scenario.json" with { type: "json" };
import { InputError } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";
import type { Label } from "../dia/model.ts";
import { imuErrorEntries } from "../ins/sensor_noise.ts";
import { checkScenario, type Satellite, type Scenario } from "./scenario_schema.ts";

type Group = "start" | "origin" | "imu" | "clock" | "initialSigma" | "filter" | "risk";

/**
 * Any part of a scenario, as a scenario file holds it. A list replaces the list before it. `gnss.satellites` also takes
 * changes by label: `{ SV2: { sigmaM: 5 } }` alters one, a new label adds one, and `{ SV5: null }` removes one.
 */
export type ScenarioOverrides =
  & Partial<Omit<Scenario, Group | "gnss">>
  & { readonly [Key in Group]?: Partial<Scenario[Key]> }
  & {
    readonly gnss?: Partial<Omit<Scenario["gnss"], "satellites">> & {
      readonly satellites?:
        | readonly (Omit<Satellite, "label"> & { readonly label?: Label })[]
        | Readonly<Record<Label, Partial<Omit<Satellite, "label">> | null>>;
    };
  };

type Json = Record<string, unknown>;

function merged(base: unknown, changes: unknown): unknown {
  if (changes === undefined) return base;
  if (!isRecord(base) || !isRecord(changes)) return changes;
  const keys = new Set([...Object.keys(base), ...Object.keys(changes)]);
  return Object.fromEntries([...keys].map((key) => [key, merged(base[key], changes[key])]));
}

function labelled(satellites: unknown[]): unknown[] {
  return satellites.map((satellite, i) => merged({ label: `SV${i + 1}` }, satellite));
}

function patched(satellites: Json[], changes: Json): unknown[] {
  const byLabel = new Map<unknown, unknown>(satellites.map((satellite) => [satellite.label, satellite]));
  for (const [label, change] of Object.entries(changes)) {
    if (change !== null) byLabel.set(label, merged(byLabel.get(label) ?? { label }, change));
    else if (!byLabel.delete(label)) throw new InputError(`gnss.satellites has no "${label}" to remove`);
  }
  return [...byLabel.values()];
}

/** `scenario` with `overrides`, checked. Naming an IMU grade sets aside the figures that replaced the last one's. */
export function override(scenario: Scenario, overrides: unknown): Scenario {
  const changes = isRecord(overrides) ? overrides : {};
  const regraded = isRecord(changes.imu) && changes.imu.grade !== undefined;
  const imu = Object.entries(scenario.imu).filter(([key]) => !(regraded && key in imuErrorEntries));
  const result = merged({ ...scenario, imu: Object.fromEntries(imu) }, overrides);
  if (!isRecord(result) || !isRecord(result.gnss)) return checkScenario(result);
  let { satellites } = result.gnss;
  if (Array.isArray(satellites)) satellites = labelled(satellites);
  else if (isRecord(satellites)) satellites = patched(scenario.gnss.satellites.map((one) => ({ ...one })), satellites);
  return checkScenario({ ...result, gnss: { ...result.gnss, satellites } });
}

/**
 * The paper's experiment with any part overridden. `base`, such as the contents of a scenario file or another scenario,
 * is applied first. Throws an `InputError` that names the key if anything is misspelt or out of range.
 *
 * @example
 * ```ts
 * import { paperScenario } from "navfault";
 *
 * const scenario = paperScenario({ seed: 7, imu: { grade: "consumer" }, gnss: { satellites: { SV2: { sigmaM: 2 } } } });
 * console.log(scenario.gnss.satellites[1].sigmaM); // 2
 * ```
 */
export function paperScenario(overrides: ScenarioOverrides = {}, base: ScenarioOverrides = {}): Scenario {
  return override(parseScenario(base), overrides);
}

/** The scenario that a scenario file's contents describe. */
export function parseScenario(contents: unknown): Scenario {
  return override(PAPER as Scenario, contents);
}
