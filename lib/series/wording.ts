// How the findings, the tables and the report of a series write their numbers and lists.
import { listed } from "../check/words.ts";

const MOST_NAMED = 6;

/** A number to three significant digits, with a true minus sign. */
export function threeDigits(value: number): string {
  const rounded = Number(value.toPrecision(3)), magnitude = Math.abs(rounded);
  const isExtreme = magnitude >= 1e7 || (magnitude < 1e-4 && magnitude > 0);
  return (isExtreme ? rounded.toExponential() : String(rounded)).replace(/^-/, "−");
}

/** A time to the microsecond, without trailing zeros. */
export function timeText(timeS: number): string {
  return String(Number(timeS.toFixed(6)));
}

/** A correlation with enough digits to show that it is not 1. */
export function correlationText(correlation: number): string {
  return correlation.toFixed(Math.min(15, Math.max(2, 1 - Math.floor(Math.log10(1 - Math.min(correlation, 1))))));
}

/** "a, b and c", cut short if there are many. Empty for no labels. */
export function named(labels: readonly string[], word: "and" | "or" = "and"): string {
  if (labels.length === 0) return "";
  if (labels.length <= MOST_NAMED) return listed(labels, word);
  return listed([...labels.slice(0, MOST_NAMED - 1), `${labels.length - MOST_NAMED + 1} others`], word);
}
