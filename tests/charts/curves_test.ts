import { chart } from "../../lib/charts/chart.ts";
import { curves } from "../../lib/charts/curves.ts";
import { assertEquals } from "../assert.ts";
import { select, texts } from "./svg_document.ts";

Deno.test("curves draws each series in its own way, and names those with a label and the threshold", () => {
  const points = [[0, 1], [1, 4], [2, 9]];
  const series = [{ label: "theory", points, color: "#111111" }, { points, color: "#222222", symbol: "dot" as const }];
  const panel = curves(series, { x: "w", y: "w²", threshold: 10.828 });
  const { svg } = chart({ panels: [panel] });
  assertEquals(panel.keys!.map(({ label }) => label), ["theory", "threshold 10.83"]);
  assertEquals([select(svg, 'g[stroke="#111111"] path').length, select(svg, 'g[fill="#222222"] circle').length], [
    1,
    3,
  ]);
  assertEquals(["0", "10"].filter((tick) => !texts(svg).includes(tick)), []);
});
