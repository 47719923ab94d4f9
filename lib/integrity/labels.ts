import type { Label } from "../dia/model.ts";

/** The label of a satellite's range rate. */
export function rateLabel(satellite: Label): Label {
  return `${satellite}rate`;
}

/** Satellites whose labels begin with the same letter belong to one system, and may fail together. */
export function systemOfLabel(satellite: Label): string {
  return satellite[0];
}
