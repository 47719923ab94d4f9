/// <reference lib="dom" />
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, FrameLocator, Page } from "playwright-core";
import { adjust, type Model, paperScenario, type Scenario, setTests, simulateEpoch, wTest } from "../../lib/mod.ts";
import { explorerHtml } from "../../lib/publish/explorer.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { watchedPage, withChromium } from "./chromium.ts";
import { inTempFolder } from "../temp_folder.ts";

export type Visit = (page: Page, address: string) => Promise<void>;

/** Opens the paper's explorer from a file for each visit, and fails one that makes a request or logs an error. */
export function visitExplorer(
  t: Deno.TestContext,
  visits: Record<string, Visit>,
  options: BrowserContextOptions = {},
): Promise<void> {
  return inTempFolder(async (folder) => {
    const path = join(folder, "explorer.html"), address = pathToFileURL(path).href;
    await Deno.writeTextFile(path, await explorerHtml(paperScenario()));
    await withChromium(async (browser) => {
      for (const [name, visit] of Object.entries(visits)) {
        await t.step(name, async () => {
          const { page, requests, errors } = await watchedPage(browser, options);
          await page.goto(address);
          await settled(page);
          await visit(page, address);
          assertEquals(requests.filter((url) => url.split("#")[0] !== address), []);
          assertEquals(errors, []);
          await page.close();
        });
      }
    });
  });
}

/** Waits until the results are those of the controls. */
export function settled(page: Page | FrameLocator): Promise<void> {
  return page.locator("#results[aria-busy=false]").waitFor();
}

export async function enter(page: Page | FrameLocator, label: string, value: number): Promise<void> {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(String(value));
  await field.press("Enter");
}

/** The text of the file that a button saves. */
export async function saved(page: Page, button: string): Promise<string> {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  return await Deno.readTextFile(await download.path());
}

/** Holds the page's tables and bars to what the library makes of a scenario or a model here. */
export async function assertShows(page: Page | FrameLocator, subject: Scenario | Model): Promise<void> {
  await settled(page);
  if (await page.locator("#numbers[open]").count() === 0) await page.getByText("The numbers").press("Enter");
  await page.locator("#numbers table").first().waitFor();
  const [singles, pairs] = await page.locator("#numbers tbody").evaluateAll((bodies) =>
    bodies.map((body) => [...body.children].map((row) => [...row.children].map((cell) => cell.textContent!)))
  );
  const [model, risk] = "risk" in subject ? [simulateEpoch(subject), subject.risk] : [subject], fit = adjust(model);
  const assertCell = (cell: string, value: number | null) =>
    value === null ? assertEquals(cell, "untestable") : assertAlmostEquals(Number(cell.replace("−", "-")), value, 1e-4);
  const bars = await page.locator("#singles .plot text").allTextContents();
  assert(singles.length >= 3 && pairs.length >= 3);
  // A chart holds 16 bars. Of more, it keeps the faulty ones, of which these tests have two at most, and the largest.
  const sizes = singles.map(([label]) => wTest(fit, label, risk).statistic ?? 0).sort((a, b) => b - a);
  const leastCharted = sizes.length > 16 ? sizes[13] : 0;
  for (const [label, ...row] of singles) {
    const cells = row.slice(-4);
    const { w, statistic, bias, mdb } = wTest(fit, label, risk);
    [w, statistic, bias, mdb].forEach((value, i) => assertCell(cells[i], value));
    if ((statistic ?? 0) < leastCharted) continue;
    assert(bars.includes(statistic?.toFixed(statistic < 100 ? 1 : 0) ?? "untestable"), `the bar of ${label}`);
  }
  const tests = setTests(fit, 2, { among: singles.map(([label]) => label), risk });
  assertEquals(pairs.map(([members]) => members), tests.map(({ members }) => members.join(", ")));
  for (const [k, [, ...cells]] of pairs.entries()) {
    const { statistic, dof, critical } = tests[k];
    [statistic, dof, critical].forEach((value, i) => assertCell(cells[i], value));
  }
}
