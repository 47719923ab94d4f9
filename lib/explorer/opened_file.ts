// A reader's own file: a scenario to fly, or one epoch as a model.
import { InputError, inSource } from "../check/errors.ts";
import { isRecord } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { labelsOf, type Model } from "../dia/model.ts";
import { readLog } from "../io/arrays/log.ts";
import { holdsModel } from "../io/arrays/names.ts";
import { parseLoggedJson } from "../io/json.ts";
import { decodeText, type Warn } from "../io/text.ts";
import { parseScenario } from "../sim/scenario.ts";
import type { Scenario } from "../sim/scenario_schema.ts";

/** It holds either a scenario or a model. */
export interface OpenedFile {
  readonly name: string;
  readonly scenario?: Scenario;
  readonly model?: Model;
  /** What had to be guessed in reading it, such as its encoding. */
  readonly warnings?: readonly string[];
}

/** Every pair is tested at each step of a slider, and beyond this that is too slow to follow. */
const MOST_ELEMENTS = 120;
/** Many times a model of that size, written with every digit. */
const MOST_BYTES = 8 * 2 ** 20;

const MODEL_KEYS = ["A", "D", "l", "H", "R", "Pbar", "z", "xbar"];
const LOG_FILE = /\.(npz|npy|mat|pkl|pickle|jsonl|ndjson)$/i;
const ONE_EPOCH = "run `navfault analyze FILE --out DIR`, pick an epoch in its report and save that as a model file";

/** Files that belong to another part of navfault, by their names, and what to do with them. */
const ELSEWHERE: [RegExp, string][] = [
  [
    /\.(obs|nav|rnx|crx|\d\d[a-z])(\.gz|\.Z)?$/i,
    "this is a recording; run `navfault process` on it, and save an epoch from its report",
  ],
  [/\.(ipynb|svg|html?|png|pdf|csv|zip)$/i, "the explorer opens a scenario, or a model as JSON, .npz or .mat"],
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

/** Reads all that `navfault analyze` reads, provided that it is one epoch. */
async function onlyModel(bytes: Uint8Array, warn: Warn): Promise<Model> {
  let model: Model | null = null;
  for await (const epoch of readLog(bytes, { warn })) {
    if (epoch.number > 1) throw new InputError(`it holds a series, and the explorer opens one epoch; ${ONE_EPOCH}`);
    model = epoch.model;
  }
  if (!model) throw new InputError("it holds no measurement");
  const count = labelsOf(model).length;
  if (count > MOST_ELEMENTS) {
    throw new InputError(
      `the model has ${count} measurements and states, and the explorer takes ${MOST_ELEMENTS}; use \`navfault analyze\``,
    );
  }
  // Only the adjustment finds a matrix that is no covariance.
  adjust(model);
  return model;
}

async function contentsOf(name: string, bytes: Uint8Array, warn: Warn): Promise<Omit<OpenedFile, "name">> {
  if (LOG_FILE.test(name)) return { model: await onlyModel(bytes, warn) };
  const contents = parseLoggedJson(decodeText(bytes, warn));
  if (Array.isArray(contents)) return { model: await onlyModel(bytes, warn) };
  if (!isRecord(contents)) throw new InputError("it holds a single value, and not a model or a scenario");
  if (MODEL_KEYS.some((key) => key in contents) || holdsModel(contents, {})) {
    return { model: await onlyModel(bytes, warn) };
  }
  return { scenario: inSource("read as a scenario, since it has neither H nor A", () => parseScenario(contents)) };
}

/** Throws an `InputError` that names the file and the cause. */
export async function openFile(name: string, bytes: Uint8Array): Promise<OpenedFile> {
  checkOpenable(name, bytes.length);
  try {
    const warnings = new Set<string>();
    return { name, ...await contentsOf(name, bytes, (warning) => warnings.add(warning)), warnings: [...warnings] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** The same geometry and covariances with data that fit exactly, so that only added faults show. */
export function withoutNoise(model: Model): Model {
  const zeros = (values: readonly number[]) => values.map(() => 0);
  return "A" in model ? { ...model, l: zeros(model.l) } : { ...model, z: zeros(model.z), xbar: zeros(model.xbar) };
}
