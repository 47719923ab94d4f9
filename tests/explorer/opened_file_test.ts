import { chart } from "../../lib/charts/chart.ts";
import { CARDS } from "../../lib/explorer/cards.ts";
import { sliderReach } from "../../lib/explorer/elements.ts";
import { numberTables } from "../../lib/explorer/numbers.ts";
import { checkOpenable, openFile } from "../../lib/explorer/opened_file.ts";
import { readOutModel } from "../../lib/explorer/readout.ts";
import { verdictOn } from "../../lib/explorer/verdict.ts";
import { changed, fileView, scenarioOf, type View, withFault } from "../../lib/explorer/view.ts";
import { InputError, simulateEpoch, wTest } from "../../lib/mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { select } from "../charts/svg_document.ts";
import { awkwardModel, repeated, shortScenario } from "./support.ts";

const base = shortScenario();
const open = (contents: unknown, name = "mine.json") =>
  openFile(name, new TextEncoder().encode(typeof contents === "string" ? contents : JSON.stringify(contents)));
const viewOf = async (contents: unknown) => fileView(base, await open(contents));

Deno.test("a saved scenario opens with its sliders set, and a part of one builds on the paper's", async () => {
  const saved = scenarioOf(base, withFault(fileView(base), "SV2", -12));
  assertEquals((await viewOf(saved)).faults, new Map([["SV2", -12]]));
  assertEquals((await open(saved)).scenario, saved);
  assertEquals((await viewOf('\ufeff{ "seed": 7, // a comment\r\n}')).seed, 7);
});

Deno.test("a guess at a file's encoding is reported", async () => {
  const bytes = Uint8Array.from('{ "description": "caf\xe9" }', (character) => character.charCodeAt(0));
  const { scenario, warnings } = await openFile("old.json", bytes);
  assertEquals([scenario!.description, warnings!.length], ["café", 1]);
});

Deno.test("an epoch opens under the names and forms that analyze accepts", async () => {
  const { model } = await open({ H: [[1], [1], [1]], R: 4, P_prior: 9, z: [1, NaN, 3], x_prior: 0 });
  assertEquals(readOutModel(fileView(base, { name: "", model })).fit.labels, ["z1", "z3", "x1"]);
});

Deno.test("a fault on a repeated measurement has the test that the mean gives", async () => {
  // Among n equal measurements, a fault b has w = b √(1 − 1/n) / σ and moves the mean by b / n.
  const view = withFault(await viewOf(repeated([5, 5, 5, 5], 0.002)), "l2", 0.04), readout = readOutModel(view);
  assertAlmostEquals(wTest(readout.fit, "l2").w!, 20 * Math.sqrt(0.75), 1e-6);
  const { headline, sentences } = verdictOn(readout);
  assertEquals(headline, "l2 identified");
  assertStringIncludes(sentences.join(" "), "+0.04 on l2");
  assertStringIncludes(sentences.join(" "), "It shifts by 0.01, or by 0 with l2 excluded");
  assertEquals(sliderReach(view, "l2", wTest(readout.fit, "l2").mdb), 0.05);
  assertStringIncludes(numberTables(readout), "0.00954");
});

Deno.test("an alarm in the file's own data is called neither false nor wrong, and its noise can be removed", async () => {
  const view = await viewOf(repeated([5, 5, 25, 5, 5, 5], 1)), faulty = withFault(view, "l1", -20);
  const headline = (view: View) => verdictOn(readOutModel(view)).headline;
  assertEquals(headline(view), "The file's own data raise an alarm: l3 blamed");
  assertEquals(headline(faulty), "The file's own data raise an alarm; with your faults, l1 and l3 blamed");
  assertEquals(headline(changed(view, { isNoiseFree: true })), "No alarm");
  assertEquals(headline(changed(faulty, { isNoiseFree: true })), "l1 identified");
});

Deno.test("models of any shape and with any labels give a verdict, charts and tables", async () => {
  const free = { A: [[1, -1], [1, -1], [-1, 1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [1, 1.2, -0.9] };
  const known = { H: [[1, 0]], R: [[1]], Pbar: [[0, 0], [0, 4]], z: [1], xbar: [0, 0] };
  for (const model of [awkwardModel(40), repeated([1], 1), free, known, simulateEpoch(base)]) {
    const start = await viewOf(model), [label] = readOutModel(start).shown;
    const readout = readOutModel(changed(withFault(start, label, 90), { group: "testable", arrows: "pairs" }));
    const { headline, sentences } = verdictOn(readout);
    assertStringIncludes(headline, label);
    const pages = Object.values(CARDS).map((card) => chart({ ...card(readout), width: 340 }).svg);
    for (const page of [...pages, numberTables(readout)]) assertEquals(select(page, "img").length, 0);
    assert(!/NaN|undefined|Infinity/.test([...pages, numberTables(readout), ...sentences].join()), headline);
  }
});

Deno.test("a file that cannot be opened is refused with its name, the cause and the cure", async () => {
  const good = repeated([1, 2], 1);
  const cases = [
    ["", "the file is empty"],
    ['{ "A": [[1], [1]], "l": [1,', "cut off"],
    ["7", "a single value"],
    [[good, good], "navfault analyze FILE --out DIR"],
    [{ ...good, l: [1, 2, 3] }, "A"],
    [{ ...good, D: [[1, 2], [2, 1]] }, "D"],
    [{ ...good, labels: ["a", "a"] }, "twice"],
    [{ sead: 2 }, "read as a scenario"],
    [repeated(Array(121).fill(0), 1), "121 measurements and states"],
  ];
  for (const [contents, words] of cases) {
    await assertRejects(() => open(contents), InputError, words as string);
    await assertRejects(() => open(contents), InputError, "mine.json: ");
  }
  await assertRejects(() => open("MATLAB 7.3 MAT-file", "log.MAT"), InputError, "save it again");
  assertThrows(() => checkOpenable("0759.05o", 10), InputError, "navfault process");
  assertThrows(() => checkOpenable("day.json", 1e9), InputError, "8 MB");
});
