import { type Prose, prose } from "../charts/prose.ts";
import { formatNumber, formatPercent } from "../charts/text.ts";
import { confusionMatrix } from "../dia/confusion.ts";
import { wTests } from "../dia/detection.ts";
import { minimalIdentifiableBias } from "../dia/minimal_biases.ts";
import { identificationProbabilities } from "../dia/probabilities.ts";
import { STATE_LABELS } from "../ins/states.ts";
import type { LedgerEntry } from "./claims/ledger.ts";
import type { Experiment } from "./experiment.ts";
import { FREE_PARAMETERS } from "./reconstruction/fit.ts";
import { describeFaults, faultsOn, signedMetres } from "./wording.ts";

/** A result in a headline and a few sentences. */
export interface Finding {
  readonly headline: string;
  readonly text: Prose;
  /** The same text on one line. */
  readonly markdown: string;
}

const percent = (share: number | null): string => formatPercent(share, 0);

function agreement({ satellites }: Experiment, ledger: readonly LedgerEntry[]): Prose {
  const correlations = ledger.filter(({ id, target }) => target === "fitted" && id.startsWith("correlation-"));
  const statements = ledger.filter(({ id, target }) => target === "selected" && id !== "whole-story");
  const agreeing = (entries: LedgerEntry[]) => entries.filter(({ verdict }) => verdict === "holds").length;
  const renamed = satellites.some((label, i) => label !== `SV${i + 1}`);
  return prose`Here ${agreeing(correlations)} of ${correlations.length} published correlations and
    ${agreeing(statements)} of ${statements.length} statements about the paper's figures are matched, but the default
    scenario has ${FREE_PARAMETERS} free parameters fitted to them and a noise seed selected for them. So agreement shows
    that the paper is consistent with its method, and is not independent evidence.
    ${renamed ? prose`The paper's SV1, SV2, … are taken to be ${satellites}.` : ""}`;
}

function separation({ fit, faultM, risk, satellites }: Experiment, draws: number): Prose {
  const pair = satellites.slice(0, 2), faults = faultsOn(pair, faultM);
  const [known, anyKind] = [satellites, undefined]
    .map((among) => percent(identificationProbabilities(fit, faults, { among, risk, draws }).wrong));
  const [{ correct, wrong }] = confusionMatrix(fit, [faults], { risk, draws });
  // The search tries a dozen sizes, and its result is needed only to a metre.
  const { bias } = minimalIdentifiableBias(fit, faultsOn(pair, 1), {
    procedure: "full",
    risk,
    draws: Math.ceil(draws / 50),
  });
  const reach = bias === null ? "at no size" : `from about ${formatNumber(bias, 0)} m on each`;
  return prose`With ${describeFaults(faults)}, a wrong pair is blamed in ${known} of noise draws if we know that exactly
    two satellites are faulty, and in ${anyKind} if predicted states are suspects too. Our own procedure, which is not
    told how many faults there are, is right in ${percent(correct)} and wrong in ${percent(wrong)}. It is right in
    ${percent(risk.power)} ${reach}.`;
}

/** What the reproduction found, in words that hold for any scenario. Shares that `ledger` lacks are of `draws` draws. */
export function paperFindings(
  experiment: Experiment,
  ledger: readonly LedgerEntry[],
  draws: number = 100_000,
): Finding[] {
  const { fit, faultM, risk, satellites } = experiment;
  const share = (id: string) => percent(ledger.find((entry) => entry.id === id)!.share);
  const fault = signedMetres(faultM);
  const [first, second] = wTests(fit, { among: satellites.slice(0, 2), risk });
  const testable = wTests(fit, { among: STATE_LABELS }).filter((test) => test.testable).map(({ label }) => label);
  const findings: [string, Prose][] = [
    ["Agreement with the paper is a fit", agreement(experiment, ledger)],
    ["Telling two faults apart depends on what we know", separation(experiment, draws)],
    [
      "One epoch is one draw of the noise",
      prose`Among the satellites, a single fault of ${Math.abs(faultM)} m is identified on ${first.label} in
        ${share("sv1-plus-identified")} of noise draws, and on ${second.label} in ${share("sv2-minus-identified")}.
        Their minimal detectable biases are ${first.mdb} m and ${second.mdb} m.`,
    ],
    [
      "A single fault's sign does not matter on average",
      prose`The test of ${first.label} is higher with ${fault} than with ${signedMetres(-faultM)} in
        ${share("sv1-minus-lower")} of draws. The difference comes from the noise that the fault is added to.`,
    ],
    [
      "Most predicted states have no test",
      prose`Of the ${STATE_LABELS.length} states, one epoch can test only ${testable}. The tests of the others do not
        exist, and we report them as untestable.`,
    ],
  ];
  return findings.map(([headline, text]) => ({ headline, text, markdown: text.markdown.replaceAll("\n", " ") }));
}
