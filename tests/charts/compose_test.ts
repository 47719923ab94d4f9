import { InputError } from "../../lib/check/errors.ts";
import { DISPLAY } from "../../lib/charts/display.ts";
import { NARROW_SVG, NARROW_WIDTH } from "../../lib/charts/compose.ts";
import { bars, chart, PALETTE, type PanelOptions, Plot, thresholdMark } from "../../lib/charts/mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { position, select, texts } from "./svg_document.ts";

const rows = [0, 1, 2, 3, 4, 5].map((i) => ({ t: i % 3, y: Math.sin(i), series: i < 3 ? "first" : "second" }));

function lines(options: Plot.LineOptions = {}): PanelOptions {
  return { color: { legend: true }, marks: [Plot.line(rows, { x: "t", y: "y", stroke: "series", ...options })] };
}

Deno.test("panels, legend, title and caption make one SVG without HTML or a style sheet", () => {
  const drawn = chart({
    title: "Title",
    caption: "Caption",
    columns: 2,
    panels: [{ ...lines(), title: "A" }, lines()],
  });
  assertEquals(drawn.svg.match(/<(svg|figure|div|span|style|foreignObject)\b/g), ["<svg"]);
  for (const text of ["Title", "Caption", "(a) A", "(b)", "first", "second"]) {
    assertEquals(texts(drawn.svg).filter((shown) => shown === text).length, 1, text);
  }
  assertEquals(select(drawn.svg, "desc")[0].textContent, "Caption");
  assertEquals(drawn[DISPLAY]()["image/svg+xml"], drawn.svg);
  assertStringIncludes(drawn.svg, `stroke="${PALETTE[1]}"`);
});

Deno.test("a chart has the same bytes every time, and shares no id with another", () => {
  const draw = (title: string) => chart({ title, panels: [lines({ clip: true, marker: "arrow" })] }).svg;
  const ids = (svg: string) => select(svg, "[id]").map((element) => element.getAttribute("id"));
  const svg = draw("one");
  assertEquals(draw("one"), svg);
  assert(ids(svg).length >= 2 && !ids(draw("two")).some((id) => ids(svg).includes(id)));
  for (const [, id] of svg.matchAll(/url\(#([^)]+)\)/g)) assert(ids(svg).includes(id), id);
  assertStringIncludes(svg, "<clipPath");
  assert(!/\d\.\d{3}/.test(svg), "coordinates are rounded");
});

Deno.test("text stays text wherever it appears", () => {
  const name = `<b>&"R&D"</b>`;
  const panel = { title: name, color: { legend: true }, marks: [Plot.barY([1], { x: [name], fill: () => name })] };
  const { svg } = chart({ title: name, caption: `${name}\u0000`, panels: [panel] });
  assertEquals(select(svg, "b").length, 0);
  assert(!svg.includes("\u0000") && !/&(?!amp;|lt;|gt;|quot;)/.test(svg));
  assertEquals(texts(svg).filter((text) => text.startsWith(name)).length, 5);
});

Deno.test("a row of panels breaks up at a phone's width", () => {
  const headings = (width: number) => {
    const { svg } = chart({ width, columns: 2, panels: [lines(), lines()] });
    return select(svg, "text").filter(({ textContent }) => textContent.startsWith("(")).map(position);
  };
  const [[wideA, wideB], [narrowA, narrowB]] = [headings(760), headings(360)];
  assert(wideA[1] === wideB[1] && wideB[0] > wideA[0] + 300);
  assert(narrowA[0] === narrowB[0] && narrowB[1] > narrowA[1] + 200);
});

Deno.test("a continuous colour scale gets a labelled bar, and a threshold its name", () => {
  const marks = [
    Plot.dot([20, 80], { x: Plot.identity, y: Plot.identity, fill: Plot.identity }),
    thresholdMark(10.828),
  ];
  const shown = texts(chart({ panels: [{ color: { legend: true, label: "share" }, marks }] }).svg);
  for (const text of ["share", "50", "threshold 10.83"]) assert(shown.includes(text), text);
});

Deno.test("a chart that cannot be laid out is refused by name", () => {
  assertThrows(() => chart({ panels: [] }), InputError, "needs panels");
  assertThrows(() => chart({ panels: [lines()], columns: 0 }), InputError, "columns");
  assertThrows(() => chart({ panels: [lines()], width: NaN }), InputError, "width");
});

Deno.test("the plain text of a chart gives its values, or else its axes and legend", () => {
  const tests = bars([{ label: "SV1", value: 25.14 }, { label: "Xv", value: null }], {
    quantity: "w²",
    title: "Tests",
  });
  const curves = { ...lines(), x: { label: "time (s)" }, y: { label: "error (m)", domain: [-1, 1] } };
  assertEquals(
    chart({ title: "Title", caption: "Caption", panels: [tests, curves] })[DISPLAY]()["text/plain"].split("\n"),
    [
      "[Chart] Title",
      "Caption",
      "(a) Tests: w²: SV1 25.1, Xv untestable",
      "(b) error (m), −1 to 1, against time (s), 0 to 2",
      "Legend: first; second",
    ],
  );
});

Deno.test("a chart carries a drawing for phones only when the site asks for one", () => {
  const options = { columns: 2, panels: [lines(), lines()] };
  assert(!(NARROW_SVG in chart(options)[DISPLAY]()));
  Reflect.set(globalThis, NARROW_WIDTH, 360);
  try {
    assertEquals(chart(options)[DISPLAY]()[NARROW_SVG], chart({ ...options, width: 360 }).svg);
    assert(!(NARROW_SVG in chart({ panels: [{ ...lines(), leastWidth: 500 }] })[DISPLAY]()));
  } finally {
    Reflect.deleteProperty(globalThis, NARROW_WIDTH);
  }
});
