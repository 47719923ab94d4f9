// From one epoch's arrays, in whatever form a filter holds them, to a model.
import { InputError } from "../../check/errors.ts";
import { type Label, type Model, MOST_ELEMENTS } from "../../dia/model.ts";
import type { Names, Role } from "./names.ts";
import { product, StoredArray, Unreadable } from "./stored.ts";

export type Values = Partial<Record<Role, unknown>>;

/** The roles of the design matrix, the measurements' covariance and the measurements. */
export function measurementRoles(names: Names): readonly [Role, Role, Role] {
  return names.l ? ["A", "D", "l"] : ["H", "R", names.innovation ? "innovation" : "z"];
}

export const squeezed = (shape: readonly number[]): number[] => shape.filter((length) => length !== 1);

/** Whether two shapes are the same apart from axes of length 1, as a row and a column are. */
export function fits(shape: readonly number[], wanted: readonly number[]): boolean {
  const a = squeezed(shape), b = squeezed(wanted);
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

export const shapeText = (shape: readonly number[]): string =>
  shape.length === 0 ? "one value" : shape.length === 1 ? `a list of ${shape[0]}` : shape.join(" × ");

/** Going by the first entry of each list. */
function shapeOf(value: unknown): readonly number[] {
  if (value instanceof StoredArray) return value.shape;
  const shape = [];
  for (; Array.isArray(value); value = value[0]) shape.push(value.length);
  return shape;
}

/** `value` as plain nested lists. */
function listsOf(name: string, value: unknown): unknown {
  const shape = shapeOf(value);
  if (shape.some((length) => length > 2 * MOST_ELEMENTS) || product(shape.map((n) => n || 1)) > MOST_ELEMENTS ** 2) {
    throw new InputError(`${name} is ${shapeText(shape)}, past the limit of ${MOST_ELEMENTS} measurements or states`);
  }
  if (value instanceof Unreadable) throw new InputError(`${name} ${value.why}`);
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  const lists = value instanceof StoredArray ? value.toLists() : value;
  let first = lists;
  while (Array.isArray(first)) first = first[0];
  // A MATLAB cell holds an array for each number.
  return typeof first === "object" && first !== null && Array.isArray(lists)
    ? lists.map((inner) => listsOf(name, inner))
    : lists;
}

function entriesOf(lists: unknown): unknown[] {
  return !Array.isArray(lists) ? [lists] : Array.isArray(lists[0]) ? lists.flat(Infinity) : lists;
}

function vector(name: string, value: unknown): unknown[] {
  const lists = listsOf(name, value), shape = shapeOf(lists);
  if (squeezed(shape).length < 2 || product(shape) === 0) return entriesOf(lists);
  throw new InputError(`${name} must be a row or a column, but it is ${shapeText(shape)}`);
}

/** `lists` as `rows` lists of `cols`, if it has that shape apart from axes of length 1. */
function asRows(lists: unknown, rows: number, cols: number): unknown[][] | undefined {
  const shape = shapeOf(lists);
  if (shape.length === 2 && shape[0] === rows && shape[1] === cols) {
    return (lists as unknown[]).every(Array.isArray) ? lists as unknown[][] : undefined;
  }
  const entries = entriesOf(lists);
  if (!fits(shape, [rows, cols]) || entries.length !== rows * cols) return undefined;
  return Array.from({ length: rows }, (_, i) => entries.slice(i * cols, (i + 1) * cols));
}

/** A full matrix from itself, from its diagonal, or from one variance for all. */
function covariance(name: string, value: unknown, size: number, ofWhat: string): unknown[][] {
  const lists = listsOf(name, value), full = asRows(lists, size, size);
  if (full) return full;
  const variances = (asRows(lists, 1, size) ?? asRows(lists, 1, 1))?.[0];
  if (!variances) {
    throw new InputError(
      `${name} is ${shapeText(shapeOf(lists))}, but for ${size} ${ofWhat} it must be ${size} × ${size}, ` +
        `a list of ${size} variances, or one variance`,
    );
  }
  const zeros = new Array<unknown>(size).fill(0);
  return zeros.map((_, i) => zeros.with(i, variances[i % variances.length]));
}

function labelList(name: string, value: unknown): Label[] {
  return vector(name, value).map((label) => {
    if (typeof label === "string" || typeof label === "number" || label === null) return String(label ?? "");
    throw new InputError(`${name} must hold texts or numbers`);
  });
}

const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);

