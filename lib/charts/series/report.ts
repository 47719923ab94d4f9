// The report of a filter's log: what is kept of each epoch, and what the page shows.
import type { Label } from "../../dia/model.ts";
import type { SeriesAnalysis } from "../../series/analysis.ts";
import type { SeriesEpoch } from "../../series/epoch.ts";
import type { ElementReliability } from "../../series/reliability.ts";
import { named, threeDigits } from "../../series/wording.ts";
import type { EpochDetails, ReportPart, TimeChart } from "../report/content.ts";
import { EpochLog } from "../report/epoch_log.ts";
import { reportHtml } from "../report/page.ts";
import { table } from "../table.ts";
import { COLORS, PALETTE } from "../theme.ts";
import { episodeTable, noiseTable, pairTables, reliabilityTable } from "./tables.ts";

/** The running figures cover the last so many epochs of an element, and start with half as many. */
const WINDOW = 50;
/** The log keeps up to 1,500 epochs' details in memory, so larger models are left out of them. */
const MOST_SAVED_ELEMENTS = 120;

/** The mean square and the autocorrelation of an element's latest w. */
class RunningNoise {
  readonly #w: number[] = [];

  add(w: number): { factor?: number; lag?: number } {
    const recent = this.#w;
    if (recent.push(w) > WINDOW) recent.shift();
    if (recent.length < WINDOW / 2) return {};
    let squares = recent[0] ** 2, products = 0;
    for (let k = 1; k < recent.length; k++) {
      squares += recent[k] ** 2;
      products += recent[k] * recent[k - 1];
    }
    return { factor: squares / recent.length, lag: products / squares };
  }
}

type Quantity = "factor" | "lag" | "mdb" | "error";

/** What is drawn of one element, and under which keys. */
interface Track {
  readonly noise: RunningNoise;
  readonly keys: Readonly<Record<Quantity, string>>;
}

function reasonOf({ status, excluded, biases, rivals, elements }: SeriesEpoch): string {
  if (status === "ok") return "no alarm";
  if (status === "untested") return elements.length > 0 ? "too little redundancy for a test" : "no measurement";
  if (status === "unresolved") return "no allowed set of faults explains the alarm";
  const blamed = excluded.map((label, i) =>
    `${label} is too ${biases[i] > 0 ? "large" : "small"} by ${threeDigits(Math.abs(biases[i]))}`
  );
  const others = named(rivals.map((set) => set.join(" + ")), "or");
  return blamed.join(" and ") + (others && `, but a fault in ${others} explains the alarm about as well`);
}

function detailsOf({ epoch, statistic, dof, critical, elements, model }: SeriesEpoch): EpochDetails {
  const rows = elements.filter(({ w }) => w !== null).map(({ label, w, mdb, unseenError, sameTestAs, closest }) => {
    const twin = sameTestAs && elements.find((other) => other.label !== label && other.sameTestAs === sameTestAs);
    return [
      label,
      w,
      mdb,
      unseenError,
      ...twin ? [twin.label, "never"] : [closest?.label ?? null, closest?.separableBias ?? null],
    ];
  });
  const untestable = elements.filter(({ w }) => w === null).map(({ label }) => label);
  return {
    facts: [
      ["Epoch", String(epoch)],
      [
        "Innovation χ²",
        statistic === null
          ? "none"
          : `${threeDigits(statistic)}, threshold ${threeDigits(critical!)} (${dof} degrees of freedom)`,
      ],
      ["Untestable", untestable.join(", ") || "nothing"],
    ],
    tests: { columns: ["Element", "w", "MDB", "Error", "Rival", "Apart from"], rows },
    model: model ?? undefined,
  };
}

/** Gathers the epochs of a series in bounded memory, and makes its report.html. */
export class SeriesReport {
  readonly #log = new EpochLog();
  readonly #tracks = new Map<Label, Track>();
  #labels: Label[] = [];
  #values: Record<string, number | null | undefined> = {};
  #timeS = -Infinity;
  #first?: SeriesEpoch;

