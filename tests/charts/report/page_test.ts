import * as fc from "fast-check";
import { parseHTML } from "linkedom";
import { join } from "node:path";
import type { ReportContent, ReportEpoch } from "../../../lib/charts/report/content.ts";
import { unpackDetails } from "../../../lib/charts/report/browser/main.ts";
import { linearAxis, logAxis } from "../../../lib/charts/report/drawing/axes.ts";
import { drawLines, stretchesOf, timeAxis, wholeSpan } from "../../../lib/charts/report/drawing/over_time.ts";
import { metresPerPixel, onScreen, trackOf, wholeTrack } from "../../../lib/charts/report/drawing/track.ts";
import { EpochLog } from "../../../lib/charts/report/epoch_log.ts";
import { packDetails } from "../../../lib/charts/report/packing.ts";
import { reportHtml } from "../../../lib/charts/report/page.ts";
import { pageScript } from "../../../lib/charts/report/script.ts";
import { trackGeoJson, trackKml } from "../../../lib/charts/report/track_files.ts";
import { table } from "../../../lib/charts/table.ts";
import { toEcef } from "../../../lib/earth/wgs84.ts";
import { norm, RADIANS_PER_DEGREE, subtract } from "../../../lib/numeric/vector3.ts";
import { EPOCH_STATUSES } from "../../../lib/recording/epoch.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "../../assert.ts";
import { inTempFolder } from "../../temp_folder.ts";
import { dataOf } from "../made_up_recording.ts";

function logOf(count: number, at: (index: number) => Partial<ReportEpoch> | undefined): EpochLog {
  const log = new EpochLog();
  for (let i = 0; i < count; i++) log.add({ timeS: i, status: "ok", reason: "", values: { v: 1 }, ...at(i) });
  return log;
}

const V = new Set(["v"]);
const LINE = { kind: "lines", title: "V", yLabel: "v", lines: [{ key: "v", label: "v" }] } as const;
const CONTENT: ReportContent = {
  ...{ title: "T", opening: [], timeLabel: "epoch", fileStem: "t" },
  sections: [{ title: "S", parts: [LINE, { kind: "statuses", title: "Status" }, { kind: "track", title: "Track" }] }],
};

