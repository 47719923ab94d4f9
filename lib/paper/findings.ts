import { type Prose, prose } from "../charts/prose.ts";
import { formatNumber, formatPercent } from "../charts/text.ts";
import { wTests } from "../dia/detection.ts";
import { canonicalCorrelations } from "../dia/separability.ts";
import { STATE_LABELS } from "../ins/states.ts";
import type { LedgerEntry } from "./claims/ledger.ts";
import type { Experiment } from "./experiment.ts";
import { signedMetres } from "./wording.ts";

/** A result in a headline and a sentence or two. */
export interface Finding {
  readonly headline: string;
  readonly markdown: string;
}

/** What the reproduction found, in words that hold for any scenario. */
export function findingsOf({ fit, faultM }: Experiment, ledger: readonly LedgerEntry[]): Finding[] {
  const share = (id: string) => formatPercent(ledger.find((entry) => entry.id === id)!.share);
  const tally = (target: LedgerEntry["target"]) => {
    const entries = ledger.filter((entry) => entry.target === target && entry.id !== "whole-story");
    return `${entries.filter(({ verdict }) => verdict === "holds").length} of ${entries.length}`;
  };
  const fault = signedMetres(faultM);
  const [first, second] = wTests(fit, { among: ["SV1", "SV2"] });
  const testable = wTests(fit, { among: STATE_LABELS }).filter((test) => test.testable).map(({ label }) => label);
  const { correlations } = canonicalCorrelations(fit, ["SV1", "SV2"], ["SV2", "SV3"]);
  const findings: [string, Prose][] = [[
    "The paper, claim by claim",
    prose`Of the claims to which the default scenario was fitted, ${tally("fitted")} hold; of those for which its seed
      was selected, ${tally("selected")}; and of the rest, ${tally("no")}.`,
  ], [
    "One epoch is one draw of the noise",
    prose`${fault} on SV1 is identified in ${share("sv1-plus-identified")} of fresh draws, and on SV2 in
      ${share("sv2-minus-identified")}. Their minimal detectable biases, ${first.mdb} m and ${second.mdb} m, say why.`,
  ], [
    "A fault's sign does not matter on average",
    prose`SV1's test is higher with ${fault} than with ${signedMetres(-faultM)} in ${share("sv1-minus-lower")}
      of draws. The difference comes from the noise that the fault is added to.`,
  ], [
    "A correlation of 1 is not the whole story",
    prose`The pairs (1,2) and (2,3) correlate fully, but their second canonical correlation is
      ${formatNumber(correlations[1] ?? NaN, 2)}. With ${fault} on SV1 and SV2, the right pair is identified in
      ${share("pair-plus-identified")} of draws.`,
  ], [
    "Most predicted states have no test",
    prose`Of the ${STATE_LABELS.length} states, one epoch can test only ${testable}. The tests of the others do not
      exist, and we report them as untestable.`,
  ]];
  return findings.map(([headline, { markdown }]) => ({ headline, markdown: markdown.replaceAll("\n", " ") }));
}
