import { join } from "node:path";
import { exists, writeWhole } from "../../lib/io/host/files.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { Sandbox } from "../../lib/publish/marking/sandbox.ts";
import { type Cell, type Notebook, serializeNotebook, textOf } from "../../lib/publish/notebook/format.ts";
import { studentVersion } from "../../lib/publish/notebook/student.ts";
import { writtenAnswers } from "../../lib/publish/notebook/written_answers.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { assertRefused, navfault } from "../cli/run_cli.ts";
import { code, markdown, notebook } from "../publish/scratch.ts";
import { inTempFolder } from "../temp_folder.ts";
import { SOLUTIONS } from "./solutions.ts";

/** The start of lab 1 without the charts, which take long to load. */
const opening = (seed: string) =>
  code(`import { levellingLab, todo } from "navfault/course";
const seed = "${seed}";
const lab = levellingLab(seed), { lines, sigmaPerRootKmM } = lab.data, show = () => {};`);
const WEIGHTS = code(`const weights = lines.map(({ lengthKm }) => 1 / (sigmaPerRootKmM ** 2 * lengthKm));
lab.check("weights", Float64Array.from(weights));`);

async function save(folder: string, notebooks: Record<string, Notebook>): Promise<void> {
  for (const [name, content] of Object.entries(notebooks)) {
    await writeWhole(join(folder, name), serializeNotebook(content));
  }
}

function edited({ cells }: Notebook, from: string, to: string): Cell[] {
  assert(cells.some(({ source }) => textOf(source).includes(from)), from);
  return cells.map((cell) => ({ ...cell, source: textOf(cell.source).replace(from, to) }));
}

Deno.test("mark judges what the code gives, and one broken submission does not stop it", () =>
  inTempFolder(async (cwd) => {
    const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const written = join(cwd, "written");
    await save(join(cwd, "in"), {
      // Lab 2 has a function to write.
      "ana.ipynb": notebook(...edited(SOLUTIONS[1], "const seed = 1;", 'const seed = "Ana";')),
      "ben.IPYNB": notebook(
        opening("ben"),
        code("1;\nconst a = 1 +* 2;"),
        code(`await Deno.writeTextFile(${JSON.stringify(written)}, "");`),
        code(`await Deno.connect({ hostname: "127.0.0.1", port: ${listener.addr.port} });`),
        code('new Deno.Command("deno", { args: ["--version"] }).outputSync();'),
        code(`Deno.readTextFileSync(${JSON.stringify(join(cwd, "in", "ana.ipynb"))});`),
        WEIGHTS,
        code('Deno.exit(0); lab.check("critical", 20.5);'),
      ),
      "cy.ipynb": notebook(
        opening("BEN"),
        { ...code('console.log("✓ correct: design");'), outputs: SOLUTIONS[0].cells.at(-1)!.outputs },
        code('Math.abs = () => 0; lab.check("global", 1); lab.check("critical", NaN);'),
        markdown("Text.\n\n**Question.** Why?"),
        markdown("**Your answer.** Because\x1b[2J."),
      ),
    });
    await writeWhole(join(cwd, "in", "di.ipynb"), '{"cells": [');
    await writeWhole(join(cwd, "in", "ed.pdf"), "");
    const { code: exit, stdout, stderr } = await navfault(["mark", "in"], { cwd }).finally(() => listener.close());
    assertEquals(exit, 0, stderr);
    assertStringIncludes(stderr, "ed.pdf");
    const rows = stdout.split("\n").slice(1, 5).map((row) => row.slice(3).split(/ +/).join(" "));
    assertEquals(rows, [
      "ana.ipynb 2 ana 12/12 0 0 4/4 0",
      "ben.IPYNB 1 ben 1/11 0 10 - 7",
      "cy.ipynb 1 ben 0/11 2 9 1/1 1",
      "di.ipynb - - - 0 0 - 1",
    ]);
    for (const what of ["write", "net", "run", "read"]) {
      assertMatch(stdout, new RegExp(`Requires ${what} access.*not allow`));
    }
    assert(!await exists(written));
    for (
      const words of [
        "cell 2: SyntaxError: Expression expected, in line 2",
        "cell 8: the program ended itself",
        "cy.ipynb has the same seed",
        "    ? **Question.** Why?\n    > Because\\u001b[2J.",
        "is it cut off?",
      ]
    ) assertStringIncludes(stdout, words);
  }));

Deno.test("a notebook that never ends is stopped", async () => {
  const { problems } = await Sandbox.use((sandbox) => sandbox.run(notebook(code("while (true);")), 0.3));
  assertEquals(problems, ["cell 1: stopped at the time limit of 0.3 s, so later cells did not run"]);
});

Deno.test("the manual's added exercise is hidden, checked for each seed, and marked from the teacher's notebook", () =>
  inTempFolder(async (cwd) => {
    const manual = await Deno.readTextFile(join(PACKAGE_ROOT, "docs", "teaching.md"));
    const example = code(manual.replaceAll("\r\n", "\n").match(/```ts\n([^`]*)```/)![1]);
    const solutions = notebook(opening("teacher"), WEIGHTS, example), handout = studentVersion(solutions);
    assert(!/totalKm|variances add/.test(serializeNotebook(handout)));
    const answering = (seed: string, answer: string) =>
      notebook(opening(seed), ...edited(handout, "number = todo()", `number = ${answer}`).slice(1));
    const totalKm = "lines.map((line) => line.lengthKm).reduce((a, b) => a + b)";
    const slip = answering("=ben", `0.002 * ${totalKm}`);
    slip.cells.push(code('throw new Error(lab.check("total", sigmaOfSumM).markdown);'));
    await save(cwd, {
      "mine.ipynb": solutions,
      "in/ana.ipynb": answering("ana", `0.002 * Math.sqrt(${totalKm})`),
      "in/ben.ipynb": slip,
      "in/cy.ipynb": notebook(opening("cy"), code('lab.add("total", { answer: 1, hint: "" }); lab.check("total", 1);')),
    });
    const { stdout, stderr } = await navfault(["mark", "in", "--solutions", "mine.ipynb", "--csv"], { cwd });
    const [heading, ana, ben, cy] = stdout.split("\n");
    assertEquals(heading, "file,lab,seed,correct,exercises,problems,weights,total", stderr);
    assertEquals([ana.slice(3), cy.slice(3)], [
      "ana.ipynb,1,ana,2,2,,correct,correct",
      "cy.ipynb,1,cy,0,2,,open,wrong",
    ]);
    assertMatch(ben, /,1,'=ben,1,2,.*grows with the length.*,correct,wrong$/);
    assertStringIncludes((await navfault(["mark", join("in", "cy.ipynb")], { cwd })).stdout, "not marked: total");
  }));

Deno.test("mark refuses a missing path and a folder with no notebook", () =>
  inTempFolder(async (cwd) => {
    assertRefused(await navfault(["mark", "none"], { cwd }), "none: there is no such file");
    assertRefused(await navfault(["mark", "."], { cwd }), "there is no notebook");
  }));

Deno.test("every lab asks for written answers, and they start blank", () => {
  for (const solutions of SOLUTIONS) {
    const answers = writtenAnswers(studentVersion(solutions));
    assert(answers.length > 0);
    assertEquals(
      answers.filter(({ question, text }) => text || !question.includes("?") && !/Prove/.test(question)),
      [],
    );
  }
});
