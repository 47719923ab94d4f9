// The report in Chromium, used as a reader would use it.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { recordingReport } from "../../lib/charts/mod.ts";
import { cityScenario, processRecording, simulateRecording } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { madeUpReport } from "../charts/made_up_recording.ts";
import { navfault } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { CHROMIUM, type WatchedPage, watchedPage, withChromium } from "./chromium.ts";
import { testWith } from "./support.ts";

const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: "dark" } as const;

/** Opens `html` as a file, and after `work` checks that the page made no error and asked for nothing. */
function visit(
  browser: Browser,
  html: string,
  options: BrowserContextOptions,
  work: (page: Page, folder: string, watched: WatchedPage) => Promise<void>,
): Promise<void> {
  return inTempFolder(async (folder) => {
    await Deno.writeTextFile(join(folder, "report.html"), html);
    const watched = await watchedPage(browser, options), address = pathToFileURL(join(folder, "report.html")).href;
    watched.page.setDefaultTimeout(15_000);
    await watched.page.goto(address);
    await work(watched.page, folder, watched);
    assertEquals([watched.errors, watched.requests], [[], [address]]);
    await watched.page.close();
  });
}

async function boxOf(page: Page, selector: string) {
  const element = page.locator(selector).first();
  await element.evaluate((node) => node.scrollIntoView({ block: "center" }));
  return (await element.boundingBox())!;
}

/** Where the first point of a drawn path is on the screen. */
async function startOf(page: Page, chart: string, color: string): Promise<[number, number]> {
  const { x, y } = await boxOf(page, chart);
  const steps = await page.locator(`${chart} path[stroke="${color}"]`).last().getAttribute("d");
  const [, across, down] = /M(-?[\d.]+),(-?[\d.]+)/.exec(steps!)!;
  return [x + +across, y + +down];
}

async function drag(page: Page, [x, y]: readonly number[], right: number, down: number = 0): Promise<void> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 2 });
  await page.mouse.up();
}