Deno.test("however often rows are merged, each keeps every status, warning, state and extreme of its epochs", () => {
  const epoch = fc.record({
    status: fc.constantFrom(...EPOCH_STATUSES),
    warning: fc.constantFrom(undefined, undefined, "beyond"),
    value: fc.option(fc.integer({ min: -999, max: 999 })),
    state: fc.nat(2),
  });
  const property = fc.property(
    fc.array(epoch, { minLength: 1, maxLength: 70, size: "max" }),
    fc.nat(4),
    (all, merges) => {
      const log = logOf(all.length, (i) => {
        const lanes = [0, 1, 2].map((state) => state === all[i].state ? ["a"] : []);
        return { ...all[i], values: { v: all[i].value }, lanes, details: () => ({ model: i }) };
      });
      for (let k = 0; k < merges; k++) log.halveRows();
      const rows = log.rows(V), [series] = rows.series;
      assertEquals(rows.timeS.length, Math.ceil(all.length / 2 ** merges));
      rows.fromS.forEach((from, row) => {
        const own = all.slice(from, rows.toS[row] + 1), values = own.flatMap(({ value }) => value ?? []);
        const drawn = rows.statusLanes.filter(({ states }) => states[row] !== " ").map(({ label }) => label);
        assertEquals(
          drawn.sort(),
          [...new Set(own.flatMap(({ status, warning }) => [status, warning ?? status]))].sort(),
        );
        assertEquals(+rows.lanes[0].states[row], Math.max(...own.map(({ state }) => state)));
        assertEquals(rows.gravity[row] > 0, own.some(({ status, warning }) => status !== "ok" || warning));
        if (values.length === 0) return;
        assertEquals([series.low[row], (series.high ?? series.low)[row]], [Math.min(...values), Math.max(...values)]);
      });
      log.halveDetails();
      for (const { row, details } of log.detailed()) assertEquals(details().model, rows.timeS[row]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("one bad epoch among 100,000 is drawn, can be picked, and the page says what was thinned", () => {
  let worked = 0;
  const log = logOf(100_000, (i) => ({
    ...i === 54_321 && { status: "adapted", values: { v: 9 } },
    details: () => ({ model: worked++ }),
  }));
  const page = reportHtml(log, CONTENT), { rows, detailed } = dataOf(page), row = rows.timeS.indexOf(54_321);
  assertEquals([rows.status[row], detailed.includes(row), worked], ["adapted", true, detailed.length]);
  assertStringIncludes(page, `merge every ${rows.stride} of the 100000 epochs`);

  const view = { rows, timeLabel: "", spanS: wholeSpan(rows), width: 340 }, x = timeAxis(view);
  const [[[from, to]]] = stretchesOf(rows.statusLanes[1], rows, [0, rows.timeS.length], x);
  assert(Math.abs(from - x.at(54_321)) < 0.1 && to - from >= 1.5);
  const steps = /d="([^"]*)" stroke="#0072b2"/.exec(drawLines(LINE, view).markup)![1];
  const points = Array.from(steps.matchAll(/([\d.]+),([\d.]+)/g), ([, x, y]) => [+x, +y]);
  const [peak, ...others] = points.filter(([, y]) => y < points[0][1] - 100);
  assert(Math.abs(peak[0] - x.at(54_321)) < 1 && others.length === 0);
});

Deno.test("details fit their budget, and a model comes back with every digit", () => {
  const model = { description: "<4>,0,0,0,0", R: [[Math.PI, 0, 0, 0, 0, 0, 0.5], [0, 0, 0, 0, 0, 0, 1e-300]] };
  const { lines } = packDetails(logOf(1000, () => ({ details: () => ({ model }) })), 20_000);
  assert(lines.join("").length <= 20_000 && lines.join("").length > 10_000);
  assertEquals(unpackDetails(lines[0]).model, model);
});

Deno.test("labels without end are cut off, and the page says so", () => {
  const page = reportHtml(logOf(400, (i) => ({ lanes: [[`mark ${i}`]] })), CONTENT);
  assertEquals(dataOf(page).rows.lanes.slice(9, 11).map(({ label }) => label), ["mark 9", "mark 10"]);
  assertStringIncludes(page, "Only the first 250");
});

Deno.test("text stays text in every place that takes it", () => {
  const text = '</script><!--<b id="x">$& $1 &amp;', states = [{ label: text, color: "red" }];
  const place = { latitudeDeg: 1, longitudeDeg: 2, heightM: 3 };
  const details = () => ({ facts: [[text, text] as const] });
  const log = logOf(2, () => ({ reason: text, warning: text, values: { [text]: 1 }, lanes: [[text]], place, details }));
  const page = reportHtml(log, {
    ...{ title: text, opening: [text], warnings: [text], timeLabel: text, fileStem: text },
    sections: [{
      title: text,
      parts: [
        { kind: "lines", title: text, caption: text, yLabel: text, lines: [{ key: text, label: text }] },
        { kind: "lanes", title: text, states },
        ...(["statuses", "track"] as const).map((kind) => ({ kind, title: text })),
        { kind: "table", table: table([{ [text]: text }], { title: text }), timesS: [0] },
        { kind: "text", text },
        { kind: "list", items: [text] },
      ],
    }],
  });
  const { document } = parseHTML(page);
  assertEquals([document.querySelectorAll("b").length, document.querySelectorAll("script").length], [0, 3]);
  for (const where of ["h1", "h2", "h3", "figcaption", "td button", ".warnings li", ".keys li"]) {
    assertEquals(document.querySelector(where)!.textContent, text);
  }
  assertEquals(dataOf(page).rows.reason, [text, text]);
  assert(!/<b |<!--|<\/script/.test(trackKml(dataOf(page))));
});

Deno.test("the script uses no name that it does not declare", () =>
  inTempFolder(async (folder) => {
    await Deno.writeTextFile(join(folder, "page.js"), pageScript());
    const args = ["lint", "--no-config", "--json", "--rules-tags=", "--rules-include=no-undef,no-redeclare", "page.js"];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd: folder }).output();
    const { diagnostics, errors } = JSON.parse(new TextDecoder().decode(stdout));
    const names = new Set(diagnostics.map(({ message }: { message: string }) => message.split(" ")[0]));
    assertEquals([errors, [...names].sort()], [[], ["Image", "document", "matchMedia"]]);
  }));

Deno.test("axes tick at round numbers inside their span, at any scale", () => {
  const texts = ({ ticks }: ReturnType<typeof logAxis>) => ticks.map(({ text }) => text).join(" ");
  assertEquals(texts(linearAxis([-0.31, 0.31], [0, 300], 30)), "−0.3 −0.2 −0.1 0 0.1 0.2 0.3");
  assertEquals(texts(linearAxis([1.7e9, 1.7e9 + 2], [0, 300], 100)), "1.7e9 1700000001 1700000002");
  assertEquals(texts(logAxis([0.03, 20_000], [300, 0])), "0.01 0.1 1 10 100 1000 1e4");
});

Deno.test("the track's scale is the ellipsoid's within 0.7 %, in the Arctic and across the date line too", () => {
  for (const [latitudeDeg, longitudeDeg] of [[0, 10], [-34, -70], [82, 179.999]]) {
    const places = [[0, 0], [0.001, 0.004]].map(([north, east]) => {
      return { latitudeDeg: latitudeDeg + north, longitudeDeg: (longitudeDeg + east + 540) % 360 - 180, heightM: 0 };
    });
    const track = trackOf(logOf(2, (i) => ({ place: places[i] })).rows(V)), view = wholeTrack(track, 700, 400);
    const [[x0, y0], [x1, y1]] = track.points.map((point) => onScreen(point!, view));
    const [a, b] = places.map(({ latitudeDeg, longitudeDeg }) =>
      toEcef({
        latitudeRad: latitudeDeg * RADIANS_PER_DEGREE,
        longitudeRad: longitudeDeg * RADIANS_PER_DEGREE,
        heightM: 0,
      })
    );
    assert(x1 > x0 && y1 < y0);
    assertAlmostEquals(Math.hypot(x1 - x0, y1 - y0) * metresPerPixel(view) / norm(subtract(a, b)), 1, 0.007);
  }
});

Deno.test("the exported line breaks where positions are missing and at the date line", () => {
  const longitudes = [178, 179, -179, -178, null, -176, -175];
  const log = logOf(
    7,
    (i) => ({ place: longitudes[i] ? { longitudeDeg: longitudes[i], latitudeDeg: 5, heightM: 9 } : null }),
  );
  const [line, ...points] = JSON.parse(trackGeoJson(dataOf(reportHtml(log, CONTENT)))).features;
  assertEquals(
    line.geometry.coordinates,
    [[178, 179], [-179, -178], [-176, -175]].map((piece) => piece.map((x) => [x, 5, 9])),
  );
  assertEquals(points.map(({ properties }: { properties: { time_s: number } }) => properties.time_s), [
    0,
    1,
    2,
    3,
    5,
    6,
  ]);
});
