// What a lab tells `navfault mark` while it runs. It tells answers and never verdicts, since the code around it is the
// student's.
import type { Seed } from "./cases.ts";
import type { Exercise } from "./exercise.ts";

export interface LabEvent {
  readonly lab: string;
  readonly seed: Seed;
  /** Absent when the lab is opened. */
  readonly exercise?: string;
  /** Present when the exercise is added, and not checked. */
  readonly added?: Exercise;
  readonly answer?: unknown;
}

/** The marker listens through the global whose key is the registered symbol of this name. */
export const LISTENER = "navfault.labListener";

/** Gives an event to the marker. It is only made if there is one. */
export function tellMarker(event: () => LabEvent): void {
  (globalThis as Record<symbol, ((event: LabEvent) => void) | undefined>)[Symbol.for(LISTENER)]?.(event());
}

/** `value` in a form that JSON keeps, and that is judged the same. `depth` ends a list that contains itself. */
function portable(value: unknown, depth = 0): unknown {
  if (value === undefined || value === null || typeof value === "string" || Number.isFinite(value)) return value;
  if (ArrayBuffer.isView(value) && depth === 0) return portable(Array.from(value as Float64Array));
  return Array.isArray(value) && depth < 3 ? value.map((part) => portable(part, depth + 1)) : {};
}

/** An answer as data. A function that the exercise asks for is replaced by its results on the exercise's inputs. */
export function answerAsData(exercise: Exercise, given: unknown): unknown {
  if ("among" in exercise || !exercise.call || given === undefined) return portable(given);
  try {
    return typeof given === "function" ? portable(exercise.call(given as () => unknown)) : {};
  } catch {
    return {};
  }
}
