// The report of a day at 1 Hz with 40 satellites: its size, and how long Chromium takes to open it and to zoom it.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median } from "../../lib/numeric/quantile.ts";
import { madeUpReport } from "../charts/made_up_recording.ts";
import { CHROMIUM, withChromium } from "../interop/chromium.ts";
import { inTempFolder } from "../temp_folder.ts";

export interface ReportTiming {
  readonly megabytes: number;
  /** Both until the next frame is painted. */
  readonly openS: number;
  readonly zoomS: number;
}

const PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() / 1000))))";

/** Null without Chromium. Every seventh epoch has a fault, so that every chart is busy. */
export async function timeReport(): Promise<ReportTiming | null> {
  if (!CHROMIUM.found) return null;
  const html = madeUpReport(
    86_400,
    (i, { used }) =>
      i % 7 ? undefined : { status: "adapted", excluded: [used[i % 40]], used: used.toSpliced(i % 40, 1) },
  );
  return await inTempFolder((folder) =>
    withChromium(async (browser) => {
      const path = join(folder, "report.html"), opens: number[] = [], zooms: number[] = [];
      await Deno.writeTextFile(path, html);
      for (let run = 0; run < 5; run++) {
        const page = await browser.newPage();
        await page.goto(pathToFileURL(path).href);
        opens.push(await page.evaluate<number>(PAINTED));
        await page.keyboard.press("+");
        zooms.push(await page.evaluate<number>(PAINTED) - opens[run]);
        await page.close();
      }
      return { megabytes: (await Deno.stat(path)).size / 1e6, openS: median(opens), zoomS: median(zooms) };
    })
  );
}

if (import.meta.main) console.log(await timeReport());
