// The README and the API page against the product.
import config from "../deno.json" with { type: "json" };
import { paperScenario } from "../lib/mod.ts";
import { claimsLedger, paperFigure, runExperiment } from "../lib/paper/mod.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { run } from "./cli/run_cli.ts";
import { PACKAGE_ROOT } from "../lib/io/host/package.ts";

const read = (path: string) => Deno.readTextFileSync(new URL(`../${path}`, import.meta.url));

Deno.test("the README's figure and headline are what the library computes", () => {
  const experiment = runExperiment(paperScenario());
  assert(read("docs/figure-07.svg") === paperFigure(experiment, 7).svg, "copy build/figures/figure-07.svg to docs/");
  const { share } = claimsLedger(experiment).find(({ id }) => id === "pairs-inseparable")!;
  assertStringIncludes(read("README.md"), `[${Math.round(100 * share!)} % of draws]`);
});

Deno.test("the README's example prints what it says", async () => {
  const [, code, printed] = read("README.md").match(/```ts\n([^`]*\/\/ (.*))\n```/)!;
  const { stdout, stderr } = await run(Deno.execPath(), ["eval", "--quiet", code], { cwd: PACKAGE_ROOT });
  assertEquals(stdout.trim(), printed, stderr || stdout);
});

Deno.test("the README lists every page of the manual", () => {
  for (const { name } of Deno.readDirSync(new URL("../docs", import.meta.url))) {
    assertStringIncludes(read("README.md"), `(docs/${name})`);
  }
});

Deno.test("the API page names everything that the entry points export", async () => {
  const named = new Set(read("docs/api.md").match(/(?<=`)\w+/g));
  for (const path of Object.values(config.exports)) {
    const exported = Object.keys(await import(new URL(`../${path}`, import.meta.url).href));
    assertEquals(exported.filter((name) => !named.has(name)), []);
  }
});
