import { InputError } from "../check/errors.ts";
import { integer, probability } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { confusionMatrix, type ConfusionRow, DEFAULT_CONFUSION_DRAWS, OUTCOMES } from "../dia/confusion.ts";
import type { Obstacle } from "../dia/known_size.ts";
import { type Faults, indicesOfLabels, type Label } from "../dia/model.ts";
import { DEFAULT_DRAWS, type IdentificationProbabilities, identificationProbabilities } from "../dia/probabilities.ts";
import { DEFAULT_RISK } from "../dia/risk.ts";
import { MOST_DRAWS } from "../dia/sampling.ts";
import type { Interval } from "../numeric/proportion.ts";
import { defineCommand } from "./command.ts";
import { knownLabel, labelList } from "./labels.ts";
import { LOG_OPTIONS, openLog } from "./log_file.ts";
import { print, progress } from "../io/host/terminal.ts";

const OBSTACLES: Record<Obstacle, string> = {
  "untestable": "It is untestable: no fault in it reaches any test.",
  "rank-deficient": "A member is untestable or mimics the others, so another set's test is always at least as large.",
  "not-among": "A member is not in --among, so the true set is never tested.",
};
const MOST_LISTED = 5;

function parseFaults(texts: readonly string[], labels: readonly Label[]): Faults {
  const parsed = texts.map((text) => {
    const [, label, size] = text.trim().match(/^(.+?)\s*:\s*([+−-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/i) ?? [];
    // Several faults in one option would otherwise be reported as one unknown label.
    const name = label && (knownLabel(label, labels) ?? (/:[^,]*,/.test(label) ? undefined : label));
    if (name) return { label: name, size: Number(size.replace("−", "-")) };
    throw new InputError(
      `--fault must be one label, a colon and a size without its unit, such as ${labels[0]}:+1.5, but is "${text}"`,
    );
  });
  const indices = indicesOfLabels(labels, parsed.map(({ label }) => label));
  return Object.fromEntries(indices.map((index, i) => [labels[index], parsed[i].size]));
}

function aligned(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, figures]) => `  ${name.padEnd(width)} ${figures}`).join("\n");
}

/** Enough decimals to show one draw, up to four. */
function percent(share: number, draws: number): string {
  return (100 * share).toFixed(Math.max(0, Math.min(4, Math.ceil(Math.log10(draws)) - 2)));
}

function estimate(share: number, [low, high]: Interval, draws: number): string {
  return `${percent(share, draws).padStart(8)} %   (${percent(low, draws)} to ${percent(high, draws)})`;
}

function listing(heading: string, rows: readonly (readonly [string, number])[], draws: number): string[] {
  const shown = rows.slice(0, MOST_LISTED).map(([name, p]) => [name, `${percent(p, draws).padStart(8)} %`] as const);
  return rows.length === 0 ? [] : [`${heading}\n${aligned(shown)}`];
}

function describeKnownSize(result: IdentificationProbabilities): string[] {
  const { intervals, obstacle, indistinguishable: twins, mistakenFor, draws } = result;
  const outcomes = ["correct", "wrong", "missed"] as const;
  const others = twins.length > 1 ? ` and ${twins.length - 1} more` : "";
  return [
    aligned(outcomes.map((outcome) => [outcome, estimate(result[outcome], intervals[outcome], draws)])),
    ...obstacle ? [`The true set can never be identified.\n${OBSTACLES[obstacle]}`] : [],
    ...twins.length > 0
      ? [`No data can tell the true set from {${twins[0].join(", ")}}${others}; they share their wins equally.`]
      : [],
    ...listing("Most often mistaken for", mistakenFor.map((set) => [set.members.join(", "), set.probability]), draws),
  ];
}

function describeFull(row: ConfusionRow, draws: number): string[] {
  const decisions = row.decisions.map(({ status, members, probability }) => {
    return [`${status} ${members.join(", ")}`.trim(), probability] as const;
  });
  return [
    aligned(OUTCOMES.map((outcome) => [outcome, estimate(row[outcome], row.intervals[outcome], draws)])),
    ...listing("Likeliest decisions", decisions, draws),
  ];
}

export default defineCommand({
  details: `Over fresh noise: how often the largest test among the sets of the true size is the true set's and above its
    threshold (correct), another set's and above it (wrong), or below it (missed).`,
  operands: [{ name: "MODEL", help: "a model file, or a log that analyze reads" }],
  options: {
    fault: {
      type: "string",
      value: "LABEL:SIZE",
      multiple: true,
      required: true,
      help: "a bias, in its element's unit",
    },
    among: { type: "string", value: "SV1,SV2,…", help: "the elements that compete (default all, states included)" },
    draws: {
      type: "number",
      value: "N",
      schema: integer(1, MOST_DRAWS),
      help: `draws of the noise (default ${DEFAULT_DRAWS}, or ${DEFAULT_CONFUSION_DRAWS} with --max-faults)`,
    },
    seed: { type: "number", value: "S", schema: integer(0), default: 1, help: "the same seed gives the same result" },
    alpha: { type: "number", value: "A", schema: probability, default: DEFAULT_RISK.alpha, help: "false-alarm rate" },
    "max-faults": {
      type: "number",
      value: "N",
      schema: integer(1),
      help: "judge the full procedure of analyze instead, which looks for up to N faults without knowing how many",
    },
    ...LOG_OPTIONS,
    json: { type: "boolean", help: "print JSON" },
  },
  examples: [
    "navfault probabilities epoch.json --fault SV1:+15 --fault SV2:-4 --among SV1,SV2,SV3,SV4,SV5",
    "navfault probabilities epoch.json --fault X:+15 --max-faults 2",
  ],
  async run({ fault, seed, alpha, json, "max-faults": maxFaults, ...options }, [path]) {
    const { only } = await openLog(path, options);
    if (!only) throw new InputError(`${path} holds a series; choose one epoch with --epoch N`);
    const fit = only.within(() => adjust(only.model));
    const faults = parseFaults(fault, fit.labels);
    const among = options.among === undefined ? undefined : labelList(options.among, fit.labels);
    if (among?.length === 0) throw new InputError(`--among must list labels, such as ${fit.labels.slice(0, 3)}`);
    const draws = options.draws ?? (maxFaults ? DEFAULT_CONFUSION_DRAWS : DEFAULT_DRAWS);
    // The power plays no part in a fixed threshold, but must exceed alpha.
    const settings = { among, draws, seed, risk: { alpha, power: (1 + alpha) / 2 } };
    const bar = progress("draws");
    const onProgress = (done: number) => bar.update(done, draws);
    const result = maxFaults
      ? confusionMatrix(fit, [faults], { ...settings, maxFaults, onProgress })[0]
      : identificationProbabilities(fit, faults, { ...settings, onProgress });
    bar.finish();
    if (json) return print(JSON.stringify({ faults, ...result, draws, seed }, null, 2));

    const sizes = Object.entries(faults).map(([label, size]) => `${label} ${size > 0 ? "+" : ""}${size}`);
    const heading =
      `Faults ${sizes.join(", ")}, tested among ${among?.join(", ") ?? "all elements"} at alpha ${alpha}\n` +
      `${draws.toLocaleString("en")} draws, seed ${seed}, with 95 % confidence intervals`;
    print([heading, ..."decisions" in result ? describeFull(result, draws) : describeKnownSize(result)].join("\n\n"));
  },
});
