/// <reference lib="dom" />
import { rowsInView } from "../drawing/over_time.ts";
import { circle, svgOf } from "../drawing/shapes.ts";
import { drawTrack, type MapView, metresPerPixel, onScreen, trackOf, wholeTrack } from "../drawing/track.ts";
import type { PageState } from "./page_state.ts";
import { CLICK_SLACK } from "./time_chart.ts";

export const TILE_PIXELS = 256;
export const FINEST_TILES = 19;

/** Lays the tiles that the view needs into `layer`, and takes out the rest. An empty address means none. */
export function layTiles(layer: HTMLElement, address: string, view: MapView): void {
  const level = Math.max(0, Math.min(FINEST_TILES, Math.round(Math.log2(view.zoom / TILE_PIXELS))));
  const count = 2 ** level, size = view.zoom / count, [left, top] = onScreen([0, 0], view);
  const old = new Map(Array.from(layer.querySelectorAll("img"), (tile) => [tile.dataset.key, tile])), tiles = [];
  for (let x = Math.floor(-left / size); address && left + x * size < view.width; x++) {
    for (let y = Math.max(0, Math.floor(-top / size)); y < count && top + y * size < view.height; y++) {
      const column = (x % count + count) % count;
      const url = address.replace("{z}", `${level}`).replace("{x}", `${column}`).replace("{y}", `${y}`);
      const tile = old.get(`${x} ${url}`) ?? Object.assign(new Image(), { src: url, alt: "" });
      tile.dataset.key = `${x} ${url}`;
      tile.style.cssText = `left:${left + x * size}px;top:${top + y * size}px;width:${size}px;height:${size}px`;
      tiles.push(tile);
    }
  }
  layer.replaceChildren(...tiles);
}

/** A drag pans the track, the wheel or a pinch zooms it, and a click picks an epoch. Returns what its buttons do. */
export function attachTrack(holder: HTMLElement, title: string, state: PageState): Record<string, () => void> {
  const { rows } = state.data, track = trackOf(rows), figure = holder.closest("figure")!;
  const [showsTiles, address] = Array.from(figure.querySelectorAll("input"));
  const failure = figure.querySelector<HTMLElement>(".tile-failure")!;
  holder.innerHTML = '<div class="tiles"></div><div class="drawn"></div>';
  const [tiles, drawn] = Array.from(holder.children) as HTMLElement[];
  /** Null until the reader moves the map, so that till then it fits any width. */
  let moved: MapView | null = null;
  const view = (): MapView => {
    const width = holder.clientWidth, whole = wholeTrack(track, width, Math.min(420, width));
    return moved ? { ...moved, width, height: whole.height } : whole;
  };

  const redraw = (): void => {
    const now = view(), picked = track.points[state.picked ?? -1];
    const drawing = drawTrack(track, now, rowsInView({ ...state.data, spanS: state.spanS, width: now.width }));
    const ring = picked ? circle(...onScreen(picked, now), 8, 'class="picked"') : "";
    drawn.innerHTML = svgOf({ ...drawing, markup: drawing.markup + ring }, title);
    figure.classList.toggle("with-tiles", showsTiles.checked);
    layTiles(tiles, showsTiles.checked ? address.value.trim() : "", now);
  };
  state.redraws.push(redraw);
  // A browser restores a ticked box on reloading, and that would load tiles unasked.
  showsTiles.checked = false;
  showsTiles.onchange = address.onchange = () => {
    failure.hidden = true;
    redraw();
  };
  tiles.addEventListener("error", () => failure.hidden = false, true);

  /** Zooms in by `factor`, and brings what was at the pixel `from` to the pixel `to`. */
  const move = (factor: number, from?: readonly number[], to = from): void => {
    const now = view(), middle = [now.width / 2, now.height / 2];
    const zoom = Math.max(TILE_PIXELS, now.zoom * Math.min(factor, metresPerPixel(now) / 0.0005));
    const [x, y] = middle.map((m, k) =>
      now.centre[k] + ((from?.[k] ?? m) - m) / now.zoom - ((to?.[k] ?? m) - m) / zoom
    );
    moved = { ...now, zoom, centre: [x, y] };
    redraw();
  };
  const pixelOf = (event: MouseEvent): number[] => {
    const { left, top } = drawn.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const apart = (a: readonly number[], b: readonly number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const pointers = new Map<number, number[]>();
  let travelled = 0;

  holder.onpointerdown = (event) => {
    if (event.button !== 0) return;
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, pixelOf(event));
    holder.setPointerCapture(event.pointerId);
  };
  holder.onpointermove = (event) => {
    const from = pointers.get(event.pointerId), to = pixelOf(event);
    if (!from) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    travelled += apart(from, to);
    if (!other) return move(1, from, to);
    const between = (one: number[]): number[] => one.map((value, k) => (value + other[k]) / 2);
    move((apart(to, other) + 1) / (apart(from, other) + 1), between(from), between(to));
  };
  holder.onpointercancel = holder.onpointerup = (event) => {
    if (!pointers.delete(event.pointerId) || travelled > CLICK_SLACK || event.type === "pointercancel") return;
    const now = view(), at = pixelOf(event);
    state.pickNear((row) => track.points[row] ? apart(onScreen(track.points[row], now), at) : Infinity, 2, 30);
  };
  holder.addEventListener("wheel", (event) => {
    event.preventDefault();
    move(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 100)), pixelOf(event));
  }, { passive: false });

  const showWhole = (): void => {
    moved = null;
    redraw();
  };
  const keys: Record<string, () => void> = {
    "+": () => move(2),
    "=": () => move(2),
    "-": () => move(0.5),
    "0": showWhole,
  };
  const pans: Record<string, () => void> = {
    "ArrowLeft": () => move(1, [0, 0], [60, 0]),
    "ArrowRight": () => move(1, [60, 0], [0, 0]),
    "ArrowUp": () => move(1, [0, 0], [0, 60]),
    "ArrowDown": () => move(1, [0, 60], [0, 0]),
  };
  // The arrows alone step through the epochs here too.
  holder.onkeydown = (event) => obey(event, event.shiftKey ? { ...keys, ...pans } : keys);
  return { "map-in": keys["+"], "map-out": keys["-"], "map-whole": showWhole };
}

/** Does what `keys` has for the key that was pressed, and leaves the browser's own shortcuts alone. */
export function obey(event: KeyboardEvent, keys: Readonly<Record<string, () => void>>): void {
  if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  keys[event.key]();
}
