// A button for each of the paper's figures, and for the panels of the one last opened.
import type { Scenario } from "../../sim/scenario_schema.ts";
import { addressOf } from "../address.ts";
import { CARDS } from "../cards.ts";
import { type FigurePresets, figurePresets } from "../presets.ts";
import type { View } from "../view.ts";
import { find, setAttribute, setText, type Store } from "./dom.ts";

export interface PresetControls {
  show(view: View): void;
  /** Opens the figure that `view` recreates, if there is one. */
  recognise(view: View): void;
}

function button(text: string, onClick: () => void): HTMLButtonElement {
  const element = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  element.addEventListener("click", onClick);
  return element;
}

export function presetControls(store: Store): PresetControls {
  let figures: FigurePresets[] = [], figureButtons: HTMLElement[] = [], base: Scenario | undefined;
  let opened: FigurePresets | undefined;

  const choose = (view: View) => store.commit({ ...view, file: store.view.file });

  // A slider that passes through a figure's fault does not open it, or the page would jump under the pointer.
  function open(figure: FigurePresets): void {
    if (figure === opened) return;
    opened = figure;
    const panels = figure.panels.length > 1 ? figure.panels : [];
    setText(find("#figure-subject"), figure.subject + (panels.length > 0 ? ":" : ""));
    find("#panels").replaceChildren(...panels.map(({ name, view }) => button(name, () => choose(view))));
    find("#charts").append(...[...new Set([figure.card, ...Object.keys(CARDS)])].map((name) => find(`#${name}`)));
  }

  function offerFigures(): void {
    [base, figures, opened] = [store.base, figurePresets(store.base), undefined];
    figureButtons = figures.map((figure) => {
      const { number, subject, opening } = figure;
      const element = button(String(number), () => {
        open(figure);
        choose(opening.view);
      });
      return Object.assign(element, { title: subject, ariaLabel: `Figure ${number}: ${subject}` });
    });
    find("#figures").replaceChildren(find("#figures span"), ...figureButtons);
    for (const id of ["#figure-subject", "#panels"]) find(id).replaceChildren();
  }

  function panelOf({ panels }: FigurePresets, view: View): number {
    const address = addressOf(view);
    return view.file?.model ? -1 : panels.findIndex((panel) => addressOf(panel.view) === address);
  }

  const controls = {
    show(view: View): void {
      if (store.base !== base) offerFigures();
      const panel = opened ? panelOf(opened, view) : -1, active = panel < 0 ? undefined : opened;
      figureButtons.forEach((element, i) => setAttribute(element, "aria-pressed", figures[i] === active));
      [...find("#panels").children].forEach((element, i) => setAttribute(element, "aria-pressed", i === panel));
      setAttribute(find("#results"), "data-figure", active?.card ?? "");
    },
    recognise(view: View): void {
      const figure = figures.find((one) => panelOf(one, view) >= 0);
      if (figure) open(figure);
      controls.show(view);
    },
  };
  return controls;
}