async function saved(page: Page, button: string, folder: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText(button).click()]);
  const path = join(folder, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** The labels of each time chart's time axis. */
function timeTicks(page: Page): Promise<string[]> {
  return page.locator(".live:not(.track) svg").evaluateAll((charts) =>
    charts.map((chart) =>
      Array.from(
        chart.querySelectorAll(`:scope > text[y="${+chart.getAttribute("height")! - 21}"]`),
        (tick) => tick.textContent,
      )
        .join(" ")
    )
  );
}

const heading = (page: Page): Promise<string> => page.locator("#epoch h2").innerText();

testWith("a drive's report can be explored", [CHROMIUM], async (t) => {
  const { files, reference } = simulateRecording(cityScenario({ streets: [], durationS: 60, epochS: 60 }));
  const drive = { ...files, imu: undefined, reference }, clean = await processRecording(drive);
  const victim = clean.epochs[30].sky().reduce((a, b) => a.elevationDeg > b.elevationDeg ? a : b).label;
  const recording = await processRecording(drive, { inject: [`${victim}:+200@30-35`] });
  const html = recordingReport(recording), { epochs } = recording, faulty = epochs[30];

  await withChromium(async (browser) => {
    const step = (name: string, options: BrowserContextOptions, work: Parameters<typeof visit>[3]) =>
      t.step(name, () => visit(browser, html, options, work));

    await step("the time charts zoom together", {}, async (page) => {
      const whole = await timeTicks(page), { x, y, width } = await boxOf(page, ".lines");
      await drag(page, [x + width / 2, y + 80], 120);
      const zoomed = await timeTicks(page);
      assert(zoomed.length >= 7 && new Set(zoomed).size === 1);
      assert(zoomed[0].split(" ").every((tick) => +tick > 20 && +tick < 40), zoomed[0]);
      await page.keyboard.press("0");
      assertEquals(await timeTicks(page), whole);
    });

    await step("a picked epoch shows its evidence, and analyze opens its model", {}, async (page, folder) => {
      const [x, y] = await startOf(page, ".statuses", "#d55e00");
      await page.mouse.click(x + 5, y);
      assertEquals([await heading(page), await page.locator(".reason").innerText()], ["At 30 s", faulty.reason]);
      assertEquals(await page.locator("#epoch h3").allInnerTexts(), ["Hypotheses", "Sky", "Tests"]);
      assertStringIncludes(await page.locator("#epoch").innerText(), faulty.hypotheses()[0].members.join("+"));
      assertEquals(await page.locator("#epoch tbody tr").count(), faulty.sky().length);
      const [level, ...reaches] = await page.locator("#epoch svg").first().evaluate((svg) => {
        const middle = +svg.getAttribute("width")! / 2;
        const rings = [svg.querySelector("circle[stroke-dasharray]")!, ...svg.querySelectorAll("circle[stroke-width]")];
        return (rings as SVGCircleElement[]).map(({ cx, cy, r }) =>
          Math.hypot(cx.baseVal.value - middle, cy.baseVal.value - middle) + r.baseVal.value
        );
      });
      assertAlmostEquals(Math.max(...reaches), level, 0.5);

      const { stdout } = await navfault(["analyze", await saved(page, "Save as a model file", folder)]);
      assertMatch(stdout, new RegExp(`adapted.*${victim}`, "is"));
    });

    await step("the keyboard and the table of stretches pick epochs too", {}, async (page) => {
      const seen = [];
      for (const key of ["ArrowRight", "ArrowRight", "n", "ArrowLeft"]) {
        await page.keyboard.press(key);
        seen.push(await heading(page));
      }
      assertEquals(seen, ["At 0 s", "At 1 s", "At 30 s", "At 29 s"]);
      await page.locator("td button").first().click();
      assertEquals(await heading(page), "At 30 s");
      await page.keyboard.press("Escape");
      assert(await page.locator("#epoch").isHidden());
    });

    await step("the track picks, pans and zooms, and its scale follows", {}, async (page) => {
      const dot = () => startOf(page, ".track", "#d55e00"), before = await dot();
      const pixelsPerM = async (): Promise<number> => {
        const [, pixels] = /h([\d.]+)/.exec((await page.locator(".track .scale path").getAttribute("d"))!)!;
        return +pixels / parseFloat((await page.locator(".track .scale text").textContent())!);
      };
      await page.mouse.click(...before);
      assertEquals(await heading(page), "At 30 s");
      await drag(page, before, 40, -30);
      const after = await dot(), scale = await pixelsPerM();
      assertAlmostEquals(Math.hypot(after[0] - before[0] - 40, after[1] - before[1] + 30), 0, 0.3);
      await page.mouse.wheel(0, -100);
      await page.evaluate("new Promise(requestAnimationFrame)");
      assertAlmostEquals(await pixelsPerM() / scale, Math.SQRT2, 0.01);
      assertAlmostEquals((await dot())[0], after[0], 1);
    });

    await step("the track is saved as GeoJSON and as KML", {}, async (page, folder) => {
      const { features } = JSON.parse(await Deno.readTextFile(await saved(page, "Save GeoJSON", folder)));
      const kml = await Deno.readTextFile(await saved(page, "Save KML", folder));
      const fromKml = await page.evaluate((text) => {
        const points = new DOMParser().parseFromString(text, "application/xml").querySelectorAll("Point coordinates");
        return Array.from(points, (point) => point.textContent!.split(",").map(Number));
      }, kml);
      epochs.forEach(({ solution, status }, i) => {
        const { geometry: { coordinates }, properties } = features[i + 1];
        assertEquals([properties.status, fromKml[i]], [status, coordinates]);
        assertAlmostEquals(coordinates[0], solution!.longitudeDeg, 1e-8);
        assertAlmostEquals(coordinates[1], solution!.latitudeDeg, 1e-8);
      });
    });

    await step("tiles load only when asked for, and lie under the track", {}, async (page, _, { requests }) => {
      const tile = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';
      const mock = Deno.serve(
        { hostname: "127.0.0.1", port: 0, onListen() {} },
        () => new Response(tile, { headers: { "content-type": "image/svg+xml" } }),
      );
      try {
        // The address is changed before the box is ticked, so that no real server is ever asked.
        const origin = `http://127.0.0.1:${mock.addr.port}/`;
        await page.locator("input[type=url]").evaluate((input: HTMLInputElement, address) => {
          input.value = address;
        }, `${origin}{z}/{x}/{y}`);
        await page.getByLabel("Zoom the track out").click();
        assertEquals(requests.length, 1);
        await page.getByLabel("Load a map").check();
        await page.waitForFunction("document.images.length > 0 && [...document.images].every((i) => i.naturalWidth)");
        const asked = requests.splice(1), zoom = +asked[0].slice(origin.length).split("/")[0];
        assert(asked.length <= 30 && asked.every((address) => address.startsWith(origin)));

        const { latitudeDeg, longitudeDeg } = faulty.solution!, latitudeRad = latitudeDeg * Math.PI / 180;
        const across = 2 ** zoom * (longitudeDeg + 180) / 360;
        const down = 2 ** zoom * (1 - Math.log(Math.tan(latitudeRad) + 1 / Math.cos(latitudeRad)) / Math.PI) / 2;
        const [x, y] = await startOf(page, ".track", "#d55e00");
        const box = (await page.locator(`img[src$="/${Math.floor(across)}/${Math.floor(down)}"]`).boundingBox())!;
        assertAlmostEquals(Math.hypot(box.x + across % 1 * box.width - x, box.y + down % 1 * box.height - y), 0, 0.5);
        await page.getByLabel("Load a map").uncheck();
        assertEquals(await page.locator("img").count(), 0);
      } finally {
        await mock.shutdown();
      }
    });

    await step("on a dark phone it fits, and a tap picks", PHONE, async (page) => {
      const [x, y] = await startOf(page, ".statuses", "#d55e00");
      await page.touchscreen.tap(x + 2, y);
      assertEquals(await heading(page), "At 30 s");
      assertEquals(await page.evaluate("document.documentElement.scrollWidth"), 360);
      assertEquals(await page.locator(".lines svg").first().getAttribute("width"), "328");
      assertEquals(await page.evaluate("getComputedStyle(document.querySelector('text')).fill"), "rgb(230, 237, 243)");
      await page.emulateMedia({ media: "print" });
      assertEquals(await page.evaluate("getComputedStyle(document.querySelector('text')).fill"), "rgb(31, 35, 40)");
      assertEquals(await page.locator(".controls:visible").count(), 0);
    });

    await step("without JavaScript it has its charts, and no controls", { javaScriptEnabled: false }, async (page) => {
      assertStringIncludes(await page.locator("main").innerText(), `Excluded: ${victim}`);
      assert(await page.locator("svg:visible").count() >= 12);
      assertEquals(await page.locator(".controls:visible").count(), 0);
    });
  });
});

testWith("a day at 1 Hz with 40 satellites is under 10 MB, and its one alarm can be clicked", [CHROMIUM], async () => {
  const html = madeUpReport(86_400, (i) => i === 54_321 ? { status: "adapted" } : undefined);
  assert(new TextEncoder().encode(html).length < 10e6);
  await withChromium((browser) =>
    visit(browser, html, {}, async (page) => {
      for (const chart of [".statuses", ".track"]) {
        await page.mouse.click(...await startOf(page, chart, "#d55e00"));
        assertEquals([await heading(page), await page.locator("#epoch tbody tr").count()], ["At 54321 s", 40]);
        await page.keyboard.press("ArrowLeft");
        await page.getByText("Go to the nearest").click();
        assertEquals(await heading(page), "At 54321 s");
        await page.keyboard.press("Escape");
      }
    })
  );
});