/** The labels of all `m` measurements, then of the `n` predicted states. */
function allLabels(values: Values, names: Names, m: number, n: number): Label[] {
  const given = names.labels ? labelList(names.labels, values.labels) : numbered(names.l ? "l" : "z", m);
  if (given.length !== m && given.length !== m + n) {
    const states = n > 0 ? `, or those and then the ${n} states` : "";
    throw new InputError(`${names.labels} has ${given.length} entries, but must name the ${m} measurements${states}`);
  }
  if (!names.states) return given.length === m + n ? given : [...given, ...numbered("x", n)];
  const states = labelList(names.states, values.states);
  if (states.length === n) return [...given.slice(0, m), ...states];
  throw new InputError(
    `${names.states} has ${states.length} entries, but must name the ${n} states`,
  );
}

const isMissing = (value: unknown): boolean => value === null || Number.isNaN(value);

const ISO_DATE = /^(\d{4}-\d\d-\d\d[T ][\d:.]+)(Z|[+-]\d\d:\d\d)?$/;

/** The epoch's time, if it has one. A date counts from 1970, and in UTC unless it says otherwise. */
export function timeOf(values: Values, names: Names): number | undefined {
  if (!names.t) return undefined;
  const entries = vector(names.t, values.t), [time] = entries;
  if (entries.length === 0 || isMissing(time)) return undefined;
  if (entries.length === 1 && typeof time === "number" && Number.isFinite(time)) return time;
  const [, date, zone = "Z"] = (entries.length === 1 && typeof time === "string" && time.match(ISO_DATE)) || [];
  const seconds = Date.parse(`${date?.replace(" ", "T")}${zone}`) / 1000;
  if (Number.isFinite(seconds)) return seconds;
  throw new InputError(`${names.t} must be one number, the time in seconds, or a date such as "2024-03-01T12:00:00.5"`);
}

/** The epoch's measurements, the missing ones included. */
export function measurementsOf(values: Values, names: Names): unknown[] {
  const role = measurementRoles(names)[2];
  return vector(names[role]!, values[role]);
}

/** The model of one epoch without its missing measurements, or null if none is left. `adjust` checks its numbers. */
export function modelOf(values: Values, names: Names, measured: unknown[]): Model | null {
  const [designRole, noiseRole, measuredRole] = measurementRoles(names), m = measured.length;
  const present = measured.map((value) => !isMissing(value));
  if (!present.includes(true)) return null;

  const lists = listsOf(names[designRole]!, values[designRole]), shape = shapeOf(lists);
  const xbar = names.xbar ? vector(names.xbar, values.xbar) : undefined;
  const isMatrix = shape.length === 2 && m > 1;
  const n = xbar?.length ?? (isMatrix ? shape[1] : Math.ceil(product(shape) / m));
  const design = n > 0 && (!isMatrix || shape[0] === m) && asRows(lists, m, n);
  if (!design) {
    const cure = m !== n && asRows(lists, n, m) ? "; transpose it" : "";
    throw new InputError(
      `${names[designRole]} is ${shapeText(shape)}, but must have a row for each of the ${m} entries of ` +
        `${names[measuredRole]}${xbar ? ` and a column for each of the ${n} of ${names.xbar}` : ""}${cure}`,
    );
  }
  const noise = covariance(names[noiseRole]!, values[noiseRole], m, "measurements");
  const complete = !present.includes(false);
  const kept = <T>(list: T[]): T[] => complete ? list : list.filter((_, i) => present[i] ?? true);
  const labels = kept(allLabels(values, names, m, names.l ? 0 : n));
  if (names.l) return { A: kept(design), D: kept(noise).map(kept), l: kept(measured), labels } as Model;
  return {
    H: kept(design),
    R: kept(noise).map(kept),
    Pbar: covariance(names.Pbar!, values.Pbar, n, "states"),
    z: kept(measured),
    xbar: xbar ?? new Array(n).fill(0),
    labels,
  } as Model;
}