  add(epoch: SeriesEpoch): void {
    const { status, statistic, critical, elements, excluded, rivals } = epoch;
    const tested = elements.filter(({ w }) => w !== null), labels = tested.map(({ label }) => label);
    // Filling the same keys again is several times quicker than making them anew.
    if (labels.length !== this.#labels.length || labels.some((label, i) => label !== this.#labels[i])) {
      this.#values = {};
    }
    this.#labels = labels;
    const values = Object.assign(this.#values, { statistic, critical, dof: epoch.dof || null });
    for (const { label, isState, w, mdb, unseenError } of tested) {
      const { noise, keys } = this.#trackOf(label), { factor, lag } = noise.add(w!);
      values[keys.mdb] = mdb;
      values[keys.lag] = lag;
      if (isState) continue;
      values[keys.factor] = factor;
      values[keys.error] = unseenError;
    }
    this.#first ??= epoch;
    const kept = elements.length > MOST_SAVED_ELEMENTS ? { ...epoch, model: null } : epoch;
    this.#log.add({
      timeS: this.#timeS = Math.max(this.#timeS, epoch.timeS),
      status,
      reason: reasonOf(epoch),
      severity: statistic && statistic / critical!,
      values,
      lanes: [labels, rivals.flat(), excluded],
      details: detailsLater(kept),
    });
  }

  #trackOf(label: Label): Track {
    if (!this.#tracks.has(label)) {
      const keys = { factor: `factor ${label}`, lag: `lag ${label}`, mdb: `mdb ${label}`, error: `error ${label}` };
      this.#tracks.set(label, { noise: new RunningNoise(), keys });
    }
    return this.#tracks.get(label)!;
  }

  /** `name` is that of the log's file, without its folder. */
  html(analysis: SeriesAnalysis, name: string): string {
    const only = analysis.epochs === 1 && this.#first, order = [...this.#tracks.keys()];
    return reportHtml(this.#log, {
      title: `Fault analysis of ${name}`,
      opening: analysis.findings,
      warnings: analysis.warnings,
      timeLabel: analysis.timed ? "time (s)" : "epoch index",
      fileStem: name.replace(/(\.\w+)+$/, "") || "log",
      sections: [
        { title: "Is the filter consistent?", parts: only ? [] : consistencyParts(analysis) },
        { title: "Which faults were found?", parts: only ? onlyEpochParts(only) : faultParts(analysis) },
        {
          title: "Which faults could go unseen?",
          parts: only ? reliabilityTable(analysis) : reliabilityParts(analysis),
        },
        { title: "Which faults can be told apart?", parts: pairTables(analysis) },
      ].map(({ title, parts }) => ({ title, parts: parts.map((part) => inSteadyColors(part, order)) })),
    });
  }
}

/** A function of its own, so that the closure holds nothing but `epoch`. */
function detailsLater(epoch: SeriesEpoch): () => EpochDetails {
  return () => detailsOf(epoch);
}

/**
 * `chart` with a line for each element, repeated until each has a colour of its own. If that takes more than
 * `mostCharts`, the elements with the largest `weight` are drawn, and `chosen` says which those are.
 */
function chartsOf<T extends { label: Label }>(
  chart: Omit<TimeChart, "kind" | "lines">,
  quantity: Quantity,
  elements: readonly T[],
  { weight, chosen, mostCharts = 3 }: { weight(element: T): number; chosen: string; mostCharts?: number },
): TimeChart[] {
  const drawn = new Set(elements.toSorted((a, b) => weight(b) - weight(a)).slice(0, mostCharts * PALETTE.length));
  const lines = elements.filter((element) => drawn.has(element)).map(({ label }) => ({
    key: `${quantity} ${label}`,
    label,
  }));
  const count = Math.ceil(lines.length / PALETTE.length), each = Math.ceil(lines.length / count);
  const which = elements.length > drawn.size ? ` Of ${elements.length}, the ${drawn.size} ${chosen} are drawn.` : "";
  return Array.from({ length: count }, (_, k) => ({
    ...chart,
    kind: "lines",
    title: count > 1 ? `${chart.title} (${k + 1} of ${count})` : chart.title,
    caption: k === count - 1 ? chart.caption + which : undefined,
    lines: lines.slice(k * each, (k + 1) * each),
  }));
}

/** Gives each element the same colour in every chart, unless another line of that chart has it already. */
function inSteadyColors(part: ReportPart, order: readonly Label[]): ReportPart {
  if (part.kind !== "lines" || part.lines.some(({ color }) => color)) return part;
  const wished = part.lines.map(({ label }) => PALETTE[order.indexOf(label) % PALETTE.length]);
  const spare = PALETTE.filter((color) => !wished.includes(color));
  return {
    ...part,
    lines: part.lines.map((line, i) => ({
      ...line,
      color: wished.indexOf(wished[i]) === i ? wished[i] : spare.shift(),
    })),
  };
}

