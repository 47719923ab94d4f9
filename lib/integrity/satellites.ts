// A satellite may give two measurements, a pseudorange and a range rate. They fail together.
import type { Label } from "../dia/model.ts";
import { rateLabel } from "./labels.ts";

/** The satellites behind some measurements. */
export function satellitesOf(measurements: readonly Label[]): Label[] {
  const rates = new Set(measurements.map(rateLabel));
  return measurements.filter((label) => !rates.has(label));
}

/** Where the measurements of `satellites` stand, in rising order. */
export function rowsOf(measurements: readonly Label[], satellites: readonly Label[]): number[] {
  const own = new Set(satellites.flatMap((satellite) => [satellite, rateLabel(satellite)]));
  return measurements.flatMap((label, i) => own.has(label) ? [i] : []);
}
