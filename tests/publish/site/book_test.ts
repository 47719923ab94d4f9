import { join } from "node:path";
import { exists } from "../../../lib/io/host/files.ts";
import { findNotebooks, isSolution } from "../../../lib/publish/notebook/find.ts";
import { type Cell, readNotebook } from "../../../lib/publish/notebook/format.ts";
import { PACKAGE_ROOT, VERSION } from "../../../lib/io/host/package.ts";
import { NARROW_SVG } from "../../../lib/charts/compose.ts";
import { paperScenario, simulateEpoch } from "../../../lib/mod.ts";
import { reproduce } from "../../../lib/publish/reproduce.ts";
import { composeSite } from "../../../lib/publish/site/book.ts";
import { chapterPage } from "../../../lib/publish/site/chapter.ts";
import type { SiteFiles } from "../../../lib/publish/site/page.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";
import { code, markdown, notebook, showing } from "../scratch.ts";
import { assertWholeSite, siteProblems, textIn } from "../site_checks.ts";

Deno.test("the book of the committed notebooks is whole, and every link in it leads somewhere", async () => {
  const folder = join(PACKAGE_ROOT, "notebooks");
  const names = (await findNotebooks(folder)).filter((name) => !isSolution(name));
  const chapters = () =>
    Promise.all(names.map(async (name) => ({ name, notebook: await readNotebook(join(folder, name)) })));
  const { files, unpublished } = await reproduce({ chapters });
  await assertWholeSite(files);
  for (const { page, source } of unpublished) {
    assert(await exists(join(PACKAGE_ROOT, source)), `${page} links to ${source}`);
  }
  assertStringIncludes(textIn(files, "explorer.html"), 'href="index.html"');
  const front = textIn(files, "index.html");
  for (const words of ["free parameters", "not independent evidence"]) assertStringIncludes(front, words);
  for (let number = 1; number <= 12; number++) assertStringIncludes(front, `.html#figure-${number}"`);
  for (let number = 1; number <= 4; number++) assertStringIncludes(front, `.html#table-${number}"`);
});

const epoch = simulateEpoch(paperScenario({ imu: { rateHz: 10 } }));

async function siteOf(cells: Cell[], scenarioName?: string): Promise<SiteFiles> {
  const { files } = await composeSite({
    chapters: [
      { name: "01_first.ipynb", notebook: notebook(markdown("# First\n\nIt opens.\n\n## Why $w$?")) },
      { name: "course/lab 2.ipynb", notebook: notebook(markdown("# Lab"), ...cells) },
    ],
    results: {
      findings: [],
      epoch,
      figures: [],
      tables: [],
    },
    imprint: { scenarioName, seed: 4242 },
  });
  return files;
}

/** The site's files with one chapter, whose links are not yet mended. */
function chapterOf(...cells: Cell[]): { files: SiteFiles; page: string } {
  const files: SiteFiles = new Map();
  return {
    files,
    page: chapterPage({ name: "course/lab 2.ipynb", notebook: notebook(...cells) }, files).body.innerHTML,
  };
}

Deno.test("links written for the repository lead within the site, or become text", async () => {
  const site = await siteOf([markdown(
    "[a](../01_first.ipynb#Why-w?) [b](../../docs/install.md) [c](../../lib/mod.ts) [d](https://example.org/) " +
      "![remote picture](https://example.org/a.png)",
  )]);
  const page = textIn(site, "course/lab 2.html");
  for (
    const link of ['"../01_first.html#why-w">a<', '"../docs/install.html">b<', "<a>c<", '"https://example.org/">d<']
  ) {
    assertStringIncludes(page, link);
  }
  assert(page.includes("remote picture") && !page.includes("a.png"));
});

Deno.test("mathematics is typeset, and code is highlighted and stays text", () => {
  const { page } = chapterOf(markdown("$a_1 * b_1 * c$ costs \\$5"), code('const tag = "</code><b>";'));
  assertStringIncludes(page, '<annotation encoding="application/x-tex">a_1 * b_1 * c<');
  assertStringIncludes(page, "costs $5");
  assertStringIncludes(page, '<span class="hljs-keyword">const</span>');
  assertStringIncludes(page, "&lt;/code&gt;&lt;b&gt;");
});

