// What helps a reader through the site: the manual's parts, the glossary, the search and the front page's picture.
import { DISPLAY } from "../../../lib/charts/display.ts";
import { chart } from "../../../lib/charts/mod.ts";
import { paperScenario, simulateEpoch } from "../../../lib/mod.ts";
import { frontPicture } from "../../../lib/publish/site/front_picture.ts";
import { linkTerms, termsOf } from "../../../lib/publish/site/glossary.ts";
import { Html } from "../../../lib/publish/site/html.ts";
import { manualParts } from "../../../lib/publish/site/manual.ts";
import { renderMarkdown } from "../../../lib/publish/site/markdown.ts";
import { outline } from "../../../lib/publish/site/page.ts";
import { sectionsOf } from "../../../lib/publish/site/search.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";

const pageOf = (text: string) => (
  { path: "course/a.html", source: "", part: "", ...outline(new Html(renderMarkdown(text)), "") }
);

Deno.test("the manual takes its parts and their order from the README", () => {
  const table = (...rows: string[]) => `| page | holds |\n|-|-|\n${rows.map((row) => `| ${row} |\n`).join("")}`;
  const readme = `## Start\n${table("[early](docs/c.md) | x")}\n## Manual\n### Tasks\n` +
    table("[B](./docs/b.md#top) | see [C](docs/c.md)", "[A](docs/a.md) | x") +
    `\n### Reference\n${table("[C](docs/c.md) | x")}\n## Licence\n- [L](docs/l.md)`;
  assertEquals([...manualParts(readme.replaceAll("\n", "\r\n"))], [
    ["docs/b.md", "Manual: Tasks"],
    ["docs/a.md", "Manual: Tasks"],
    ["docs/c.md", "Manual: Reference"],
  ]);
  assertEquals([...manualParts(`## Manual\n${table("[A](docs/a.md) | x")}`)], [["docs/a.md", "Manual"]]);
});

Deno.test("the first use of a term in prose links to the glossary, and the words stay as they were", () => {
  const terms = termsOf(pageOf(
    '### Fault, outlier\nAn "error". More.\n### Fault test\nA test.\n### Minimal detectable bias (MDB)\nThe least.',
  ));
  const page = pageOf(
    "# A fault\n`fault` $\\text{fault}$ [fault](x) default fault-free mdb a &lt;b&gt; &amp;amp;\n\n" +
      "Fault tests find *outliers*. A fault test has minimal\ndetectable biases, an MDB and a fault.",
  );
  const words = page.body.textContent;
  linkTerms(page, terms);
  const links = [...page.body.querySelectorAll("a.term")];
  assertEquals(links.map(({ textContent }) => textContent), ["Fault tests", "outliers", "minimal\ndetectable biases"]);
  assertEquals(links[1].getAttribute("href"), "../docs/glossary.html#fault-outlier");
  assertEquals(links[1].getAttribute("title"), "An “error”.");
  assertEquals(page.body.textContent, words);
});

Deno.test("the search gets each section's words under its anchor", () => {
  const page = pageOf("# T\nOpens.\n## Why?\n| a | b |\n|-|-|\n| one | two |\n\n![a chart](x.svg)\n## Empty");
  assertEquals(sectionsOf(page), [
    { link: "course/a.html", page: "T", heading: "T", text: "Opens." },
    { link: "course/a.html#why", page: "T", heading: "Why?", text: "a b one two a chart" },
  ]);
});

Deno.test("the front page's picture shows the scenario's own sky and labels", () => {
  const satellites = [[10, 80], [100, 30], [200, 45], [290, 25], [330, 55]]
    .map(([azimuthDeg, elevationDeg], i) => ({ label: `G0${i}`, azimuthDeg, elevationDeg, sigmaM: 2 }));
  const scenario = paperScenario({ imu: { rateHz: 10 }, gnss: { satellites, rangeRates: true } });
  const text = chart(frontPicture(simulateEpoch(scenario)))[DISPLAY]()["text/plain"];
  assertStringIncludes(text, "G00 10° 80°, G01 100° 30°, G02 200° 45°, G03 290° 25°, G04 330° 55°\n");
  assertStringIncludes(text, "Over the line here: G00");
});
