import { join } from "node:path";
import { InputError } from "../../lib/mod.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { type Cell, type Notebook, readNotebook, textOf } from "../../lib/publish/notebook/format.ts";
import { studentVersion } from "../../lib/publish/notebook/student.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "../assert.ts";
import { assertRefused, navfault } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { COURSE, NAMES, SOLUTIONS } from "./solutions.ts";

const sources = ({ cells }: Notebook): string[] => cells.map(({ source }) => textOf(source));
const cell = (cell_type: Cell["cell_type"], source: string, ...tags: string[]): Cell => ({
  cell_type,
  metadata: { tags },
  source,
});
const SOLVED = cell("code", "// BEGIN SOLUTION\nconst secret = 6;\nconst x: number = secret * 7;\n// END SOLUTION\nx");

Deno.test("the students' notebooks are up to date; `deno task course` makes them", async () => {
  assertEquals((await findNotebooks(COURSE)).filter((name) => !name.includes("/")), NAMES);
  for (const [i, name] of NAMES.entries()) {
    assertEquals(sources(await readNotebook(join(COURSE, name))), sources(studentVersion(SOLUTIONS[i])), name);
  }
});

Deno.test("they say what a lab needs to, and hold no line of a solution and no result of one", async () => {
  for (const [i, name] of NAMES.entries()) {
    const student = await readNotebook(join(COURSE, name)), text = sources(student).join("\n");
    for (const heading of ["Objectives", "Prerequisites", "Duration"]) assertStringIncludes(text, `**${heading}.**`);
    const hidden = SOLUTIONS[i].cells.flatMap(({ source, metadata }) =>
      metadata.tags?.some((tag) => tag === "solution" || tag === "answer")
        ? textOf(source)
        : textOf(source).match(/BEGIN SOLUTION[^]*END SOLUTION/) ?? []
    );
    const lines = hidden.join("\n").split("\n").map((line) => line.trim()).filter((line) => line.length > 20);
    assert(lines.length > 20);
    assertEquals(lines.filter((line) => text.includes(line)), []);
    for (const { source, outputs } of student.cells) {
      if (/lab\.(check|after)\(/.test(textOf(source))) {
        assertMatch(JSON.stringify(outputs), /not answered yet|again once/);
      }
    }
  }
});

Deno.test("a solution gives way to its typed names, and a function's to a result", () => {
  const inFunction = "function f(): number {\r\n  // BEGIN SOLUTION\r\n  return 1;\r\n  // END SOLUTION\r\n}";
  const cells = [
    SOLVED,
    cell("code", inFunction),
    cell("markdown", "42", "solution"),
    cell("markdown", "[a](../../b.md)"),
  ];
  assertEquals(sources(studentVersion({ cells })), [
    "const x: number = todo();\nx",
    "function f(): number {\n  return todo();\n}",
    "[a](../b.md)",
  ]);
});

Deno.test("markers that would let a solution through are refused", () => {
  const cases: [Cell[], string][] = [
    [[cell("code", "const x = 42;")], "nothing is marked"],
    [[SOLVED, cell("code", "// BEGIN SOLUTION\n42")], "cell 2: a solution needs"],
    [[cell("code", "42; // BEGIN_SOLUTION\n// END SOLUTION")], "each on a line of its own"],
    [[cell("code", `// BEGIN SOLUTION\n${SOLVED.source}`)], "not closed"],
    [[cell("code", "// BEGIN HIDDEN\n42")], "so does HIDDEN"],
    [[cell("code", `// BEGIN HIDDEN\n${SOLVED.source}\n// END HIDDEN`)], "not closed"],
    [[cell("markdown", "BEGIN SOLUTION 42 END SOLUTION")], 'the tag "solution"'],
  ];
  for (const [cells, words] of cases) assertThrows(() => studentVersion({ cells }), InputError, words);
});

Deno.test("handout writes a notebook that ran, and never over the solutions", () =>
  inTempFolder(async (cwd) => {
    const save = (...cells: Cell[]) => Deno.writeTextFile(join(cwd, "lab.ipynb"), JSON.stringify({ cells }));
    const start = cell("code", 'const todo = () => "blank";');
    await save(start, { ...SOLVED, outputs: [{ output_type: "stream", name: "stdout", text: "42" }] });
    assertRefused(await navfault(["handout", "lab.ipynb", "--out", "."], { cwd }), "would be overwritten");
    assertEquals((await navfault(["handout", "lab.ipynb", "--out", "class"], { cwd })).code, 0);
    const written = await Deno.readTextFile(join(cwd, "class", "lab.ipynb"));
    assert(written.includes('\\"blank\\""') && !/42|secret/.test(written), written);

    await save(start, SOLVED, cell("code", "secret"));
    const { code, stderr } = await navfault(["handout", "lab.ipynb", "--out", "class"], { cwd });
    assertEquals(code, 1);
    assertStringIncludes(stderr, "lab.ipynb without its solutions, cell 3");
    assertEquals(await Deno.readTextFile(join(cwd, "class", "lab.ipynb")), written);
  }));

Deno.test("key prints a student's answers, or a class's as CSV", async () => {
  assertMatch((await navfault(["key", "1", "--lab", "4"])).stdout, /stepSize +35 ± 2.5 m/);
  const { stdout } = await navfault(["key", "1", "=ann", "--lab", "1", "--csv"]);
  assertStringIncludes(stdout, "\n1,1,suspect,L2,,\n");
  assertStringIncludes(stdout, "\n'=ann,1,suspect,");
  assertRefused(await navfault(["key", "1", " "]), "student id");
});
