// One view's epoch, adjusted with and without its faults: what the charts and the verdict are read from.
import { adjust } from "../dia/adjust.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import { type KalmanEpoch, type Label, type Model, withFaults } from "../dia/model.ts";
import { DEFAULT_RISK, type Risk } from "../dia/risk.ts";
import { biasAt } from "../sim/faults.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { shownElements } from "./elements.ts";
import { withoutNoise } from "./opened_file.ts";
import { backgroundOf, type View, withoutZeros } from "./view.ts";

export interface Readout {
  readonly view: View;
  readonly risk: Required<Risk>;
  /** Without the sliders' faults. */
  readonly before: Adjustment;
  readonly fit: Adjustment;
  /** What `fit` adjusts: the epoch with the sliders' faults. */
  readonly model: Model;
  /** Every bias in the epoch: the sliders', and those of the scenario's steps and ramps. */
  readonly truth: ReadonlyMap<Label, number>;
  /** The elements on which the scenario has had faults of its own so far, which no slider shows. */
  readonly inherited: readonly Label[];
  /** Satellites that are below the horizon at the epoch. */
  readonly outOfView: readonly Label[];
  /** The elements that the charts compare. */
  readonly shown: readonly Label[];
}

const cleanFits = new WeakMap<Model, Adjustment>();

/** A slider leaves the epoch beneath it as it is, so that is adjusted once. */
function fits(epoch: Model, sliders: Iterable<readonly [Label, number]>): Pick<Readout, "before" | "fit" | "model"> {
  if (!cleanFits.has(epoch)) cleanFits.set(epoch, adjust(epoch));
  const before = cleanFits.get(epoch)!;
  const model = withFaults(epoch, Object.fromEntries([...sliders].filter(([label]) => before.labels.includes(label))));
  return { before, model, fit: adjust(model) };
}

/** The readout of a view whose file is a model. It is tested as `navfault analyze` would, at the view's α. */
export function readOutModel(view: View): Readout {
  const { file, isNoiseFree, faults, alpha, group } = view;
  const adjusted = fits(isNoiseFree ? withoutNoise(file!.model!) : file!.model!, faults);
  const { labels } = adjusted.before;
  const truth = withoutZeros(labels.map((label) => [label, faults.get(label) ?? 0]));
  const shown = shownElements(adjusted.before, group, [...truth.keys()]);
  return { view, risk: { ...DEFAULT_RISK, alpha }, ...adjusted, truth, inherited: [], outOfView: [], shown };
}

/** `epoch` is the simulation of the view's background. */
export function readOut(base: Scenario, view: View, epoch: KalmanEpoch): Readout {
  const { risk, faults: lasting, epochS, gnss } = backgroundOf(base, view);
  const adjusted = fits(epoch, view.faults), { before } = adjusted;
  const isPresent = (label: Label) => before.labels.includes(label);
  const biases = new Map(before.labels.map((label) => [label, view.faults.get(label) ?? 0]));
  for (const fault of lasting.filter(({ label }) => isPresent(label))) {
    biases.set(fault.label, biases.get(fault.label)! + biasAt(fault, epochS, 1 / gnss.rateHz));
  }
  const truth = withoutZeros(biases);
  return {
    view,
    risk,
    ...adjusted,
    truth,
    inherited: [...new Set(lasting.filter(({ fromS }) => fromS <= epochS).map(({ label }) => label))],
    outOfView: view.satellites.map(({ label }) => label).filter((label) => !isPresent(label)),
    shown: shownElements(before, view.group, [...truth.keys()]),
  };
}
