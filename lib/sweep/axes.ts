// The axes of a sweep, and the changes that each of their values makes.
import { InputError, inSource } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import { type Change, changesIn, overwrites } from "./key_paths.ts";
import { checkDistinct, expandRange, type FullSweep, type SweepValue } from "./sweep_schema.ts";

export interface Choice {
  /** What the axis's column shows. */
  readonly value: SweepValue;
  readonly changes: readonly Change[];
}

export interface Axis {
  readonly name: string;
  readonly choices: readonly Choice[];
}

const isValue = (value: unknown): value is SweepValue =>
  value === null || ["string", "number", "boolean"].includes(typeof value);

const isRange = (values: Record<string, unknown>): boolean =>
  ["from", "to"].some((key) => typeof values[key] === "number");

function choicesOf(name: string, values: unknown, settings: readonly string[]): Choice[] {
  const listed = isRecord(values) && isRange(values) ? expandRange(values, "points") : values;
  if (Array.isArray(listed)) {
    if (!listed.every(isValue)) {
      throw new InputError('a list or an object cannot stand in a column; name each, as in { "few": …, "many": … }');
    }
    checkDistinct(listed, "the list");
    return listed.map((value) => ({ value, changes: changesIn({ [name]: value }) }));
  }
  if (!isRecord(listed)) {
    throw new InputError('must be a list of values, a range { "from", "to", "step" } or named alternatives');
  }
  const isPath = /[.[]/.test(name) || settings.includes(name);
  return Object.entries(listed).map(([value, alternative]) => {
    if (isPath) return { value, changes: changesIn({ [name]: alternative }) };
    if (isRecord(alternative)) return { value, changes: changesIn(alternative) };
    throw new InputError(
      `"${value}" must be an object of changes, such as { "imu.grade": "consumer" }, unless the axis is named by a ` +
        `key path; ${suggest(name, settings)}`,
    );
  });
}

function checkStart([first]: readonly string[], settings: readonly string[]): void {
  if (first === "seed" || first === "seeds") throw new InputError('seeds are not an axis; list them under "seeds"');
  if (settings.includes(first)) return;
  const cure = first === "scenario" ? 'leave "scenario" out of the path' : suggest(first, settings);
  throw new InputError(`there is no setting "${first}"; ${cure}`);
}

function pathsOf({ choices }: Axis): (readonly string[])[] {
  return [...new Map(choices.flatMap(({ changes }) => changes.map(({ path }) => [path.join("."), path]))).values()];
}

/** An axis that a later one overwrites would keep a column that says nothing of the run. */
function checkIndependent(earlier: Axis, later: Axis): void {
  const laterPaths = pathsOf(later);
  const lost = pathsOf(earlier).find((path) => laterPaths.some((other) => overwrites(other, path)));
  if (!lost) return;
  throw new InputError(
    `vary: "${later.name}" overwrites ${lost.join(".")}, which "${earlier.name}" sets; ` +
      "put the more general axis first, or drop one",
  );
}

export function axesOf({ vary, scenario }: FullSweep): Axis[] {
  const fixed = ["version", "description", "seed"];
  const settings = [
    ...Object.keys(scenario).filter((key) => !fixed.includes(key)),
    "inject",
    "injectScale",
    "identify",
  ];
  const axes = Object.entries(vary).map(([name, values]) =>
    inSource(`vary "${name}"`, () => {
      const axis = { name, choices: choicesOf(name, values, settings) };
      if (axis.choices.length === 0) throw new InputError("has no values");
      for (const path of pathsOf(axis)) checkStart(path, settings);
      return axis;
    })
  );
  axes.forEach((later, i) => axes.slice(0, i).forEach((earlier) => checkIndependent(earlier, later)));
  return axes;
}

/** Each axis's choice at a point. The first axis changes most slowly. */
export function choicesAt(axes: readonly Axis[], point: number): Choice[] {
  const chosen: Choice[] = [];
  for (let i = axes.length - 1; i >= 0; i--) {
    const { choices } = axes[i];
    chosen[i] = choices[point % choices.length];
    point = Math.floor(point / choices.length);
  }
  return chosen;
}

/** A point as messages name it. */
export function describePoint(axes: readonly Axis[], point: number): string {
  const settings = choicesAt(axes, point).map(({ value }, i) => `${axes[i].name} = ${value}`);
  return settings.length > 0 ? `at ${settings.join(", ")}` : "in the sweep";
}
