// What the paper says that does not depend on the noise: thresholds, Tables 3 and 4, and its remarks on them.
import { formatNumber } from "../../charts/text.ts";
import type { Label } from "../../dia/model.ts";
import { threshold } from "../../dia/risk.ts";
import { canonicalCorrelations } from "../../dia/separability.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import { POSITION_STATES } from "../experiment.ts";
import { PUBLISHED, type PublishedCorrelation } from "../published.ts";
import { pairsOf, setName } from "../wording.ts";
import type { Claim } from "./claim.ts";

const CORRELATION_TOLERANCE = 0.002;

/** The false-alarm rate that the published critical values belong to, whatever the scenario's own. */
const PAPER_ALPHA = 0.001;

function criticalValue(section: string, which: "single" | "double", published: number): Claim {
  return {
    id: `${which}-threshold`,
    section,
    statement: `At α = ${PAPER_ALPHA}, the critical value of a ${which}-fault test is as published, to within 0.01`,
    published: String(published),
    target: "no",
    general: true,
    check() {
      const { critical } = threshold(which === "single" ? 1 : 2, { alpha: PAPER_ALPHA });
      return { computed: formatNumber(critical, 3), holds: Math.abs(critical - published) <= 0.01 };
    },
  };
}

/** The angles are printed to more digits than the correlations, so their cosines are what is compared. */
function tableEntry({ table, first, second, correlation: printed, angleDeg, fitted }: PublishedCorrelation): Claim {
  const cosine = Math.cos(angleDeg * RADIANS_PER_DEGREE);
  return {
    id: `correlation-${first.join("")}-${second.join("")}`.toLowerCase(),
    section: `5.5.${table - 2}`,
    statement: `Table ${table}: ${setName(first)} with ${setName(second)}, to ±${CORRELATION_TOLERANCE}`,
    published: `${printed}, ${angleDeg}°`,
    target: fitted ? "fitted" : "no",
    check({ correlation }) {
      const value = correlation(first, second);
      const computed = `${formatNumber(value, 3)}, ${formatNumber(Math.acos(value) / RADIANS_PER_DEGREE, 2)}°`;
      return { computed, holds: Math.abs(value - cosine) <= CORRELATION_TOLERANCE };
    },
  };
}

/** Those that are 1 make one claim together, further down. */
function tableEntries(number: number): Claim[] {
  return PUBLISHED.correlations.filter(({ table, correlation }) => table === number && correlation < 1).map(tableEntry);
}

function overlapping(labels: readonly Label[]): Label[][][] {
  const pairs = pairsOf(labels);
  return pairs.flatMap((first, i) =>
    pairs.slice(i).filter((second) => second.some((label) => first.includes(label))).map((second) => [first, second])
  );
}

export const CORRELATION_CLAIMS: readonly Claim[] = [
  criticalValue("5.1", "single", 10.82),
  criticalValue("5.3", "double", 13.82),
  ...tableEntries(3),
  {
    id: "sv2-sv4-correlate-most",
    section: "5.5.1",
    statement: "Of the single tests in the paper's own Table 3, those of SV2 and SV4 correlate most",
    published: "SV2 with SV4",
    target: "no",
    general: true,
    check() {
      const [{ first, second, correlation }] = PUBLISHED.correlations
        .filter(({ table, first }) => table === 3 && first.length === 1)
        .sort((a, b) => b.correlation - a.correlation);
      const largest = `${first} with ${second}`;
      return { computed: `${largest}, ${correlation}`, holds: largest === "SV2 with SV4" };
    },
  },
  {
    id: "full-correlation-right-angle",
    section: "5.5.1",
    statement: "(1,2) and (2,3), whose correlation is 1, meet at a right angle",
    published: "90°",
    target: "no",
    general: true,
    check({ experiment }) {
      const [angleDeg] = canonicalCorrelations(experiment.fit, ["SV1", "SV2"], ["SV2", "SV3"]).anglesDeg;
      return { computed: `${formatNumber(angleDeg, 0)}°`, holds: Math.round(angleDeg) === 90 };
    },
  },
  ...tableEntries(4),
  {
    id: "overlap-correlates-fully",
    section: "6",
    statement: "Pairs that share a member have correlation 1, cases 1 and 2 of Tables 3 and 4 among them",
    published: "always 1",
    target: "no",
    general: true,
    check({ correlation, experiment }) {
      const values = [experiment.satellites, POSITION_STATES].flatMap(overlapping).map(([a, b]) => correlation(a, b));
      const full = values.filter((value) => value > 1 - 1e-9).length;
      return { computed: `1 in ${full} of ${values.length} cases`, holds: full === values.length };
    },
  },
];
