// The site that `reproduce` writes, as Chromium shows it from disk.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { navfault } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { assertWholeSite, readSite } from "../publish/site_checks.ts";
import { CHROMIUM, watchedPage, withChromium } from "./chromium.ts";
import { testWith } from "./support.ts";

const PHONE = { width: 360, height: 740 };
/** The text's width on A4 within the margins of print.css. */
const PAPER = { width: 657, height: 971 };

const OVERFLOW = "document.documentElement.scrollWidth - innerWidth";
const BROKEN_IMAGES = "[...document.images].filter((image) => !image.naturalWidth).map((image) => image.src)";
const CHARTS = `[...document.querySelectorAll("figure img")].map((image) => [image.currentSrc, image.width])
  .filter(([source]) => source.endsWith(".svg"))`;

testWith("reproduce writes a site that works in a browser", [CHROMIUM], (t) =>
  inTempFolder(async (folder) => {
    const outcome = await navfault(["reproduce", "--out", folder]);
    assertEquals(outcome.code, 0, outcome.stderr);
    const site = await readSite(folder);
    await assertWholeSite(site);
    const address = (path: string) => pathToFileURL(join(folder, path)).href;
    const pages = [...site.keys()].filter((path) => path.endsWith(".html") && path !== "explorer.html");

    await withChromium(async (browser) => {
      const { page, requests, errors } = await watchedPage(browser, { viewport: PHONE });
      for (const [media, size] of [["screen", PHONE], ["print", PAPER]] as const) {
        await t.step(`every page loads whole and fits ${size.width} px in ${media}`, async () => {
          await page.setViewportSize(size);
          await page.emulateMedia({ media });
          const problems = [];
          for (const path of pages) {
            await page.goto(address(path));
            await page.evaluate("document.fonts.ready");
            const [overflow, broken] = await page.evaluate<[number, string[]]>(`[${OVERFLOW}, ${BROKEN_IMAGES}]`);
            if (overflow > 0 || broken.length > 0) problems.push({ path, overflow, broken });
          }
          assertEquals(problems, []);
        });
      }
      await page.emulateMedia({ media: "screen" });

      await t.step(
        "the gallery leads to a chapter, whose mathematics has its fonts and whose code unfolds",
        async () => {
          await page.goto(address("index.html"));
          await page.locator(".gallery img").nth(2).click();
          await page.waitForURL(/single_faults\.html#figure-3$/);
          assert(await page.evaluate('document.fonts.load("italic 1em KaTeX_Math").then((fonts) => fonts.length > 0)'));
          assertEquals(await page.locator("details.code[open]").count(), 0);
          await page.getByRole("button", { name: "Show all code" }).click();
          assert(await page.locator(".hljs-keyword").last().isVisible());
          await page.getByRole("button", { name: "Hide all code" }).click();
          assert(!await page.locator(".hljs-keyword").last().isVisible());
        },
      );

      await t.step("no chart of a notebook or the front page has text under 11 px on a phone", async () => {
        await page.setViewportSize(PHONE);
        const small = [];
        let count = 0;
        for (const path of pages.filter((path) => !path.startsWith("docs/"))) {
          await page.goto(address(path));
          for (const [source, shownPx] of await page.evaluate<[string, number][]>(CHARTS)) {
            const svg = await Deno.readTextFile(new URL(source));
            const sizes = [...svg.matchAll(/font-size="([\d.]+)/g)].map(([, size]) => Number(size));
            const leastPx = Math.min(...sizes) * shownPx / Number(svg.match(/ width="([\d.]+)"/)![1]);
            if (leastPx < 11) small.push({ source, leastPx });
            count++;
          }
        }
        assertEquals(small, []);
        assert(count > 40);
      });

      await t.step("the search finds terms, names and misspelt words, from any page", async () => {
        await page.goto(address("docs/install.html"));
        await page.getByText("Contents", { exact: true }).click();
        await page.getByRole("searchbox").fill("what is a w-test?");
        await page.keyboard.press("Enter");
        await page.locator("#hits a").first().click();
        await page.waitForURL(/glossary\.html#w-test$/);
        await page.goBack();
        const cases = [["stanfrod diagram", "Stanford"], ["thresholdMark", "thresholdMark"], ["lambda", "λ"]];
        for (const [query, word] of cases) {
          await page.getByRole("searchbox").fill(query);
          assertStringIncludes((await page.locator("#hits mark").allTextContents()).join(), word);
        }
        await page.getByRole("searchbox").fill("<b>qqqq");
        await page.getByText("Nothing was found").waitFor();
      });

      await t.step("a term leads to the glossary, and the explorer leads back", async () => {
        await page.goto(address("index.html"));
        await page.locator("a.term", { hasText: "w-test" }).click();
        assertEquals(await page.locator("h3:target").textContent(), "w-test");
        await page.goto(address("explorer.html"));
        await page.getByRole("link", { name: "front page" }).click();
        await page.waitForURL(/index\.html$/);
      });

      assertEquals([errors, requests.filter((url) => !url.startsWith(pathToFileURL(folder).href))], [[], []]);
    });
  }));