Deno.test("every chart and table can be downloaded", () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" aria-label="Figure 3. A &amp; B"><desc>Bars</desc></svg>';
  const table = "<table><tr><th>label</th><th>w</th></tr><tr><td>=SV1</td><td>−1.5</td></tr></table>";
  const { files: site, page } = chapterOf(showing({ "image/svg+xml": svg }), showing({ "text/html": table }));
  assertEquals(site.get("charts/course/lab 2/chart-1.svg"), svg);
  assertEquals(site.get("sheets/course/lab 2/sheet-1.csv"), "label,w\n'=SV1,-1.5\n");
  for (const part of ['id="figure-3"', "B. Bars", "../charts/course/lab%202/chart-1.svg"]) {
    assertStringIncludes(page, part);
  }
});

Deno.test("every page says what made it", async () => {
  const site = await siteOf([], "<i>mine</i>.json");
  for (const path of [...site.keys()].filter((path) => path.endsWith(".html"))) {
    const page = textIn(site, path);
    for (const part of [`navfault ${VERSION}`, "&lt;i&gt;mine", "seed 4242"]) assertStringIncludes(page, part);
    assert(!page.includes("<i>mine"), path);
  }
});

Deno.test("the check of a site finds what it is there to find", async () => {
  const site = await siteOf([markdown("[a](../01_first.ipynb#nowhere) $\\frak{$ $\\nosuchmacro$")]);
  site.delete("assets/fonts/KaTeX_Main-Regular.woff2");
  site.set("extra.html", '<script src="https://example.org/a.js"></script><a href="gone.html">a</a>');
  const problems = siteProblems(site).join("\n");
  for (const part of ["#nowhere", "\\frak{", "\\nosuchmacro", "KaTeX_Main-Regular", "a.js", "gone.html"]) {
    assertStringIncludes(problems, part);
  }
});

Deno.test("a display is parted between its equations, and nowhere within one", () => {
  const { page } = chapterOf(markdown("$$a = 1, \\qquad b = \\left( c \\qquad d \\right) + {e \\qquad f} \\tag{9}$$"));
  const parts = [...page.matchAll(/x-tex">([^<]*)/g)].map(([, source]) => source.trim());
  assertEquals(parts.slice(-3), ["a = 1,", "b = \\left( c \\qquad d \\right) + {e \\qquad f}", "\\text{(9)}"]);
});

Deno.test("attached pictures and JSON outputs are shown", () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const attachments = { "my sky.png": { "image/png": btoa("PNG") }, "b.svg": { "image/svg+xml": btoa(svg) } };
  const { files, page } = chapterOf(
    { ...markdown("![sky](attachment:my%20sky.png) ![b](attachment:b.svg)"), attachments },
    showing({ "application/geo+json": { label: "<b>" }, "text/plain": "[object]" }),
  );
  const kept = ["picture-1.png", "picture-2.svg"].map((name) => textIn(files, `pictures/course/lab 2/${name}`));
  assertEquals(kept, ["PNG", svg]);
  for (const part of ['src="../pictures/course/lab%202/picture-1.png"', "hljs-attr", "&lt;b&gt;"]) {
    assertStringIncludes(page, part);
  }
  assert(!page.includes("[object]"));
});

Deno.test("a phone gets a chart's narrow layout, and the notebook to download gets advice in its place", () => {
  const [wide, narrow] = [760, 360].map((width) => `<svg width="${width}" height="300"></svg>`);
  const { files, page } = chapterOf(showing({ "image/svg+xml": wide, [NARROW_SVG]: narrow }));
  assertEquals(files.get("narrow-charts/course/lab 2/narrow-chart-1.svg"), narrow);
  assertStringIncludes(page, 'srcset="../narrow-charts/course/lab%202/narrow-chart-1.svg" width="360"');
  const [advice, cell] = JSON.parse(textIn(files, "notebooks/course/lab 2.ipynb")).cells;
  assertStringIncludes(advice.source.join(""), "navfault init");
  assertEquals(cell.outputs[0].data, { "image/svg+xml": wide });
});
