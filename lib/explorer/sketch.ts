// A stand-in for the DOM, with just what Observable Plot uses to draw SVG. Plain objects are much cheaper to make and
// to compare than elements, and a chart under a moving slider is drawn anew for every frame.
import * as Plot from "@observablehq/plot";
import type { PanelOptions } from "../charts/compose.ts";
import { drawShape, type ShapeMark, SVG_NAMESPACE } from "../charts/shapes.ts";

/** An SVG element that exists only as data. It holds either text or children. */
export class Sketch {
  readonly attributes: Map<string, string | number> = new Map();
  readonly children: Sketch[] = [];
  readonly localName: string;
  textContent = "";

  constructor(localName: string) {
    this.localName = localName;
  }

  get namespaceURI(): string {
    return SVG_NAMESPACE;
  }

  get ownerDocument(): typeof SKETCHBOOK {
    return SKETCHBOOK;
  }

  setAttribute(name: string, value: string | number): void {
    this.attributes.set(name, value);
  }

  removeAttribute(name: string): void {
    this.attributes.delete(name);
  }

  appendChild(child: Sketch): Sketch {
    return this.insertBefore(child, null);
  }

  insertBefore(child: Sketch, next: Sketch | null): Sketch {
    if (next) this.children.splice(this.children.indexOf(next), 0, child);
    else this.children.push(child);
    return child;
  }
}

/** The `document` option under which `Plot.plot` returns a {@link Sketch}. */
const SKETCHBOOK = {
  documentElement: new Sketch("svg"),
  createElementNS: (_namespace: string, name: string): Sketch => new Sketch(name),
};

/** Draws a panel's options at `width`, without Plot's style sheet, and without Plot if its marks are placed already. */
export function sketchPlot({ title: _title, keys: _keys, ...options }: PanelOptions, width: number): Sketch {
  const shapes = (options.marks as Partial<ShapeMark>[]).map((mark) => mark?.shape);
  if (shapes.every((shape) => shape !== undefined)) {
    const attributes = { width, "height": options.height, "text-anchor": "middle" };
    return drawShape({ name: "svg", attributes, content: shapes }, SKETCHBOOK);
  }
  const svg = Plot.plot({ ...options, width, document: SKETCHBOOK as never }) as unknown as Sketch;
  svg.children.splice(svg.children.findIndex(({ localName }) => localName === "style"), 1);
  return svg;
}