/** One epoch has nothing to draw over time. */
function onlyEpochParts({ elements }: SeriesEpoch): ReportPart[] {
  const tests = table(elements.map(({ label, w, redundancyNumber }) => ({ label, w, redundancyNumber })), {
    title: "The test of each element",
    caption: "w is positive when the element is too large. With an estimated variance factor it is Pope's τ.",
    columns: {
      label: "Element",
      w: { label: "w", decimals: 2, missing: "untestable" },
      redundancyNumber: { label: "Redundancy", decimals: 3 },
    },
  });
  return [{ kind: "statuses", title: "The decision" }, { kind: "table", table: tests }];
}

function consistencyParts(analysis: SeriesAnalysis): ReportPart[] {
  const { elements } = analysis.consistency;
  const factors = {
    title: "Variance factor of each sensor",
    caption: `The mean of w² over the last ${WINDOW} epochs, faults included. In a consistent filter it mostly stays ` +
      "between 0.6 and 1.5.",
    yLabel: "variance factor",
    log: true,
    floor: 1e-4,
    thresholds: [{ value: 1, label: "expected" }],
  };
  const whiteness = {
    title: "Whiteness",
    caption: `The correlation of each w with the one before, over the last ${WINDOW} epochs, faults included. In a ` +
      "consistent filter it mostly stays between −0.3 and 0.3.",
    yLabel: "autocorrelation",
    thresholds: [{ value: 0, label: "expected" }],
  };
  return [
    {
      kind: "lines",
      title: "Innovation χ²",
      caption: "A consistent filter scatters about the degrees of freedom. " +
        (analysis.varianceFactor === null
          ? "It tests the stated variances, and raises no alarm here."
          : "An epoch above the threshold raises an alarm."),
      yLabel: "χ²",
      log: true,
      floor: 0.01,
      lines: [
        { key: "statistic", label: "χ²" },
        { key: "dof", label: "degrees of freedom", color: COLORS.good },
        { key: "critical", label: "threshold", color: COLORS.ink },
      ],
    },
    ...chartsOf(factors, "factor", elements.filter(({ isState }) => !isState), {
      weight: ({ varianceFactor, epochs }) => Math.abs(Math.log(varianceFactor)) * Math.sqrt(epochs),
      chosen: "furthest from 1",
    }),
    ...chartsOf(whiteness, "lag", elements, {
      weight: ({ autocorrelation, epochs }) => Math.abs(autocorrelation ?? 0) * Math.sqrt(epochs),
      chosen: "least white",
      mostCharts: 1,
    }),
    ...noiseTable(analysis),
  ];
}

function faultParts(analysis: SeriesAnalysis): ReportPart[] {
  return [
    { kind: "statuses", title: "The decision at each epoch" },
    {
      kind: "lanes",
      title: "What is blamed",
      caption:
        "Each epoch is tested as the filter met it. The filter is not run again without the blamed element, so " +
        "it may absorb a fault, and its predicted states may then be blamed.",
      states: [
        { label: "tested", color: COLORS.grid },
        { label: "a rival", color: COLORS.warning },
        { label: "blamed", color: COLORS.fault },
      ],
    },
    ...episodeTable(analysis),
  ];
}

function reliabilityParts(analysis: SeriesAnalysis): ReportPart[] {
  const { elements, states, risk } = analysis;
  const testable = elements.filter(({ mdb }) => mdb !== null), sensors = testable.filter(({ isState }) => !isState);
  const byHarm = { weight: ({ unseenError }: ElementReliability) => unseenError!.median ?? 0, chosen: "most harmful" };
  const mdbs = {
    caption:
      `The smallest fault that the element's own test finds with a probability of ${
        threeDigits(100 * risk.power)
      } %, ` +
      `at a false-alarm rate of ${risk.alpha}. An alarm can need a larger one.`,
    yLabel: "MDB (each in its own unit)",
    log: true,
  };
  const moved = states
    ? "them in one update."
    : "a state in one update, in that state's σ. Choose states with --states to see it in their unit.";
  const errors = {
    title: `What an unseen fault does to ${states ? named(states) : "the states"}`,
    caption: `How far a fault of one MDB in a measurement moves ${moved}`,
    yLabel: states ? "error (the states' unit)" : "error (σ)",
    log: true,
    floor: Math.max(0, ...sensors.map(byHarm.weight)) / 1000 || undefined,
  };
  return [
    ...chartsOf({ ...mdbs, title: "MDB of the measurements" }, "mdb", sensors, byHarm),
    ...chartsOf(
      { ...mdbs, title: "MDB of the predicted states" },
      "mdb",
      testable.filter(({ isState }) => isState),
      byHarm,
    ),
    ...chartsOf(errors, "error", sensors, byHarm),
    ...reliabilityTable(analysis),
  ];
}
