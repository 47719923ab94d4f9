import { join } from "node:path";
import {
  displayProblems,
  fragileOutputs,
  SIZE_LIMIT_BYTES,
  staleOutputs,
} from "../../../lib/publish/notebook/checks.ts";
import { type Cell, serializeNotebook } from "../../../lib/publish/notebook/format.ts";
import { typeErrors } from "../../../lib/publish/notebook/types.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";
import { inTempFolder } from "../../temp_folder.ts";
import { code, markdown, notebook, showing } from "../scratch.ts";

const saying = (text: string) => notebook(showing({ "text/plain": text }));

Deno.test("round-off does not make an output stale", () => {
  for (
    const [stored, fresh] of [
      ["T = 0.30000000000000004", "T = 0.3"],
      ["T = 34.125 m", "T = 34.126 m"],
      ["M12.35,80.1", "M12.35,80.09"],
      ["differ by 3.1e-15", "differ by 8.9e-16"],
      ["-0.000", "0.000"],
    ]
  ) assertEquals(staleOutputs(saying(stored), saying(fresh)), [], stored);
});

Deno.test("any other change makes an output stale", () => {
  for (
    const [stored, fresh] of [
      ["T = 34.125", "T = 34.127"],
      ["T = 1.5", "T = 1.6"],
      ["1000 draws", "1001 draws"],
      ["p = 1e-30", "p = 1e-20"],
      ["w = 2.345", "w = -2.345"],
      ["SV1 identified", "SV2 identified"],
      ["holds", "fails"],
      ["a 1", "a 1 2"],
      ["a 1 2", "a 1"],
    ]
  ) assertEquals(staleOutputs(saying(stored), saying(fresh)).length, 1, stored);
  assertEquals(staleOutputs(notebook(code("1")), saying("1")).length, 1);
  assertEquals(staleOutputs(saying("1"), notebook(code("1"))).length, 1);
  assertEquals(staleOutputs(saying("1"), notebook(showing({ "text/markdown": "1" }))).length, 1);
});

Deno.test("a stale output is quoted where it differs", () => {
  const [problem] = staleOutputs(saying(`${"x".repeat(500)} holds`), saying(`${"x".repeat(500)} fails`));
  assert(/^cell 1: .*holds" is now .*fails"$/.test(problem), problem);
});

Deno.test("a notebook of 500 KB is too large, counted in bytes", () => {
  const room = SIZE_LIMIT_BYTES - serializeNotebook(saying("")).length;
  assertEquals(displayProblems(saying("x".repeat(room - 1))), []);
  assertStringIncludes(displayProblems(saying("x".repeat(room)))[0], "under 500 KB");
  assertEquals(displayProblems(saying("σ".repeat(room - 1))).length, 1);
});

Deno.test("outputs that GitHub hides are found", () => {
  const problems = (data: Record<string, string>) => displayProblems(notebook(showing(data))).length;
  assertEquals(problems({ "image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg"><style/></svg>' }), 0);
  assertEquals(problems({ "text/html": "<table><tr><td>1</td></tr></table>" }), 0);
  assertEquals(problems({ "text/html": "<figure><svg></svg></figure>" }), 1);
  assertEquals(problems({ "text/html": "<script>draw()</script>" }), 1);
  assertEquals(problems({ "image/svg+xml": "<svg></svg>" }), 1);
  assertEquals(problems({ "application/vnd.vegalite.v5+json": "{}" }), 1);
  assertEquals(problems({ "text/plain": "Promise { undefined }" }), 1);
});

Deno.test("every form of output that Jupyter can lose or leave blank is found", () => {
  const text = { "text/plain": "a" }, shown = showing(text);
  const cases: [Cell, string][] = [
    [{ ...shown, outputs: [{ output_type: "execute_result", data: text, metadata: {} }] }, "ends on"],
    [{ ...shown, outputs: [{ output_type: "stream", name: "stdout", text: "a" }] }, "printed text"],
    [{ ...shown, source: "for (const a of b) {\n  show(a);\n}" }, "`show(…)` sends"],
    [{ ...shown, source: "await Deno.jupyter.display(a);" }, "display(…)` sends"],
    [showing({ "text/html": "<b>a</b>" }), "no text/plain"],
  ];
  for (const [cell, words] of cases) assertStringIncludes(fragileOutputs(notebook(cell))[0], words);
  assertEquals(fragileOutputs(notebook({ ...shown, source: "await show(a);" }, markdown("show(a)"))), []);
});

Deno.test("a type error is found across cells and imports, and placed in its cell", () =>
  inTempFolder(async (folder) => {
    await Deno.writeTextFile(join(folder, "helper.ts"), "export const sigmaM = 1;");
    const job = (last: string) => ({
      path: join(folder, "mine.ipynb"),
      notebook: notebook(markdown("# Mine"), code('import { sigmaM } from "./helper.ts";\nsigmaM'), code(last)),
    });
    const report = await typeErrors([job("[Deno.jupyter.md`${sigmaM.toFixed()}`]"), job("1;\nsigmaM.toUpperCase()")]);
    assertEquals(report.match(/^TS\d+/gm), ["TS2339"]);
    assertStringIncludes(report, "toUpperCase");
    assertStringIncludes(report, "mine.ipynb, cell 3, line 2");
  }));
