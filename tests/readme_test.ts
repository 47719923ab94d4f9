// The README and the manual against the product.
import config from "../deno.json" with { type: "json" };
import { chart } from "../lib/charts/mod.ts";
import { PACKAGE_ROOT } from "../lib/io/host/package.ts";
import { paperScenario, simulateEpoch } from "../lib/mod.ts";
import { claimsLedger, paperFigure, paperFindings, runExperiment } from "../lib/paper/mod.ts";
import { frontPicture } from "../lib/publish/site/front_picture.ts";
import { manualParts } from "../lib/publish/site/manual.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { run } from "./cli/run_cli.ts";

const read = (path: string) => Deno.readTextFileSync(new URL(`../${path}`, import.meta.url)).replaceAll("\r\n", "\n");

const experiment = runExperiment(paperScenario());

Deno.test("the drawings in the manual are what the library draws", () => {
  const front = chart(frontPicture(simulateEpoch(paperScenario())));
  assert(
    read("docs/pictures/w_test.svg") === front.svg,
    "copy build/charts/index/chart-1.svg to docs/pictures/w_test.svg",
  );
  assert(
    read("docs/pictures/figure-07.svg") === paperFigure(experiment, 7).svg,
    "copy build/figures/figure-07.svg to docs/pictures/",
  );
});

Deno.test("the README's findings on the paper are those of the front page", () => {
  const [agreement, separation] = paperFindings(experiment, claimsLedger(experiment, { draws: 1 }));
  const readme = read("README.md").replace(/\s+/g, " ");
  const figures = [
    ...agreement.markdown.match(/\d+\s(statements|free parameters)/g)!,
    ...separation.markdown.match(/(right in|wrong in|in|from about)\s\d+\s[%m]/g)!,
  ];
  assertEquals(figures.length, 8);
  for (const figure of figures) assertStringIncludes(readme, figure.replace(/\s/g, " "));
});

Deno.test("the README's example prints what it says", async () => {
  const [, code, printed] = read("README.md").match(/```ts\n([^`]*\/\/ (.*))\n```/)!;
  const { stdout, stderr } = await run(Deno.execPath(), ["eval", "--quiet", code], { cwd: PACKAGE_ROOT });
  assertEquals(stdout.trim(), printed, stderr || stdout);
});

Deno.test("the README lists every page of the manual", () => {
  const files = Array.from(Deno.readDirSync(new URL("../docs", import.meta.url)), ({ name }) => `docs/${name}`);
  assertEquals([...manualParts(read("README.md")).keys()].sort(), files.filter((path) => path.endsWith(".md")).sort());
});

Deno.test("the API page names everything that the entry points export", async () => {
  const named = new Set(read("docs/api.md").match(/(?<=`)\w+/g));
  for (const path of Object.values(config.exports)) {
    const exported = Object.keys(await import(new URL(`../${path}`, import.meta.url).href));
    assertEquals(exported.filter((name) => !named.has(name)), []);
  }
});
