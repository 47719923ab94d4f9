// Settings named by key path: "imu.grade", "faults.0.sizeM", "gnss.satellites.SV2.sigmaM", "gnss.satellites.*.sigmaM".
import { InputError } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";

export interface Change {
  readonly path: readonly string[];
  /** Never an object. A list replaces the one before it, and null removes an entry from a list. */
  readonly value: unknown;
}

type Json = Record<string, unknown>;

const EVERY = "*";
const DEEPEST = 8;

/** An object of changes, with nested keys, key paths or both, as single changes. */
export function changesIn(changes: Json, above: readonly string[] = []): Change[] {
  return Object.entries(changes).flatMap(([key, value]) => {
    const path = [...above, ...key.replace(/\[([^\]]*)\]/g, ".$1").split(".")];
    if (path.length > DEEPEST || path.some((step) => step === "" || step in Object.prototype)) {
      throw new InputError(`"${path.join(".")}" is not a key path; one looks like "gnss.satellites.SV2.sigmaM"`);
    }
    return isRecord(value) ? changesIn(value, path) : value === undefined ? [] : [{ path, value }];
  });
}

/** Whether setting `later` undoes the setting of `earlier`. */
export function overwrites(later: readonly string[], earlier: readonly string[]): boolean {
  return later.length <= earlier.length && later.every((step, i) => step === EVERY || step === earlier[i]);
}

/** Unlike `structuredClone`, it parts an object that stands twice in a list, so that each can be changed alone. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  return isRecord(value) ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)])) : value;
}

/** Satellites go by label, and a new label adds one. Other lists go by position, from 0. */
function positionsIn(list: unknown[], { path, value }: Change, depth: number): number[] {
  const step = path[depth], where = path.slice(0, depth).join("."), isPosition = /^\d+$/.test(step);
  if (step === EVERY && list.length > 0) return [...list.keys()];
  if (where === "gnss.satellites") {
    list.forEach((satellite, i) => isRecord(satellite) && (satellite.label ??= `SV${i + 1}`));
    const found = list.findIndex((satellite) => isRecord(satellite) && satellite.label === step);
    if (found >= 0) return [found];
    if (value === null && !isPosition) throw new InputError(`${where} has no "${step}" to remove`);
    if (!isPosition) return [list.push({ label: step }) - 1];
  }
  if (isPosition && Number(step) < list.length) return [Number(step)];
  throw new InputError(`${where} has no entry "${step}": it holds ${list.length}, counted from 0`);
}

function apply(target: unknown, base: unknown, change: Change, depth: number): unknown {
  const { path, value } = change, step = path[depth];
  if (depth === path.length) return copyOf(value);
  // An override replaces a list whole, so it starts from a copy.
  const current = target ?? (Array.isArray(base) ? copyOf(base) : isRecord(base) ? {} : base ?? {});
  if (Array.isArray(current)) {
    const positions = positionsIn(current, change, depth);
    if (value === null && depth + 1 === path.length) return current.filter((_, i) => !positions.includes(i));
    for (const i of positions) current[i] = apply(current[i], undefined, change, depth + 1);
    return current;
  }
  if (!isRecord(current)) {
    throw new InputError(`${path.slice(0, depth).join(".")} is a single value, so it has no "${step}"`);
  }
  current[step] = apply(current[step], isRecord(base) ? base[step] : undefined, change, depth + 1);
  return current;
}

/** A misspelt label would otherwise be reported as a missing key of a satellite that nobody meant to add. */
function checkAddedSatellites({ gnss }: Json): void {
  const satellites = isRecord(gnss) && Array.isArray(gnss.satellites) ? gnss.satellites.filter(isRecord) : [];
  const partial = satellites.find((one) =>
    one.label && !("azimuthDeg" in one && "elevationDeg" in one && "sigmaM" in one)
  );
  if (!partial) return;
  throw new InputError(
    `gnss.satellites has no "${partial.label}"; to add it, give azimuthDeg, elevationDeg and sigmaM`,
  );
}

/** `changes`, in their order, as one nested object of overrides to `base`. */
export function overridesFrom(changes: readonly Change[], base: object): Json {
  const overrides: Json = {};
  for (const change of changes) apply(overrides, base, change, 0);
  checkAddedSatellites(overrides);
  return overrides;
}
