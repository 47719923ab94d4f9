// A slider and a field for the fault on each element.
import { minimalDetectableBias } from "../../dia/reliability.ts";
import type { Label } from "../../dia/model.ts";
import { STATE_LABELS } from "../../ins/states.ts";
import { POSITION_STATES } from "../../paper/experiment.ts";
import { unitOf } from "../../sim/faults.ts";
import { amount, elementsOf, meaningOf, sliderReach } from "../elements.ts";
import type { Readout } from "../readout.ts";
import { changed, LARGEST_FAULT, type View, withFault } from "../view.ts";
import { find, fromTemplate, keyedChildren, onNumber, setAttribute, setText, setValue, type Store } from "./dom.ts";

const STEPS_EACH_WAY = 100;

const sliderOf = (row: HTMLElement): HTMLInputElement => find("[type=range]", row);
const fieldOf = (row: HTMLElement): HTMLInputElement => find("[type=number]", row);

function createRow(label: Label, store: Store): HTMLElement {
  const row = fromTemplate("fault"), slider = sliderOf(row), field = fieldOf(row);
  row.dataset.label = label;
  setText(find("b", row), label);
  setText(find("small", row), meaningOf(label));
  setText(find(".unit", row), unitOf(label));
  const name = `Fault on ${label} (${meaningOf(label)})`;
  slider.ariaLabel = name;
  Object.assign(field, { ariaLabel: `${name} in ${unitOf(label)}`, min: -LARGEST_FAULT, max: LARGEST_FAULT });
  const set = (size: number) => store.commit(withFault(store.view, label, size), `fault ${label}`);
  slider.addEventListener("input", () => store.preview(withFault(store.view, label, slider.valueAsNumber)));
  slider.addEventListener("change", () => set(slider.valueAsNumber));
  slider.addEventListener("dblclick", () => set(0));
  onNumber(field, set);
  scaleRow(row, label, undefined);
  return row;
}

/** Fits the slider's reach to the element's MDB, and shades the sizes within it. The MDB is undefined until known. */
function scaleRow(row: HTMLElement, label: Label, mdb: number | null | undefined): void {
  const reach = sliderReach(label, mdb ?? null), slider = sliderOf(row);
  setAttribute(slider, "min", -reach);
  setAttribute(slider, "max", reach);
  setAttribute(slider, "step", (reach / STEPS_EACH_WAY).toPrecision(1));
  setAttribute(slider, "style", `--blind: ${mdb === null ? 50 : (50 * (mdb ?? 0) / reach).toFixed(1)}%`);
  setAttribute(row, "data-testable", mdb !== null);
}

function showSize(row: HTMLElement, label: Label, size: number): void {
  const slider = sliderOf(row);
  setValue(slider, size);
  setAttribute(slider, "aria-valuetext", amount(label, size) + (row.dataset.testable === "true" ? "" : ", untestable"));
  setAttribute(row, "data-faulty", size !== 0);
}

export function faultControls(store: Store): { show(view: View): void; scale(readout: Readout): void } {
  const [measurementRows, positionRows, otherRows] = ["#measurements", "#position", "#other-states"]
    .map((id) => keyedChildren(find(id), (label) => createRow(label, store)));
  const otherStates = STATE_LABELS.filter((label) => !POSITION_STATES.includes(label));
  const clear = find<HTMLButtonElement>("#clear-faults");
  clear.addEventListener("click", () => store.commit(changed(store.view, { faults: new Map() })));
  let rows: HTMLElement[] = [];
  return {
    show(view: View): void {
      const measurements = elementsOf(view).slice(0, -STATE_LABELS.length);
      rows = [...measurementRows(measurements), ...positionRows(POSITION_STATES), ...otherRows(otherStates)];
      for (const row of rows) {
        const label = row.dataset.label!, size = view.faults.get(label) ?? 0;
        showSize(row, label, size);
        setValue(fieldOf(row), size);
      }
      if (otherStates.some((label) => view.faults.has(label))) find<HTMLDetailsElement>("#more-states").open = true;
    },
    scale({ before, risk }: Readout): void {
      for (const row of rows) {
        const label = row.dataset.label!;
        scaleRow(row, label, before.labels.includes(label) ? minimalDetectableBias(before, label, risk) : null);
        showSize(row, label, store.view.faults.get(label) ?? 0);
      }
    },
  };
}
