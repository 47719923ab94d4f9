// Parts of a report as one chart that shows itself in a notebook.
import type * as Plot from "@observablehq/plot";
import { chart } from "../chart.ts";
import type { Chart, PanelOptions } from "../compose.ts";
import { PIXELS } from "../labels.ts";
import type { Drawing, Figure } from "./content.ts";
import type { LivePart } from "./data.ts";
import type { EpochLog } from "./epoch_log.ts";
import { drawWhole, hasContent, keysOf, mergingNote, valueKeys } from "./parts.ts";

function panelOf({ width, height, markup }: Drawing, room: number): PanelOptions {
  const mark: Plot.RenderFunction = (_index, _scales, _values, _dimensions, { document }) => {
    const holder = document.createElement("div");
    holder.innerHTML = `<svg><g transform="translate(${(room - width) / 2},0)">${markup}</g></svg>`;
    return holder.querySelector("g");
  };
  return { ...PIXELS, height, marks: [mark] };
}

/** A figure stands alone, with its panels side by side. Other parts stand one below the other. */
export function chartOfParts(
  log: EpochLog,
  { title, timeLabel, parts }: { title: string; timeLabel: string; parts: readonly (LivePart | Figure)[] },
): Chart {
  const figure = parts.find((part) => part.kind === "figure");
  if (figure) {
    const panels = figure.panels.map((draw) => (room: number) => panelOf(draw(room), room));
    return chart({ title, caption: figure.caption, keys: figure.keys, columns: panels.length, letters: false, panels });
  }
  const rows = log.rows(valueKeys(parts)), drawable = parts.filter((part) => hasContent(part, rows)) as LivePart[];
  const shown: LivePart[] = drawable.length > 0
    ? drawable
    : [{ kind: "statuses", title: "Status", caption: "No epoch has anything else to draw." }];
  const captions = shown.flatMap(({ caption }, i) =>
    !caption ? [] : shown.length > 1 ? `(${String.fromCharCode(97 + i)}) ${caption}` : caption
  );
  return chart({
    title,
    caption: [...captions, mergingNote(rows)].join(" ").trim(),
    keys: shown.flatMap((part) => keysOf(part, rows)),
    panels: shown.map((part) => (room) => ({
      ...panelOf(drawWhole(part, rows, timeLabel, room), room),
      title: part.title,
    })),
  });
}
