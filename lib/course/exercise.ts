// Judging one answer. No hint may hold a number or a label of the right answer.
import { suggest } from "../check/suggest.ts";
import type { Rows } from "../numeric/matrix.ts";
import { describeShape, shapeOf } from "./shape.ts";

export type Numbers = number | readonly number[] | Rows;

/** What a usual slip gives, and what to say to someone who got that. */
export type Mistake<Value> = readonly [value: Value, hint: string];

interface Common {
  /** For an answer that is wrong in no known way. */
  readonly hint: string;
}

export interface NumericExercise extends Common {
  readonly answer: Numbers;
  readonly unit?: string;
  /** In the answer's unit. By default three significant digits are enough. */
  readonly tolerance?: number;
  readonly mistakes: readonly Mistake<Numbers>[];
  /** If the student writes a function: calls it on inputs of the checker's own. */
  readonly call?: (written: (...inputs: unknown[]) => unknown) => unknown;
}

/** The answer is a set of labels. */
export interface ChoiceExercise extends Common {
  readonly answer: readonly string[];
  readonly among: readonly string[];
  readonly mistakes: readonly Mistake<readonly string[]>[];
}

export type Exercise = NumericExercise | ChoiceExercise;

export type Judgement = { readonly status: "correct" | "open" } | { readonly status: "wrong"; readonly hint: string };

const wrong = (hint: string): Judgement => ({ status: "wrong", hint });
const entriesOf = (value: Numbers): number[] => [value].flat(2);

/** For each entry, whether it is near enough. The shapes must be the same. */
function agreement(given: Numbers, expected: Numbers, tolerance?: number): boolean[] {
  const values = entriesOf(given), targets = entriesOf(expected);
  const floor = 2e-4 * Math.max(...targets.map(Math.abs));
  return targets.map((target, i) => Math.abs(values[i] - target) <= (tolerance ?? 0.005 * Math.abs(target) + floor));
}

function matches(given: Numbers, expected: Numbers, tolerance?: number): boolean {
  return String(shapeOf(given)) === String(shapeOf(expected)) && agreement(given, expected, tolerance).every(Boolean);
}

const DEGREES = 180 / Math.PI;

/** Slips that any number invites, each with the change that undoes it. */
const SLIPS: readonly [undo: (x: number) => number, hint: string][] = [
  [(x) => -x, "The size is right and the sign is not. Reread the sign convention."],
  [(x) => x / 1000, "This is a thousand times too large: millimetres for metres?"],
  [(x) => x * 1000, "This is a thousand times too small: check the unit."],
  [(x) => x * DEGREES, "This looks like radians where degrees are asked for."],
  [(x) => x / DEGREES, "This looks like degrees where radians are needed."],
  [Math.sqrt, "This is the square of what is asked for: a square root is missing."],
  [(x) => x * x, "This is the square root of what is asked for: σ for σ², or w for w²?"],
  [(x) => 1 / x, "This is the reciprocal of what is asked for."],
];

/** A single column, or typed array, as the plain list that it means. */
function tidied(given: unknown, wanted: readonly number[]): unknown {
  if (ArrayBuffer.isView(given)) return Array.from(given as Float64Array);
  const shape = shapeOf(given);
  if (!shape || shape.length <= wanted.length || shape.slice(wanted.length).some((size) => size !== 1)) return given;
  return wanted.length === 0 ? entriesOf(given as Numbers)[0] : entriesOf(given as Numbers);
}

function judgeNumbers({ answer, tolerance, mistakes, hint }: NumericExercise, raw: unknown): Judgement {
  const wanted = shapeOf(answer)!, given = tidied(raw, wanted) as Numbers, shape = shapeOf(given);
  if (matches(given, answer, tolerance)) return { status: "correct" };
  const known = mistakes.find(([value]) => matches(given, value, tolerance));
  if (known) return wrong(known[1]);
  if (String(shape) !== String(wanted)) {
    const turned = wanted.length === 2 && String(shape?.toReversed()) === String(wanted) ? " Is it transposed?" : "";
    return wrong(`The answer should be ${describeShape(wanted)}, but this is ${describeShape(shape)}.${turned}`);
  }
  const values = entriesOf(given), targets = entriesOf(answer);
  if (!values.every(Number.isFinite)) {
    return wrong(
      "This holds NaN or infinity. Look for a division by zero, the root of a negative number or a bad index.",
    );
  }
  const slip = SLIPS.find(([undo]) => matches(values.map(undo), targets, tolerance));
  if (slip) return wrong(slip[1]);
  const right = agreement(values, targets, tolerance), count = right.filter(Boolean).length, at = right.indexOf(false);
  if (2 * count < right.length) return wrong(hint);
  const place = wanted.length === 2 ? `[${Math.floor(at / wanted[1])}][${at % wanted[1]}]` : `[${at}]`;
  return wrong(`${count} of the ${right.length} entries are right; the first that is not is \`${place}\`. ${hint}`);
}

function judgeChoice({ answer, among, mistakes, hint }: ChoiceExercise, given: unknown): Judgement {
  const typed = typeof given === "string" ? given.split(/[\s,]+/).filter(Boolean) : given;
  if (!Array.isArray(typed) || typed.some((label) => typeof label !== "string")) {
    return wrong("Answer with a label in quotes, or a list of labels, and not with a position in the list.");
  }
  const labels = typed.map((text: string) => among.find((label) => label.toLowerCase() === text.trim().toLowerCase()));
  const unknown = labels.indexOf(undefined);
  if (unknown >= 0) return wrong(`That is not a label here; ${suggest(typed[unknown], among)}`.replace(/[^?]$/, "$&."));
  const is = (set: readonly string[]) =>
    set.length === new Set(labels).size && set.every((one) => labels.includes(one));
  return is(answer) ? { status: "correct" } : wrong(mistakes.find(([set]) => is(set))?.[1] ?? hint);
}

function isBlank(given: unknown): boolean {
  return given === undefined || given === null || given === "" || Array.isArray(given) && given.every(isBlank);
}

export function judge(exercise: Exercise, given: unknown): Judgement {
  if (isBlank(given)) return { status: "open" };
  if ("among" in exercise) return judgeChoice(exercise, given);
  const { call, ...plain } = exercise;
  if (!call) {
    return typeof given === "function"
      ? wrong("This is a function; call it, and check its result.")
      : judgeNumbers(plain, given);
  }
  if (typeof given !== "function") {
    return wrong("Pass the function itself, without calling it: the check has its own inputs.");
  }
  try {
    return judge(plain, call(given as (...inputs: unknown[]) => unknown));
  } catch (error) {
    const message = (error instanceof Error ? error.message : String(error)).replace(/[`\s]+/g, " ");
    return wrong(`Your function stopped with an error: \`${message}\``);
  }
}

/** Whether the check can tell each listed mistake from the answer and from the others, and rejects a wrong sign. */
export function isDiscerning(exercise: Exercise): boolean {
  if ("among" in exercise) return true;
  const signs = { ...exercise, answer: entriesOf(exercise.answer) };
  if (judgeNumbers(signs, signs.answer.map((x) => -x)).status === "correct") return false;
  return exercise.mistakes.every(([value, hint]) => {
    const judgement = judgeNumbers(exercise, value);
    return judgement.status === "wrong" && judgement.hint === hint;
  });
}
