import { textOf } from "../../../lib/publish/notebook/format.ts";
import { withScenario } from "../../../lib/publish/notebook/parameters.ts";
import { assertEquals } from "../../assert.ts";
import { code, notebook } from "../scratch.ts";

/** The arguments with which a parameters cell calls `paperScenario` once it has been given `file`. */
function argumentsOf(source: string, file: unknown): unknown {
  const [cell] = withScenario(notebook(code(source, "parameters")), file).cells;
  return new Function("paperScenario", `${textOf(cell.source)}\nreturn scenario;`)((...args: unknown[]) => args);
}

Deno.test("a scenario file becomes the base of the parameters cell's scenario, however the call is written", () => {
  const file = { description: 'a "$&" `${x}`', seed: 7 };
  for (
    const [source, overrides] of [
      ["const scenario = paperScenario();", {}],
      ["const scenario = paperScenario({/* such as seed: f(2)) */});", {}],
      ['// Try paperScenario({ seed: 1 }); it\'s easy\nconst scenario = paperScenario({ a: Number("1"), b: ")" });', {
        a: 1,
        b: ")",
      }],
      ["const scenario = paperScenario(\n  { a: 1 }, // one\n);", { a: 1 }],
    ] as const
  ) assertEquals(argumentsOf(source, file), [overrides, file], source);
});

Deno.test("other cells keep the scenarios that they ask for", () => {
  const original = notebook(code("const paper = paperScenario();"));
  assertEquals(withScenario(original, { seed: 7 }), original);
});
