import { formatNumber } from "../charts/text.ts";
import { listed } from "../check/words.ts";
import type { Faults, Label } from "../dia/model.ts";
import { STATE_LABELS } from "../ins/states.ts";

/** "+15 m". */
export function signedMetres(sizeM: number): string {
  return `${sizeM > 0 ? "+" : ""}${formatNumber(sizeM)} m`;
}

/** The same bias on each of `members`. */
export function faultsOn(members: readonly Label[], sizeM: number): Faults {
  return Object.fromEntries(members.map((label) => [label, sizeM]));
}

/** "+15 m on SV1 and SV2", or "+15 m on SV1 and −4 m on SV2". */
export function describeFaults(faults: Faults): string {
  const sizes = [...new Set(Object.values(faults))];
  const bearers = (sizeM: number) => Object.keys(faults).filter((label) => faults[label] === sizeM);
  return listed(sizes.map((sizeM) => `${signedMetres(sizeM)} on ${listed(bearers(sizeM))}`));
}

/** A test's name as the paper writes it: "SV1", "(1,2)" or "(X,Y)". */
export function setName(members: readonly Label[]): string {
  return members.length === 1 ? members[0] : `(${members.map((label) => label.replace(/^SV(?=\d+$)/, "")).join(",")})`;
}

/** What to call any one of `labels`. */
export function kindOf(labels: readonly Label[]): string {
  const states = labels.filter((label) => STATE_LABELS.includes(label));
  if (states.length > 0) return states.length === labels.length ? "predicted state" : "element";
  return labels.some((label) => label.endsWith("rate")) ? "measurement" : "pseudorange";
}

/** "Figure 3. A title", or the title alone. */
export function numbered(what: "Figure" | "Table", number: number | undefined, title: string): string {
  return number === undefined ? title : `${what} ${number}. ${title}`;
}

/** Every pair of `labels`, in the paper's order. */
export function pairsOf(labels: readonly Label[]): [Label, Label][] {
  return labels.flatMap((first, i) => labels.slice(i + 1).map((second): [Label, Label] => [first, second]));
}
