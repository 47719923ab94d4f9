// Draws a card many times a second. Laying out SVG text is the dear part, so the old drawing is patched, not replaced.
import { composeChart } from "../../charts/compose.ts";
import { drawKeys, type LegendEntry } from "../../charts/legend.ts";
import { type Card, resolve, settingsInWords } from "../cards.ts";
import { Sketch, sketchPlot } from "../sketch.ts";
import { download, find, setAttribute, setText, type Store } from "./dom.ts";

const BLANK = new Sketch("");

/** Turns `element`, which shows `old`, into what `fresh` describes. */
function patch(element: Element, old: Sketch, fresh: Sketch): void {
  old.attributes.forEach((_, name) => fresh.attributes.has(name) || element.removeAttribute(name));
  fresh.attributes.forEach((value, name) =>
    old.attributes.get(name) === value || element.setAttribute(name, `${value}`)
  );
  if (fresh.textContent !== old.textContent) element.textContent = fresh.textContent;
  if (fresh.textContent === "") patchChildren(element, old.children, fresh.children);
}

function patchChildren(parent: Element, old: readonly Sketch[], fresh: readonly Sketch[]): void {
  for (let i = old.length; i > fresh.length; i--) parent.lastChild!.remove();
  let element = parent.firstElementChild;
  fresh.forEach((sketch, i) => {
    const next = element?.nextElementSibling ?? null;
    if (old[i]?.localName === sketch.localName) patch(element!, old[i], sketch);
    else {
      const created = document.createElementNS(sketch.namespaceURI, sketch.localName);
      patch(created, BLANK, sketch);
      if (element) element.replaceWith(created);
      else parent.append(created);
    }
    element = next;
  });
}

/** A card in a `<figure>` that has the parts of the template "card". */
export class LiveChart {
  readonly #figure: HTMLElement;
  readonly #plot: HTMLElement;
  #card?: Card;
  #sketches: readonly Sketch[] = [];
  #width = 0;
  #legend = "";

  /** `onRedraw` is called when a new width has made the chart draw itself again. */
  constructor(figure: HTMLElement, store: Store, onRedraw?: () => void) {
    this.#figure = figure;
    this.#plot = find(".plot", figure);
    find(".save", figure).addEventListener("click", () => {
      if (!this.#card) return;
      const caption = `${this.#card.caption} ${settingsInWords(store.view)}`;
      download(
        `navfault-${figure.id}.svg`,
        "image/svg+xml",
        composeChart({ ...this.#card, caption, width: 640 }, document).svg,
      );
    });
    new ResizeObserver(([{ contentRect }]) => {
      // A hidden chart keeps the drawing that it had.
      if ([0, this.#width].includes(Math.floor(contentRect.width))) return;
      this.#width = Math.floor(contentRect.width);
      // Drawing changes the height, which an observer must not do while it is being told of sizes.
      requestAnimationFrame(() => {
        if (this.#card) this.show(this.#card);
        onRedraw?.();
      });
    }).observe(this.#plot);
  }

  show(card: Card): void {
    this.#card = card;
    const width = Math.max(200, this.#width ||= this.#plot.clientWidth);
    const panels = card.panels.map((panel) => resolve(panel, width));
    const sketches = panels.map((panel) => sketchPlot(panel, width));
    for (const sketch of sketches) sketch.setAttribute("aria-hidden", "true");
    patchChildren(this.#plot, this.#sketches, sketches);
    this.#sketches = sketches;
    this.#showLegend(panels.flatMap(({ keys = [] }) => keys), width);
    setAttribute(this.#plot, "aria-label", card.description);
    setAttribute(find(".save", this.#figure), "aria-label", `Save as SVG: ${card.title}`);
    setText(find("h2", this.#figure), card.title);
    setText(find("figcaption", this.#figure), card.caption);
  }

  #showLegend(entries: readonly LegendEntry[], width: number): void {
    const signature = JSON.stringify([entries, width]);
    if (signature === this.#legend) return;
    this.#legend = signature;
    const { markup, height } = drawKeys(entries, width);
    find(".legend", this.#figure).innerHTML = `<svg width="${width}" height="${height}">${markup}</svg>`;
  }
}
