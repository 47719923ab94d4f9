import { counted } from "../check/words.ts";

/** [] for a number, [n] for a list of numbers, [rows, columns] for a matrix, and null for anything else. */
export function shapeOf(value: unknown): number[] | null {
  if (typeof value === "number") return [];
  if (!Array.isArray(value)) return null;
  const parts = Array.from(value, (part) => Array.isArray(part) && part.some(Array.isArray) ? null : shapeOf(part));
  const alike = parts.every((part) => part && part.join() === parts[0]!.join());
  return alike ? [value.length, ...parts[0] ?? []] : null;
}

export function describeShape(shape: readonly number[] | null): string {
  if (!shape) return "something else, such as text, rows of unlike length or an undefined entry";
  if (shape.length === 2) return `a ${shape[0]} × ${shape[1]} matrix`;
  return shape.length === 1 ? `a list of ${counted(shape[0], "number")}` : "a single number";
}
