// The report of a filter's log: what is kept of each epoch, and the order of the page.
import type { Label } from "../../dia/model.ts";
import type { SeriesAnalysis } from "../../series/analysis.ts";
import type { SeriesEpoch } from "../../series/epoch.ts";
import { named, threeDigits } from "../../series/wording.ts";
import type { EpochDetails } from "../report/content.ts";
import { EpochLog } from "../report/epoch_log.ts";
import { reportHtml } from "../report/page.ts";
import {
  consistencyParts,
  faultParts,
  inSteadyColors,
  onlyEpochParts,
  type Quantity,
  reliabilityParts,
  WINDOW,
} from "./sections.ts";
import { pairTables, reliabilityTable } from "./tables.ts";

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
