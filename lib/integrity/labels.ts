import type { Label } from "../dia/model.ts";

/** The label of a satellite's range rate. */
export function rateLabel(satellite: Label): Label {
  return `${satellite}rate`;
}
