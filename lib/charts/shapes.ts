// A Plot mark made of SVG elements that are already placed in pixels. It needs no scales, so the explorer can redraw
// it under a moving slider without running Plot.
import type * as Plot from "@observablehq/plot";
import { COLORS } from "./theme.ts";

/** A place in a panel, in pixels from its top left corner. */
export type Point = readonly [number, number];

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An SVG element as data. */
export interface Shape {
  readonly name: string;
  readonly attributes: Attributes;
  readonly content: string | readonly Shape[];
}

/** The part of a DOM element that drawing needs. */
interface Drawn {
  textContent: string | null;
  setAttribute(name: string, value: string): void;
  appendChild(child: never): unknown;
}

interface Canvas<Element extends Drawn> {
  createElementNS(namespace: string, name: string): Element;
}

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
/** Attributes that keep text legible over lines and bars. */
export const HALO_STROKE = {
  "stroke": COLORS.paper,
  "stroke-width": 3,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
} as const;
export const THRESHOLD_STROKE = { "stroke": COLORS.ink, "stroke-width": 1.2, "stroke-dasharray": "5,3" } as const;

/** Finer steps are invisible, and would make a redrawing change elements that have not moved. */
const tenths = (pixels: number): number => Math.round(10 * pixels) / 10;

export function group(attributes: Attributes, content: readonly Shape[]): Shape {
  return { name: "g", attributes, content };
}

/** One path that joins the points of each line in turn. */
export function lines(points: readonly (readonly Point[])[], attributes: Attributes): Shape {
  const d = points.map((line) => `M${line.map(([x, y]) => `${tenths(x)},${tenths(y)}`).join("L")}`).join("");
  return { name: "path", attributes: { d, fill: "none", ...attributes }, content: [] };
}

/** A line of text whose height is centred on a point. An upright one reads from the bottom up. */
export function words(text: string, [x, y]: Point, attributes: Attributes = {}, upright: boolean = false): Shape {
  const transform = `translate(${tenths(x)},${tenths(y)})${upright ? " rotate(-90)" : ""}`;
  return { name: "text", attributes: { transform, y: "0.32em", ...attributes }, content: text };
}

export function drawShape<Element extends Drawn>(shape: Shape, document: Canvas<Element>): Element {
  const element = document.createElementNS(SVG_NAMESPACE, shape.name);
  for (const name in shape.attributes) {
    if (shape.attributes[name] !== undefined) element.setAttribute(name, String(shape.attributes[name]));
  }
  if (typeof shape.content === "string") element.textContent = shape.content;
  else for (const child of shape.content) element.appendChild(drawShape(child, document) as never);
  return element;
}

export type ShapeMark = Plot.RenderFunction & { readonly shape: Shape };

export function shapeMark(shapes: readonly Shape[]): ShapeMark {
  const shape = group({}, shapes);
  const render: Plot.RenderFunction = (_index, _scales, _values, _dimensions, { document }) =>
    drawShape(shape, document as Canvas<Drawn>) as never;
  return Object.assign(render, { shape });
}
