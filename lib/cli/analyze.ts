import { InputError, inSource } from "../check/errors.ts";
import { integer, probability } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { analyzeFit } from "../dia/analysis.ts";
import { DEFAULT_MAX_FAULTS } from "../dia/identification.ts";
import { DEFAULT_RISK } from "../dia/risk.ts";
import { canonicalCorrelations } from "../dia/separability.ts";
import type * as unknownVariance from "../dia/unknown_variance.ts";
import { print } from "../io/host/terminal.ts";
import { analysisText, verdict } from "./analysis_text.ts";
import type * as series from "./analyze_series.ts";
import { defineCommand } from "./command.ts";
import { labelList, twoSets } from "./labels.ts";
import { LOG_OPTIONS, openLog } from "./log_file.ts";

// Loaded only when needed, since each takes longer to load than one epoch takes to test.
const loadSeries = (): Promise<typeof series> => import(new URL("./analyze_series.ts", import.meta.url).href);
const loadUnknownVariance = (): Promise<typeof unknownVariance> =>
  import(new URL("../dia/unknown_variance.ts", import.meta.url).href);

export default defineCommand({
  details: `For one epoch it prints every test; w and bias are positive when an element is too large. For a series it
    tells whether the filter is consistent, which faults it met, which it could miss, and which it cannot tell apart.`,
  operands: [{
    name: "MODEL",
    help: "a Kalman epoch { H, R, Pbar, z, xbar }, a linear model { A, D, l }, or a series of them, as JSON, " +
      "JSON lines, .npz or .mat; innovation may stand for z and xbar",
  }],
  options: {
    out: { type: "string", value: "DIR", help: "write report.html and epochs.csv there" },
    states: { type: "string", value: "X,Y,Z", help: "the states whose error from an unseen fault is reported" },
    ...LOG_OPTIONS,
    alpha: {
      type: "number",
      value: "A",
      schema: probability,
      default: DEFAULT_RISK.alpha,
      help: "the false-alarm rate",
    },
    power: {
      type: "number",
      value: "P",
      schema: probability,
      default: DEFAULT_RISK.power,
      help: "the power at the MDB",
    },
    method: {
      type: "string",
      value: "NAME",
      choices: ["fixed", "baarda"],
      default: "fixed",
      help: "how α is set for tests of several elements",
    },
    "max-faults": {
      type: "number",
      value: "N",
      schema: integer(1),
      default: DEFAULT_MAX_FAULTS,
      help: "the most simultaneous faults to test",
    },
    between: { type: "string", value: "SET:SET", help: "also give the canonical correlations of two fault sets" },
    "estimate-variance": {
      type: "boolean",
      help: "the covariances are known only up to a factor: estimate it, and use Pope's τ-test",
    },
    json: { type: "boolean", help: "print every number, as JSON" },
  },
  examples: [
    "navfault analyze log.npz --states north,east --out result",
    "navfault analyze log.mat --map Pbar=P_minus --map innovation=v --epoch 250",
    "navfault analyze build/epoch.json --between SV1,SV2:SV3,SV4 --json",
  ],
  async run(options, [path]) {
    const { alpha, power, method, "max-faults": maxFaults, "estimate-variance": estimateVariance, json, out } = options;
    if (power <= alpha) throw new InputError(`--power (${power}) must be greater than --alpha (${alpha})`);
    const risk = { alpha, power, method }, log = await openLog(path, options);
    const states = options.states === undefined ? undefined : labelList(options.states, log.labels);
    if (states?.length === 0) throw new InputError("--states must list states, such as x1,x2,x3");
    const settings = { risk, maxFaults, estimateVariance, states };
    if (!log.only) {
      if (options.between !== undefined) throw new InputError("--between needs one epoch; choose it with --epoch N");
      const { analyzeFile, seriesText } = await loadSeries();
      const { analysis, wrote } = await analyzeFile(log, settings, out);
      return print(json ? JSON.stringify(analysis) : seriesText(analysis) + wrote);
    }

    const { model, names, within } = log.only, fit = within(() => adjust(model));
    const between = options.between === undefined ? undefined : inSource("--between", () => {
      const { first, second } = twoSets(options.between!, fit.labels);
      return { first, second, ...canonicalCorrelations(fit, first, second) };
    });
    const estimating = estimateVariance && await loadUnknownVariance(), search = { risk, maxFaults };
    const analysis = within(() =>
      estimating ? estimating.analyzeWithUnknownVariance(model, fit, search) : analyzeFit(fit, search)
    );
    const headline = `Verdict: ${verdict(analysis, maxFaults)}`;
    const asSeries = states || out ? await (await loadSeries()).analyzeFile(log, settings, out, headline) : undefined;
    const unseen = states && {
      states,
      errors: asSeries!.analysis.elements.map(({ label, unseenError, unbounded }) =>
        [label, unseenError?.worst ?? (unbounded > 0 ? Infinity : 0)] as const
      ),
    };
    const unseenErrors = unseen && Object.fromEntries(unseen.errors);
    if (json) return print(JSON.stringify({ risk, ...analysis, between, unseenErrors }));
    const parameters = fit.labels.slice(fit.measurementCount), isCorrection = names.innovation !== undefined;
    print(analysisText(analysis, { ...search, parameters, isCorrection, between, unseen }) + (asSeries?.wrote ?? ""));
  },
});
