// A reader's own file: a scenario to fly, or one epoch as a model.
import { InputError, inSource } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { labelsOf, type Model, parseModel } from "../dia/model.ts";
import { parseJson } from "../io/json.ts";
import { parseScenario } from "../sim/scenario.ts";
import type { Scenario } from "../sim/scenario_schema.ts";

/** It holds either a scenario or a model. */
export interface OpenedFile {
  readonly name: string;
  readonly scenario?: Scenario;
  readonly model?: Model;
}

/** Every pair is tested at each step of a slider, and beyond this that is too slow to follow. */
export const MOST_ELEMENTS = 120;
/** Many times a model of that size, written with every digit. */
const MOST_BYTES = 8 * 2 ** 20;

const MODEL_KEYS = ["A", "D", "l", "H", "R", "Pbar", "z", "xbar"];
const ONE_EPOCH = "run `navfault analyze FILE --out DIR`, pick an epoch in its report and save that as a model file";

/** Files that belong to another part of navfault, by their names, and what to do with them. */
const ELSEWHERE: [RegExp, string][] = [
  [/\.(npz|mat|jsonl|ndjson)$/i, `the explorer opens one epoch as JSON; ${ONE_EPOCH}`],
  [
    /\.(obs|nav|rnx|crx|\d\d[a-z])(\.gz|\.Z)?$/i,
    "this is a recording; run `navfault process` on it, and save an epoch from its report",
  ],
  [/\.(ipynb|svg|html?|png|pdf|csv|zip)$/i, "the explorer opens a model file or a scenario, and both are JSON"],
];

/** Refuses a file by its name and size, so that a huge one is never read. */
export function checkOpenable(name: string, sizeBytes: number): void {
  const [, advice] = ELSEWHERE.find(([pattern]) => pattern.test(name)) ?? [];
  if (advice) throw new InputError(`${name}: ${advice}`);
  if (sizeBytes > MOST_BYTES) {
    throw new InputError(
      `${name}: the explorer opens files of up to 8 MB; if this one holds many epochs, ${ONE_EPOCH}`,
    );
  }
}

function checkedModel(contents: Record<string, unknown>): Model {
  const model = parseModel(contents), count = labelsOf(model).length;
  if (count > MOST_ELEMENTS) {
    throw new InputError(
      `the model has ${count} measurements and states, and the explorer takes ${MOST_ELEMENTS}; use \`navfault analyze\``,
    );
  }
  // Only the adjustment finds a matrix that is no covariance.
  adjust(model);
  return model;
}

/** Throws an `InputError` that names the file and the cause. */
export function openFile(name: string, bytes: Uint8Array): OpenedFile {
  checkOpenable(name, bytes.length);
  return inSource(name, () => {
    const contents = parseJson(bytes);
    if (Array.isArray(contents)) throw new InputError(`it holds a list; if that is a series of epochs, ${ONE_EPOCH}`);
    if (!isRecord(contents)) throw new InputError("it holds a single value, and not a model or a scenario");
    if (MODEL_KEYS.some((key) => key in contents)) return { name, model: checkedModel(contents) };
    const context = "read as a scenario, since it has neither H nor A";
    return { name, scenario: inSource(context, () => parseScenario(contents)) };
  });
}

/** The same geometry and covariances with data that fit exactly, so that only added faults show. */
export function withoutNoise(model: Model): Model {
  const zeros = (values: readonly number[]) => values.map(() => 0);
  return "A" in model ? { ...model, l: zeros(model.l) } : { ...model, z: zeros(model.z), xbar: zeros(model.xbar) };
}
