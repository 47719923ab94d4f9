// The explorer in Chromium, with a reader's own files.
/// <reference lib="dom" />
import { Buffer } from "node:buffer";
import type { Page } from "playwright-core";
import { recordingReport } from "../../lib/charts/mod.ts";
import {
  cityScenario,
  paperScenario,
  processRecording,
  simulateEpoch,
  simulateRecording,
  withFaults,
} from "../../lib/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { awkwardModel, repeated } from "../explorer/support.ts";
import { CHROMIUM } from "./chromium.ts";
import { assertShows, enter, saved, settled, visitExplorer } from "./explorer_support.ts";
import { testWith } from "./support.ts";

const textOf = (contents: unknown) => typeof contents === "string" ? contents : JSON.stringify(contents);
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();
const headline = (page: Page) => page.locator("#headline").textContent();
const showing = (page: Page, name: string) => page.locator("#opened").getByText(name).waitFor();

async function choose(page: Page, name: string, contents: unknown): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open a file")]);
  await chooser.setFiles({ name, mimeType: "application/json", buffer: Buffer.from(textOf(contents)) });
}

async function drop(page: Page, files: Record<string, unknown>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of files) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files).map(([name, contents]) => [name, textOf(contents)]));
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  assert(await page.locator("#drop-target").isVisible());
  await page.dispatchEvent("#drop-target", "drop", { dataTransfer });
  assert(!await page.locator("#drop-target").isVisible());
}

testWith("the explorer opens files", [CHROMIUM], (t) =>
  visitExplorer(t, {
    async "a scenario that it saved comes back whole, and its figures stay on it"(page) {
      const own = paperScenario({ seed: 9, durationS: 60, gnss: { satellites: { SV1: null } }, risk: { power: 0.9 } });
      await drop(page, { "own.json": own });
      await showing(page, "own.json");
      await assertShows(page, own);
      await enter(page, "Fault on SV2 (pseudorange) in m", 40);
      const text = await saved(page, "Save scenario");
      await press(page, "Close the file");
      await assertShows(page, paperScenario());
      await choose(page, "saved.json", text);
      await showing(page, "saved.json");
      const withFault = (sizeM: number) =>
        paperScenario({ faults: [{ label: "SV2", kind: "epoch", fromS: own.epochS, sizeM }] }, own);
      await assertShows(page, withFault(40));
      await press(page, /^Figure 3/);
      await assertShows(page, withFault(15));
      await press(page, "Reset");
      await assertShows(page, withFault(40));
    },

    async "an epoch that it saved gives the same tests as a model"(page) {
      await enter(page, "Fault on SV1 (pseudorange) in m", 60);
      await drop(page, { "epoch.json": await saved(page, "Save model") });
      await showing(page, "epoch.json");
      await assertShows(page, withFaults(simulateEpoch(paperScenario()), { SV1: 60 }));
      assertEquals(await headline(page), "The file's own data raise an alarm: SV1 blamed");
      assert(!await page.locator("#sky").isVisible());
      await page.getByLabel("Remove the file's noise").check();
      assertEquals(await headline(page), "No alarm");
    },

    async "forty measurements with awkward labels take faults, and stay text"(page) {
      const model = awkwardModel(40), [first, second] = model.labels;
      await choose(page, "forty.json", model);
      await showing(page, "forty.json");
      assertEquals(await page.locator(".fault b").allTextContents(), model.labels);
      for (const i of [0, 1]) {
        await page.locator(".fault [type=number]").nth(i).fill("50");
        await page.keyboard.press("Enter");
      }
      assertEquals(await headline(page), `${first} and ${second} identified`);
      await assertShows(page, withFaults(model, Object.fromEntries([[first, 50], [second, 50]])));
      assertEquals(await page.locator("img").count(), 0);
      await page.setViewportSize({ width: 360, height: 740 });
      await page.waitForFunction(() => document.documentElement.scrollWidth === 360);
    },

    async "an epoch that a recording's report saved takes a fault"(page) {
      const { files } = simulateRecording(cityScenario({ durationS: 3, epochS: 3, streets: [] }));
      const result = await processRecording({ ...files, imu: undefined });
      const report = await page.context().browser()!.newPage();
      await report.setContent(recordingReport(result));
      await report.keyboard.press("ArrowRight");
      const text = await saved(report, "Save as a model file"), model = JSON.parse(text);
      await report.close();
      await drop(page, { "report-0.json": text });
      await showing(page, "report-0.json");
      await assertShows(page, model);
      await page.locator(".fault [type=number]").first().fill("150");
      await page.keyboard.press("Enter");
      assertEquals(await headline(page), `${model.labels[0]} identified`);
    },

    async "Back leaves a file, Forward returns to it, and a reload asks for it"(page) {
      await drop(page, { "tape.json": repeated([1, 2, 3], 1) });
      await showing(page, "tape.json");
      await page.goBack();
      await page.locator("#sky").waitFor();
      await assertShows(page, paperScenario());
      await page.goForward();
      await showing(page, "tape.json");
      await page.reload();
      await page.getByRole("alert").getByText("Open that file again").waitFor();
    },

    async "a bad file gets a message, and the view stays"(page) {
      await enter(page, "Fault on SV1 (pseudorange) in m", 60);
      const cases: [Record<string, unknown>, string][] = [
        [{ "<b>cut</b>.json": '{ "A": [[1],' }, "<b>cut</b>.json: line 1"],
        [{ "log.jsonl": `${textOf(repeated([1, 2], 1))}\n`.repeat(3) }, "navfault analyze"],
        [{ "a.json": {}, "b.json": {} }, "one at a time"],
        [{ "huge.json": { faults: [{ label: "SV1", kind: "epoch", fromS: 20, sizeM: 1e9 }] } }, "the fault on SV1"],
      ];
      for (const [files, words] of cases) {
        await drop(page, files);
        await page.getByRole("alert").getByText(words).waitFor();
        await settled(page);
        assertEquals(await headline(page), "SV1 identified");
        assert(!await page.locator("#opened").isVisible());
      }
    },
  }));
