import {
  angleDials,
  bars,
  chart,
  correlationGrid,
  type Panel,
  type PanelOptions,
  Plot,
  skyMap,
  skyplot,
  vectorDiagram,
} from "../../lib/charts/mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { position, select, texts } from "./svg_document.ts";

function draw(panel: Panel, width = 760): string {
  const { svg } = chart({ panels: [panel], width });
  assert(!/NaN|undefined|null/.test(svg));
  return svg;
}

Deno.test("bars are as long as their values, standing or lying, and an untestable one says so", () => {
  const rows = [{ label: "A", value: 30, baseline: 3 }, { label: "B", value: null, baseline: null }];
  for (const [horizontal, extent] of [[false, "height"], [true, "width"]] as const) {
    const svg = draw(bars(rows, { quantity: "w²", threshold: 10.828, horizontal }));
    const [baseline, value] = select(svg, "g > rect").map((rect) => Number(rect.getAttribute(extent)));
    assertAlmostEquals(value / baseline, 10, 0.01);
    for (const text of ["30.0", "3.0", "untestable", "threshold 10.83"]) assert(texts(svg).includes(text), text);
  }
});

Deno.test("a skyplot has north up, east right and elevation linear in the radius", () => {
  const svg = draw(skyplot([
    { label: "north", azimuthDeg: 0, elevationDeg: 0 },
    { label: "east", azimuthDeg: 90, elevationDeg: 60 },
  ]));
  const read = (selector: string) =>
    select(svg, selector).map((circle) => ["cx", "cy", "r"].map((name) => Number(circle.getAttribute(name))));
  const [[x, y, radius]] = read(".horizon circle");
  const [north, east] = read(".satellites circle");
  assertEquals(north.slice(0, 2), [x, y - radius]);
  assertAlmostEquals(east[0], x + radius / 3, 0.01);
  assertAlmostEquals(east[1], y, 0.01);
});

Deno.test("arrows that coincide lie side by side, with labels that do not overlap", () => {
  const arrows = ["P", "Q", "R"].map((label) => ({ label, length: 5, angleRad: 0.7 }));
  for (const width of [320, 760]) {
    const svg = draw(vectorDiagram([...arrows, { label: "Xv", length: null, angleRad: null }]), width);
    const places = select(svg, "text").filter(({ textContent }) => textContent.endsWith(": 5.0")).map(position);
    assertEquals(places.length, 3);
    places.forEach(([x, y], i) => {
      for (const [u, v] of places.slice(0, i)) assert(Math.abs(x - u) > 32 || Math.abs(y - v) > 13);
    });
    const shafts = select(svg, 'g[stroke-width="1.8"] > path').map((path) => path.getAttribute("d")!.split("L")[0]);
    assertEquals(new Set(shafts).size, 3);
    assert(texts(svg).includes("Untestable, so no arrow: Xv"));
  }
});

Deno.test("a correlation matrix prints numbers while they fit, and then gives a colour key", () => {
  assert(texts(draw(correlationGrid(["A", "B"], [[1, -0.364], [-0.364, null]]))).includes("−0.36"));
  const labels = Array.from({ length: 22 }, (_, i) => `E${i}`);
  const shown = texts(draw(correlationGrid(labels, labels.map(() => labels.map(() => 0.25))), 360));
  assert(!shown.includes("0.25") && shown.includes("−0.5"));
});

Deno.test("a dial shows acos |ρ|", () => {
  const pairs = [{ first: "X", second: "Y", correlation: -0.5 }, { first: "X", second: "Xv", correlation: null }];
  const shown = texts(draw(angleDials(pairs)));
  assert(shown.includes("60.0°") && shown.includes("untestable"));
});

Deno.test("a mark added to bars falls at its value, as do the ticks", () => {
  for (const [horizontal, along, across] of [[false, "x", "y"], [true, "y", "x"]] as const) {
    const panel = bars([{ label: "A", value: -7 }, { label: "B", value: 20 }], { quantity: "w", horizontal });
    const svg = draw((width) => {
      const options = (panel as (width: number) => PanelOptions)(width);
      return { ...options, marks: [options.marks, Plot.dot([0], { [along]: () => 1, [across]: () => 20 })] };
    });
    const read = (selector: string, name: string) => Number(select(svg, selector).at(-1)!.getAttribute(name));
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => read("g > rect", name));
    assertAlmostEquals(read("circle", "cx"), horizontal ? x + width : x + width / 2, 0.02);
    assertAlmostEquals(read("circle", "cy"), horizontal ? y + height / 2 : y, 0.02);
    const tick = select(svg, "text").find(({ textContent }) => textContent === "20")!;
    const [tickX, tickY] = tick.getAttribute("transform")!.match(/[\d.]+/g)!.map(Number);
    assertAlmostEquals(horizontal ? tickX : tickY, horizontal ? x + width : y, 0.06);
  }
});

Deno.test("the ticks of bars stay short and distinct, whatever the size of the values", () => {
  const cases = [[3e-6, "2.0e−6"], [0.03, "0.02"], [3e4, "20k"], [3e11, "200G"]] as const;
  for (const [value, tick] of cases) {
    assert(texts(draw(bars([{ label: "A", value }], { quantity: "T" }))).includes(tick));
  }
});

Deno.test("the cells of a sky map tile their grid, and a satellite lies in its own cell", () => {
  const cells = [45, 135, 225, -45].flatMap((azimuthDeg) =>
    [30, 60].map((elevationDeg) => ({ azimuthDeg, elevationDeg, value: elevationDeg }))
  );
  const svg = draw({ ...skyMap(cells, { quantity: "%", satellites: [cells[7]] }), color: { legend: false } });
  const rects = select(svg, "g > rect").map((rect) => ["x", "y", "width", "height"].map((n) => +rect.getAttribute(n)!));
  assertAlmostEquals(rects[0][0] + rects[0][2], rects[2][0], 0.02);
  assertAlmostEquals(rects[1][1] + rects[1][3], rects[0][1], 0.02);
  const [x, y, width, height] = rects[7], [dot] = select(svg, "circle");
  assertAlmostEquals(Number(dot.getAttribute("cx")), x + width / 2, 0.02);
  assertAlmostEquals(Number(dot.getAttribute("cy")), y + height / 2, 0.02);
});
