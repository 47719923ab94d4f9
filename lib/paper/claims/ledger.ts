import * as v from "valibot";
import { fields, integer, validate } from "../../check/schema.ts";
import { threshold } from "../../dia/risk.ts";
import { canonicalCorrelations } from "../../dia/separability.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { type Experiment, inPaperNames } from "../experiment.ts";
import { setName, signedMetres } from "../wording.ts";
import type { Claim, Evidence, Finding, Target } from "./claim.ts";
import { CORRELATION_CLAIMS } from "./correlations.ts";
import { DOUBLE_FAULT_CLAIMS } from "./double_faults.ts";
import { drawsOf, ownThenFreshNoise, seededNoise } from "./draws.ts";
import { SINGLE_FAULT_CLAIMS } from "./single_faults.ts";

/** One checkable claim of the paper, and how it fares. */
export interface LedgerEntry {
  readonly id: string;
  /** Of the paper. */
  readonly section: string;
  /** In our words. As in the paper, SV1, SV2, … are the satellites in order, whatever the scenario calls them. */
  readonly statement: string;
  readonly published: string;
  /** At the epoch that the figures show. */
  readonly computed: string;
  /**
   * At that epoch. A claim about the authors' own sky or noise can only be `not seen` in ours. One that is wrong in any
   * scenario `fails`, and one about a test that does not exist is `untestable`.
   */
  readonly verdict: "holds" | "not seen" | "fails" | "untestable";
  /** Whether the default scenario's parameters were `fitted` to it, or its seed `selected` for it. */
  readonly target: Target;
  readonly dependsOnNoise: boolean;
  /** The share of fresh noise in which it holds: 0 or 1 unless it depends on the noise, and null if untestable. */
  readonly share: number | null;
}

/** How much fresh noise the ledger's shares come from. */
export interface LedgerOptions {
  /** By default 20 000. */
  readonly draws?: number;
  /**
   * With `"innovation"`, the default, each draw is an innovation from the distribution that the filter predicts for
   * the epoch. With `"simulation"` each is a whole new flight under another seed, which takes thousands of times longer.
   */
  readonly method?: "innovation" | "simulation";
}

const optionsSchema = fields({ draws: integer(1, 1_000_000), method: v.picklist(["innovation", "simulation"]) });

const CLAIMS = [...CORRELATION_CLAIMS, ...SINGLE_FAULT_CLAIMS, ...DOUBLE_FAULT_CLAIMS]
  .sort((a, b) => a.section < b.section ? -1 : Number(a.section > b.section));

/** The claim's finding, or null if it asks for a test that does not exist. */
function examine(claim: Claim, experiment: Experiment, noise: Matrix): Finding | null {
  const { fit, risk } = experiment;
  const draws = drawsOf(fit, noise);
  let exists = true;
  const absent = <T>(standIn: T): T => (exists = false, standIn);
  const evidence: Evidence = {
    experiment,
    single: threshold(1, risk).critical,
    double: threshold(2, risk).critical,
    test: (members, faults) => ({
      name: setName(members),
      values: draws(members, faults) ?? absent(new Float64Array(1)),
    }),
    correlation: (first, second) => canonicalCorrelations(fit, first, second).correlations[0] ?? absent(0),
  };
  const finding = claim.check(evidence);
  return exists ? finding : null;
}

function entryOf(claim: Omit<Claim, "check">, finding: Finding | null, draws: number): LedgerEntry {
  const { id, section, statement, published, target } = claim;
  const entry = (computed: string, verdict: LedgerEntry["verdict"], dependsOnNoise: boolean, share: number | null) => (
    { id, section, statement, published, computed, verdict, target, dependsOnNoise, share }
  );
  if (!finding) return entry("no such test", "untestable", false, null);
  const { computed, holds } = finding;
  const otherwise = claim.general ? "fails" : "not seen";
  if (typeof holds === "boolean") return entry(computed, holds ? "holds" : otherwise, false, Number(holds));
  let count = 0;
  for (let draw = 1; draw <= draws; draw++) if (holds(draw)) count++;
  return entry(computed, holds(0) ? "holds" : otherwise, true, count / draws);
}

/** The claims for which the seed was selected, as one. */
function wholeStory(findings: readonly (Finding | null)[]): [Omit<Claim, "check">, Finding] {
  const selected = findings.filter((_, i) => CLAIMS[i].target === "selected");
  const holding = (draw: number) => selected.filter((finding) => holdsIn(finding, draw)).length;
  const finding = {
    computed: `${holding(0)} of ${selected.length}`,
    holds: (draw: number) => selected.every((finding) => holdsIn(finding, draw)),
  };
  const statement = "Every claim for which the seed was selected holds at once";
  const published = "one epoch";
  return [{ id: "whole-story", section: "5", statement, published, target: "selected" }, finding];
}

function holdsIn(finding: Finding | null, draw: number): boolean {
  return typeof finding?.holds === "function" ? finding.holds(draw) : finding?.holds ?? false;
}

/**
 * Every checkable claim of the paper: what it published, what we compute, and how often it holds under fresh noise.
 *
 * @example
 * ```ts
 * import { paperScenario } from "navfault";
 * import { claimsLedger, runExperiment } from "navfault/paper";
 *
 * const ledger = claimsLedger(runExperiment(paperScenario()), { draws: 1000 });
 * console.log(ledger.filter(({ verdict }) => verdict !== "holds").map(({ statement }) => statement));
 * ```
 */
export function claimsLedger(experiment: Experiment, options: LedgerOptions = {}): LedgerEntry[] {
  const { draws, method } = validate(optionsSchema, { draws: 20_000, method: "innovation", ...options }, "the options");
  const paper = inPaperNames(experiment);
  const noise = method === "innovation" ? ownThenFreshNoise(paper, draws) : seededNoise(paper, draws);
  const findings = CLAIMS.map((claim) => examine(claim, paper, noise));
  const entries = CLAIMS.map((claim, i) => entryOf(claim, findings[i], draws));
  const sized = (text: string) => signedMetres(text === "+b" ? paper.faultM : -paper.faultM).replace(" ", "\u00a0");
  return [...entries, entryOf(...wholeStory(findings), draws)].map((entry) => ({
    ...entry,
    statement: entry.statement.replace(/[+−]b\b/g, sized),
  }));
}
