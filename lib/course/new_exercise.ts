import { InputError } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import type { Exercise, Numbers } from "./exercise.ts";
import { shapeOf } from "./shape.ts";

type Labels = string | readonly string[];

/** An exercise that a teacher adds to a lab. */
export interface NewExercise {
  /** A number, a list or a matrix; or one label, or a list of labels in any order. */
  readonly answer: Numbers | Labels;
  /** For an answer that is wrong in no known way. */
  readonly hint: string;
  /** What each usual mistake gives, and what to say to a student who got that. */
  readonly mistakes?: readonly (readonly [value: Numbers | Labels, hint: string])[];
  /** In the answer's unit. Unless it is given, three significant digits are enough. */
  readonly tolerance?: number;
  /** All the labels that could be chosen. It is needed if the answer is labels. */
  readonly among?: readonly string[];
}

const KEYS = ["answer", "hint", "mistakes", "tolerance", "among"];

function numbers(value: unknown, what: string): Numbers {
  const entries = [value].flat(2);
  if (shapeOf(value) && entries.length > 0 && entries.every(Number.isFinite)) return structuredClone(value as Numbers);
  throw new InputError(
    typeof entries[0] === "string"
      ? `${what} is text, so list all the labels that could be chosen as "among"`
      : `${what} must be a finite number, a list or a matrix; compute it from the data, not from a student's results`,
  );
}

function labels(value: unknown, what: string, among: readonly string[]): string[] {
  const list = [...new Set([value].flat() as string[])];
  if (list.length > 0 && list.every((label) => among.includes(label))) return list;
  throw new InputError(`${what} must be one or more of the labels in "among"`);
}

/** A teacher's exercise in the form that is judged. It is refused if it could not be judged. */
export function checkedExercise(given: NewExercise): Exercise {
  const stray = Object.keys(given ?? {}).find((key) => !KEYS.includes(key));
  if (stray) throw new InputError(`"${stray}" is not a key of an exercise; ${suggest(stray, KEYS)}`);
  const { answer, hint, mistakes = [], tolerance, among } = given ?? {};
  if (typeof hint !== "string") throw new InputError('it needs a "hint" for answers that are wrong');
  if (!Array.isArray(mistakes) || mistakes.some((pair) => !Array.isArray(pair) || typeof pair[1] !== "string")) {
    throw new InputError('"mistakes" must be a list of pairs, such as [[2.5, "You have used σ for σ²."]]');
  }
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw new InputError('"tolerance" must be a number that is not negative');
  }
  const values = <Value>(read: (value: unknown, what: string) => Value) => ({
    answer: read(answer, "the answer"),
    mistakes: mistakes.map(([value, text], i) => [read(value, `mistake ${i + 1}`), text as string] as const),
  });
  return Array.isArray(among)
    ? { hint, among: [...among], ...values((value, what) => labels(value, what, among)) }
    : { hint, tolerance, ...values(numbers) };
}
