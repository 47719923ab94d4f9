import { COLORS } from "../../lib/charts/theme.ts";
import { adjust, InputError, paperScenario, type ScenarioOverrides, setTests, withFaults } from "../../lib/mod.ts";
import { paperArtifacts } from "../../lib/paper/artifacts.ts";
import { barFigure, correlationTable, paperFigure, paperTable, runExperiment } from "../../lib/paper/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { select, texts } from "../charts/svg_document.ts";

const experiment = runExperiment(paperScenario());

function csvRows(number: number): Record<string, string>[] {
  const [header, ...lines] = paperTable(experiment, number).csv.trim().split("\n")
    .map((line) => line.split(/,(?![^(]*\))/).map((cell) => cell.replaceAll('"', "")));
  return lines.map((cells) => Object.fromEntries(header.map((key, j) => [key, cells[j]])));
}

Deno.test("Figure 7 prints every pair's test, for the fault size that it is given", () => {
  const shown = texts(paperFigure(runExperiment(experiment.scenario, { faultM: 12 }), 7).svg);
  assert(shown.includes("(b) −12 m on SV1 and SV2") && shown.includes("threshold 13.82"));
  for (const sizeM of [0, 12, -12]) {
    const fit = adjust(withFaults(experiment.epoch, { SV1: sizeM, SV2: sizeM }));
    const tests = setTests(fit, 2, { among: experiment.satellites });
    assertEquals(tests.filter(({ statistic }) => shown.includes(statistic!.toFixed(1))).length, 10);
  }
});

Deno.test("in Figure 9 a test keeps one colour through all panels, and the faulty one has the fault's", () => {
  const labels = select(paperFigure(experiment, 9).svg, "text");
  const colors = ["SV1", "SV2", "SV3", "SV4"].map((name) => {
    const own = labels.filter(({ textContent }) => textContent.split(":")[0] === name);
    assertEquals(own.length, 5);
    return [...new Set(own.map((label) => label.getAttribute("fill") ?? label.parentElement!.getAttribute("fill")))];
  });
  assertEquals(colors[0], [COLORS.fault]);
  assertEquals(colors.flat().length, 4);
  assertEquals(new Set(colors.flat()).size, 4);
});

Deno.test("Figures 11 and 12 say what cannot be tested", () => {
  assert(texts(paperFigure(experiment, 11).svg).includes("Untestable, so no arrow: Xv"));
  assertStringIncludes(paperFigure(experiment, 12).caption, "(X,Xv), (Y,Xv) and (Z,Xv) have one degree of freedom");
});

Deno.test("Tables 3 and 4 keep the three cases, and match the published angles wherever a test exists", () => {
  const rows = [...csvRows(3), ...csvRows(4)];
  assertEquals(rows.map((row) => row.case).join(""), "111112222233333".repeat(2));
  for (const { second, publishedAngleDeg, computedCorrelation, correlationWithRangeRates } of rows) {
    if (second.includes("v")) assert(computedCorrelation === "" && Number(correlationWithRangeRates) > 0);
    else assertAlmostEquals(Number(computedCorrelation), Math.cos(Number(publishedAngleDeg) * Math.PI / 180), 0.002);
  }
  assertStringIncludes(paperTable(experiment, 4).html, "untestable");
});

Deno.test("a figure of one's own shows the tests that it is given, with their own threshold", () => {
  const { svg, title } = barFigure(experiment, {
    cases: [{ SV3: -30 }],
    tests: (fit) => setTests(fit, 1, { among: ["SV3", "clock"], risk: { alpha: 0.05 } }),
  });
  const [{ statistic }] = setTests(adjust(withFaults(experiment.epoch, { SV3: -30 })), 1, { among: ["SV3"] });
  assertEquals(title, "A single fault of −30 m in a pseudorange");
  assertEquals([statistic!.toFixed(1), "clock", "threshold 3.84"].filter((text) => !texts(svg).includes(text)), []);
});

Deno.test("a table of other tests than the paper's shows no published value for them", () => {
  const [, first] = correlationTable(experiment, { pair: ["SV4", "SV5"], others: [["SV3", "Z"]] }).csv.split("\n");
  assert(first.startsWith("1,SV4,SV3,,0."), first);
});

Deno.test("a figure or table that the paper lacks is refused", () => {
  assertThrows(() => paperFigure(experiment, 13), InputError, "Figures 1 to 12");
  assertThrows(() => paperTable(experiment, 0), InputError, "Tables 1 to 4");
});

const eight = Array.from({ length: 8 }, (_, i) => (
  { label: `G${i + 11}`, azimuthDeg: 47 * i, elevationDeg: 15 + 9 * i, sigmaM: 2 + i / 4 }
));
const SCENARIOS: Record<string, ScenarioOverrides> = {
  "four satellites, and a vehicle at rest": { manoeuvres: [], gnss: { satellites: { SV5: null } } },
  "eight satellites with range rates": { gnss: { satellites: eight, rangeRates: true }, risk: { method: "baarda" } },
  "one epoch and a consumer IMU": { durationS: 1, epochS: 1, imu: { grade: "consumer" }, risk: { alpha: 0.05 } },
};

for (const [name, overrides] of Object.entries(SCENARIOS)) {
  Deno.test(`everything is drawn for ${name}`, () => {
    const { figures, tables, claims, findings, epoch } = paperArtifacts(
      paperScenario(overrides, { durationS: 40, epochS: 30 }),
      500,
    );
    assertEquals([figures[11].file, tables[3].file], ["figures/figure-12.svg", "tables/table-4.csv"]);
    assertEquals(adjust(epoch).labels[0], Array.isArray(overrides.gnss?.satellites) ? "G11" : "SV1");
    assertEquals(
      JSON.stringify([figures, tables, claims, findings]).match(/.{0,40}(NaN|undefined|Infinity)/)?.[0],
      undefined,
    );
  });
}
