import { InputError, inSource } from "../check/errors.ts";
import { integer, probability } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { analyzeFit } from "../dia/analysis.ts";
import { DEFAULT_MAX_FAULTS } from "../dia/identification.ts";
import { parseModel } from "../dia/model.ts";
import { DEFAULT_RISK } from "../dia/risk.ts";
import { canonicalCorrelations } from "../dia/separability.ts";
import { analysisText } from "./analysis_text.ts";
import { defineCommand } from "./command.ts";
import { readJsonFile } from "../io/host/json_file.ts";
import { twoSets } from "./labels.ts";
import { print } from "../io/host/terminal.ts";

export default defineCommand({
  details: "w and bias are positive when an element is too large.",
  operands: [{ name: "MODEL", help: "a Kalman epoch { H, R, Pbar, z, xbar } or a linear model { A, D, l }, in JSON" }],
  options: {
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
    json: { type: "boolean", help: "print every number, as JSON" },
  },
  examples: ["navfault analyze build/epoch.json", "navfault analyze build/epoch.json --between SV1,SV2:SV3,SV4 --json"],
  async run({ alpha, power, method, "max-faults": maxFaults, between: sets, json }, [path]) {
    if (power <= alpha) throw new InputError(`--power (${power}) must be greater than --alpha (${alpha})`);
    const { fit } = await readJsonFile(path, (contents) => {
      const model = parseModel(contents);
      return { model, fit: adjust(model) };
    });
    const between = sets === undefined ? undefined : inSource("--between", () => {
      const { first, second } = twoSets(sets, fit.labels);
      return { first, second, ...canonicalCorrelations(fit, first, second) };
    });
    const risk = { alpha, power, method };
    const analysis = inSource(path, () => analyzeFit(fit, { risk, maxFaults }));
    const parameters = fit.labels.slice(fit.measurementCount);
    print(
      json
        ? JSON.stringify({ risk, ...analysis, between })
        : analysisText(analysis, { risk, maxFaults, parameters, between }),
    );
  },
});
