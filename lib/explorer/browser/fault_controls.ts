// A slider and a field for the fault on each element.
import { minimalDetectableBias } from "../../dia/reliability.ts";
import type { Label } from "../../dia/model.ts";
import { amount, meaningOf, sliderGroups, sliderReach, unitIn } from "../elements.ts";
import type { Readout } from "../readout.ts";
import { changed, LARGEST_FAULT, type View, withFault } from "../view.ts";
import { find, fromTemplate, keyedChildren, onNumber, setAttribute, setText, setValue, type Store } from "./dom.ts";

const STEPS_EACH_WAY = 100;

/** One element's controls. */
class FaultRow {
  readonly element: HTMLElement = fromTemplate("fault");
  readonly #slider: HTMLInputElement = find("[type=range]", this.element);
  readonly #field: HTMLInputElement = find("[type=number]", this.element);
  readonly #label: Label;
  readonly #store: Store;
  #size?: number;

  constructor(label: Label, store: Store) {
    [this.#label, this.#store] = [label, store];
    const { view } = store, row = this.element, slider = this.#slider;
    const meaning = meaningOf(view, label), unit = unitIn(view, label);
    Object.assign(find("b", row), { textContent: label, title: label });
    setText(find("small", row), meaning);
    setText(find(".unit", row), unit);
    slider.ariaLabel = `Fault on ${label} (${meaning})`;
    this.#field.ariaLabel = slider.ariaLabel + (unit && ` in ${unit}`);
    if (unit) Object.assign(this.#field, { min: -LARGEST_FAULT, max: LARGEST_FAULT });
    const set = (size: number) => {
      this.#size = undefined;
      store.commit(withFault(store.view, label, size), `fault ${label}`);
    };
    slider.addEventListener("input", () => store.preview(withFault(store.view, label, slider.valueAsNumber)));
    slider.addEventListener("change", () => set(slider.valueAsNumber));
    slider.addEventListener("dblclick", () => set(0));
    onNumber(this.#field, set);
    this.scale(undefined);
  }

  /** Fits the slider's reach to the element's MDB, and shades the sizes within it. The MDB is undefined until known. */
  scale(mdb: number | null | undefined): void {
    const reach = sliderReach(this.#store.view, this.#label, mdb ?? null), slider = this.#slider;
    setAttribute(slider, "min", -reach);
    setAttribute(slider, "max", reach);
    setAttribute(slider, "step", (reach / STEPS_EACH_WAY).toPrecision(1));
    setAttribute(slider, "style", `--blind: ${mdb === null ? 50 : (50 * (mdb ?? 0) / reach).toFixed(1)}%`);
    setAttribute(this.element, "data-testable", mdb !== null);
    this.#size = undefined;
    this.show();
  }

  show(): void {
    const { view } = this.#store, size = view.faults.get(this.#label) ?? 0;
    if (size === this.#size) return;
    this.#size = size;
    setValue(this.#slider, size);
    setValue(this.#field, size);
    const remark = this.element.dataset.testable === "true" ? "" : ", untestable";
    setAttribute(this.#slider, "aria-valuetext", amount(view, this.#label, size) + remark);
    setAttribute(this.element, "data-faulty", size !== 0);
  }
}

export function faultControls(store: Store): { show(view: View): void; scale(readout: Readout): void } {
  const rows = new Map<Label, FaultRow>();
  const create = (label: Label) => rows.set(label, new FaultRow(label, store)).get(label)!.element;
  const lists = ["#measurements", "#position", "#other-states"].map((id) => keyedChildren(find(id), create));
  find("#clear-faults").addEventListener("click", () => store.commit(changed(store.view, { faults: new Map() })));
  let last: View | undefined;

  function arrange(view: View): void {
    const groups = sliderGroups(view), [, main, others] = groups;
    // In another file the same label is another element.
    if (view.file !== last?.file) { for (const list of lists) list([]); }
    lists.forEach((list, i) => list(groups[i]));
    for (const [label, row] of rows) if (!row.element.isConnected) rows.delete(label);
    find("#states").hidden = main.length === 0;
    find("#more-states").hidden = others.length === 0;
  }

  return {
    show(view: View): void {
      if (view.file !== last?.file || view.satellites !== last?.satellites || view.rangeRates !== last.rangeRates) {
        arrange(view);
      }
      last = view;
      for (const row of rows.values()) row.show();
      const more = find<HTMLDetailsElement>("#more-states");
      if (!more.open && more.querySelector("[data-faulty=true]")) more.open = true;
    },
    scale({ before, risk }: Readout): void {
      for (const [label, row] of rows) {
        row.scale(before.labels.includes(label) ? minimalDetectableBias(before, label, risk) : null);
      }
    },
  };
}
