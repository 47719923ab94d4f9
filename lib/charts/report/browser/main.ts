/// <reference lib="dom" />
import type { EpochDetails } from "../content.ts";
import type { PageData } from "../data.ts";
import { wholeSpan } from "../drawing/over_time.ts";
import { epochName, pickedEpochHtml, timeText } from "../drawing/picked_epoch.ts";
import { trackGeoJson, trackKml } from "../track_files.ts";
import { PageState } from "./page_state.ts";
import { attachTimeChart } from "./time_chart.ts";
import { attachTrack, obey } from "./track_map.ts";

export function save(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** JSON with a line for each key and for each row of a matrix, which a person can edit. */
export function modelText(model: unknown): string {
  return JSON.stringify(model, null, 2).replace(/\[\n[^[\]{}]*\]/g, (list) => list.replace(/\n */g, " ")) + "\n";
}

export function unpackDetails(line: string): EpochDetails {
  return JSON.parse(line.replace(/<(\d+)>/g, (_, count) => ",0".repeat(+count)));
}

/** Brings the page to life. */
export function startReport(): void {
  const byId = (id: string): HTMLElement => document.getElementById(id)!;
  const data: PageData = JSON.parse(byId("data").textContent!), state = new PageState(data), { rows, fileStem } = data;
  let lines: string[] | undefined, details: EpochDetails | undefined, shown: number | null = null;

  state.redraws.push(() => {
    if (state.picked === shown) return;
    shown = state.picked;
    document.body.classList.toggle("has-pick", shown !== null);
    if (shown === null) return;
    const line = (lines ??= byId("details").textContent!.split("\n"))[data.detailed.indexOf(shown)];
    details = line ? unpackDetails(line) : undefined;
    byId("epoch").innerHTML = pickedEpochHtml(data, shown, details);
    byId("spoken").textContent = `${epochName(data, shown)}: ${rows.status[shown]}. ${rows.reason[shown]}`;
  });

  const actions: Record<string, () => void> = {
    "in": () => state.zoom(2),
    "out": () => state.zoom(0.5),
    "whole": () => state.show(wholeSpan(rows)),
    "earlier": () => state.pan(-0.5),
    "later": () => state.pan(0.5),
    "previous": () => state.step(-1),
    "next": () => state.step(1),
    "previous-trouble": () => state.stepToTrouble(-1),
    "next-trouble": () => state.stepToTrouble(1),
    "close": () => state.pick(null),
    "save-model": () =>
      save(`${fileStem}-${timeText(rows.timeS[shown!])}.json`, "application/json", modelText(details!.model)),
    "save-geojson": () => save(`${fileStem}.geojson`, "application/geo+json", trackGeoJson(data)),
    "save-kml": () => save(`${fileStem}.kml`, "application/vnd.google-earth.kml+xml", trackKml(data)),
  };
  document.querySelectorAll<HTMLElement>(".live").forEach((holder, i) => {
    const part = data.parts[i];
    holder.tabIndex = 0;
    if (part.kind === "track") Object.assign(actions, attachTrack(holder, part.title, state));
    else attachTimeChart(holder, part, state);
  });

  document.onclick = ({ target }) => {
    const { do: action, time } = (target as Element).closest("button")?.dataset ?? {};
    if (action) actions[action]();
    else if (time) state.pickNear((row) => Math.max(0, rows.fromS[row] - +time, +time - rows.toS[row]), 0);
  };
  const keys = {
    "ArrowLeft": actions.previous,
    "ArrowRight": actions.next,
    "p": actions["previous-trouble"],
    "n": actions["next-trouble"],
    "+": actions.in,
    "=": actions.in,
    "-": actions.out,
    "0": actions.whole,
    "Escape": actions.close,
  };
  document.onkeydown = (event) => {
    // In a field the keys type, and in a wide table the arrows scroll.
    if (!(event.target as Element).matches("input[type=url], .table")) obey(event, keys);
  };

  document.body.classList.add("scripted");
  addEventListener("resize", () => state.redraw());
  matchMedia("print").addEventListener("change", () => state.redraw());
  state.redraw();
}
