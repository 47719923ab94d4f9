import * as Plot from "@observablehq/plot";
import type { ConfusionRow } from "../dia/confusion.ts";
import type { Panel } from "./compose.ts";
import { formatNumber, textWidth } from "./text.ts";
import { COLORS, FONT_SIZE, SMALL_FONT_SIZE } from "./theme.ts";

const KINDS = {
  right: { label: "right decision", color: COLORS.good },
  partial: { label: "only some of the faults", color: COLORS.primary },
  wrong: { label: "a healthy element blamed", color: COLORS.fault },
  doubtful: { label: "no clear culprit", color: COLORS.warning },
  missed: { label: "missed", color: COLORS.neutral },
};

function rowLabel({ faults }: ConfusionRow): string {
  const sizes = Object.entries(faults).map(([label, size]) => `${label} ${size > 0 ? "+" : ""}${formatNumber(size)}`);
  return sizes.join(", ") || "no fault";
}

/** Whole per cent, where only 0 and 1 themselves may read as nothing and as 100. */
function percent(probability: number): string {
  if (probability < 0.005) return "<1";
  return probability >= 0.995 && probability < 1 ? ">99" : formatNumber(100 * probability, 0);
}

/** A panel of a confusion matrix in per cent: a row for each case, and a column for each conclusion. */
export function confusionGrid(rows: readonly ConfusionRow[], { title }: { title?: string } = {}): Panel {
  // Parts of a true set that were adapted for get columns too, so that "another set" always blames a healthy element.
  const parts = rows.flatMap((row) =>
    row.decisions.filter(({ status, members }) => status === "adapted" && members.every((m) => row.members.includes(m)))
  );
  const byName = new Map([...rows, ...parts].map(({ members }) => [members.join(", "), members]));
  byName.delete("");
  const sets = [...byName.values()], names = [...byName.keys()];
  const headings = ["no alarm", ...names, "another set", "ambiguous", "unresolved"];
  const [another, ambiguous, unresolved] = [1, 2, 3].map((i) => sets.length + i);
  const columnOf = (members: readonly string[]) =>
    members.length === 0 ? 0 : names.indexOf(members.join(", ")) + 1 || another;
  const cells = rows.flatMap((row, y) => {
    const shares = headings.map(() => 0);
    for (const { status, members, probability } of row.decisions) {
      shares[status === "ambiguous" ? ambiguous : status === "unresolved" ? unresolved : columnOf(members)] +=
        probability;
    }
    const kind = (x: number): keyof typeof KINDS => {
      if (x === columnOf(row.members)) return "right";
      if (x === 0 || x > another) return x === 0 ? "missed" : "doubtful";
      return sets[x - 1]?.every((label) => row.members.includes(label)) ? "partial" : "wrong";
    };
    return shares.map((share, x) => ({ x, y, share, fill: KINDS[kind(x)].color }));
  });
  const seen = cells.filter(({ share }) => share > 0);
  const labels = rows.map(rowLabel);
  const widest = (texts: string[]) => Math.max(0, ...texts.map((text) => textWidth(text, FONT_SIZE)));
  const marginTop = 0.71 * widest(headings) + 24, place = { x: "x", y: "y" };
  const marginLeft = widest(labels) + 14, marginRight = 36;
  const axis = (texts: string[]) => ({ domain: texts.map((_, i) => i), label: null, padding: 0, round: false });
  return {
    title,
    keys: Object.values(KINDS),
    marginTop,
    marginLeft,
    marginRight,
    leastWidth: marginLeft + marginRight + textWidth(">99", SMALL_FONT_SIZE) * headings.length,
    marginBottom: 2,
    height: marginTop + 24 * rows.length + 2,
    x: axis(headings),
    y: axis(labels),
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      Plot.axisX({ anchor: "top", tickSize: 0, tickRotate: -45, tickFormat: (x: number) => headings[x] }),
      Plot.axisY({ tickSize: 0, tickFormat: (y: number) => labels[y] }),
      Plot.cell(cells, { ...place, stroke: COLORS.grid }),
      Plot.cell(seen, {
        ...place,
        inset: 0.5,
        fill: "fill",
        fillOpacity: ({ share }) => Math.round(6 + 70 * share) / 100,
      }),
      Plot.text(seen, { ...place, text: ({ share }) => percent(share), fontSize: SMALL_FONT_SIZE, fill: COLORS.ink }),
    ],
  };
}
