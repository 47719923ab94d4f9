// `navfault analyze` of a series: its progress, its files and its text.
import { basename, join } from "node:path";
import { SeriesReport } from "../charts/series/report.ts";
import { writeStreamed, writeWhole } from "../io/host/files.ts";
import { progress, warn } from "../io/host/terminal.ts";
import { analyzeLog, type SeriesAnalysis, type SeriesOptions } from "../series/analysis.ts";
import type { SeriesEpoch } from "../series/epoch.ts";
import { SERIES_HEADER, seriesLine } from "../series/epochs_csv.ts";
import { threeDigits } from "../series/wording.ts";
import { aligned } from "./analysis_text.ts";
import { inFile, type LogFile } from "./log_file.ts";

const MOST_ROWS = 60;
const WIDTH = 100;

/** Analyses `log`, and with `out` writes its files there. `headline` opens the report of a single epoch. */
export async function analyzeFile(
  log: LogFile,
  options: SeriesOptions,
  out?: string,
  headline?: string,
): Promise<{ analysis: SeriesAnalysis; wrote: string }> {
  const line = progress("Epoch");
  const run = async (keep: (epoch: SeriesEpoch) => void) => {
    const onEpoch = (epoch: SeriesEpoch) => {
      keep(epoch);
      line.update(epoch.epoch);
    };
    const analysis = await inFile(log.path, () => analyzeLog(log.epochs, { ...options, onEpoch }));
    line.finish();
    analysis.warnings.forEach((message) => warn(`${log.path}: ${message}`));
    return { ...analysis, warnings: [...log.warnings, ...analysis.warnings] };
  };
  if (out === undefined) return { analysis: await run(() => {}), wrote: "" };

  const [tablePath, reportPath] = ["epochs.csv", "report.html"].map((name) => join(out, name));
  return await writeStreamed(tablePath, async (append) => {
    const report = new SeriesReport();
    append(SERIES_HEADER);
    const analysis = await run((epoch) => {
      append(seriesLine(epoch));
      report.add(epoch);
    });
    const findings = headline ? [headline, ...analysis.findings.slice(2)] : analysis.findings;
    await writeWhole(reportPath, report.html({ ...analysis, findings }, basename(log.path)));
    return { analysis, wrote: `\n\nWrote ${tablePath} and ${reportPath}` };
  });
}

function wrapped(paragraph: string): string {
  return paragraph.replace(new RegExp(`(.{1,${WIDTH}})(?: (?!%)|$)`, "g"), "$1\n").trimEnd();
}

export function seriesText({ findings, elements, consistency, pairs, states }: SeriesAnalysis): string {
  const shown = (value: number | null | undefined) => typeof value === "number" ? threeDigits(value) : "–";
  const testable = elements.filter(({ mdb }) => mdb !== null);
  const rows = testable.slice(0, MOST_ROWS).map(({ label, mdb, unseenError }) => {
    const noise = consistency.elements.find((element) => element.label === label);
    const pair = pairs.find((pair) => pair.label === label);
    return [
      label,
      shown(noise?.varianceFactor),
      noise?.autocorrelation?.toFixed(2) ?? "–",
      shown(mdb!.median),
      shown(unseenError!.median),
      pair?.rival ?? "–",
      shown(pair?.separableBias),
    ];
  });
  const moves = states ? "unseen error" : "unseen error/σ";
  const header = ["element", "variance factor", "autocorrelation", "MDB", moves, "closest", "separable from"];
  const more = testable.length > rows.length ? `\n  and ${testable.length - rows.length} more, which --json lists` : "";
  return [...findings.map(wrapped), ...rows.length > 0 ? [aligned([header, ...rows]) + more] : []].join("\n\n");
}
