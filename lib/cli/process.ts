import { join } from "node:path";
import type * as report from "../charts/recording/report.ts";
import { InputError } from "../check/errors.ts";
import { counted } from "../check/words.ts";
import { chunksOf } from "../io/host/file_chunks.ts";
import { atPath, exists, writeStreamed, writeWhole } from "../io/host/files.ts";
import { DYNAMICS, parseConfig, type RecordingConfig } from "../recording/config.ts";
import { epochLine, EPOCHS_HEADER } from "../recording/epochs_csv.ts";
import type { FixedPoint, NamedSource } from "../recording/sources.ts";
import { streamRecording } from "../recording/stream.ts";
import { describeExclusions, type RecordingSummary } from "../recording/summary.ts";
import { defineCommand } from "./command.ts";
import { ReferenceErrors } from "./reference_errors.ts";
import { readJsonFile } from "../io/host/json_file.ts";
import { note, print, progress, warn } from "../io/host/terminal.ts";

const EPOCHS_PER_UPDATE = 64;

async function open(path: string): Promise<NamedSource> {
  const { isDirectory, size } = await atPath(path, () => Deno.stat(path));
  if (isDirectory) throw new InputError(`${path}: is a folder, but a file is needed`);
  return { name: path, content: chunksOf(await atPath(path, () => Deno.open(path))), sizeBytes: size };
}

/** A fixed point if the text is a list of numbers, and otherwise a file. */
async function openReference(text: string): Promise<FixedPoint | NamedSource> {
  const parts = text.trim().replaceAll("−", "-").split(/\s*[,;]\s*|\s+/);
  if (parts.length < 2 || !parts.every((part) => /^[+-]?(\d+\.?\d*|\.\d+)$/.test(part))) return await open(text);
  if (parts.length !== 3) {
    throw new InputError(
      `--reference has ${parts.length} numbers, but a place needs three: latitude and longitude in degrees, and the ` +
        "height above the ellipsoid in metres, as in -33.8568,151.2153,25",
    );
  }
  const [latitudeDeg, longitudeDeg, heightM] = parts.map(Number);
  return { latitudeDeg, longitudeDeg, heightM };
}

function describe(summary: RecordingSummary): string {
  const { epochs, statuses } = summary;
  const counts = Object.entries(statuses).filter(([, count]) => count > 0).map(([status, count]) =>
    `${count} ${status}`
  );
  const excluded = describeExclusions(summary);
  return `${counted(epochs, "epoch")}: ${counts.join(", ")}\nExcluded: ${excluded.join(", ") || "nothing"}`;
}

export default defineCommand({
  details: `Writes epochs.csv, with a position, a decision and its reason for every epoch, and report.html. With an IMU
    it runs the 17-state filter. This is research software, not certified for safety of life.`,
  options: {
    "obs": { type: "string", value: "FILE", required: true, help: "RINEX observations, or an Android GnssLogger log" },
    "nav": { type: "string", value: "FILE", required: true, multiple: true, help: "RINEX navigation" },
    "imu": { type: "string", value: "FILE", help: "a CSV file of IMU rates or increments, or the phone's log again" },
    "reference": {
      type: "string",
      value: "FILE|LAT,LON,H",
      help: "the true track (a CSV file, an RTKLIB .pos file or NMEA) or place; adds each epoch's true error",
    },
    "systems": {
      type: "string",
      value: "GREC",
      help: "the systems to use: G GPS, R GLONASS, E Galileo, C BeiDou, J QZSS (default all that have ephemerides)",
    },
    "config": { type: "string", value: "FILE", help: "a configuration file; the options here override it" },
    "dynamics": {
      type: "string",
      value: "KIND",
      choices: DYNAMICS,
      help: "how the antenna moves if there is no IMU (default kinematic; none is snapshot RAIM)",
    },
    "inject": {
      type: "string",
      value: "G11:+15[@FROM[-TO]]",
      multiple: true,
      help: "add metres to a pseudorange, FROM and TO seconds after the first epoch; G11:+0.1/s is a ramp",
    },
    "monitor": {
      type: "string",
      value: "NAME",
      help: "run a monitor beside the tests: raim, innovation, residual, dia, w-test, aime, separation",
    },
    "no-report": { type: "boolean", help: "skip report.html" },
    "out": { type: "string", value: "DIR", required: true, help: "where to write the results" },
  },
  examples: [
    "navfault process --obs base.obs --nav base.nav --dynamics static --inject G11:+15@300 --out result",
    "navfault process --obs walk.obs --nav walk.nav --imu imu.csv --out result",
    "navfault process --obs gnss_log.txt --nav brdc.nav --reference 37.422578,-122.081678,-28 --out result",
  ],
  async run(options) {
    const stored = options.config === undefined ? parseConfig({}) : await readJsonFile(options.config, parseConfig);
    const config = {
      ...stored,
      dynamics: options.dynamics ?? stored.dynamics,
      monitor: options.monitor ?? stored.monitor,
      systems: options.systems ?? stored.systems,
      inject: [...stored.inject, ...options.inject],
    } as RecordingConfig;
    const files = {
      observations: await open(options.obs),
      navigation: await Promise.all(options.nav.map(open)),
      imu: options.imu === undefined ? undefined : await open(options.imu),
      reference: options.reference === undefined ? undefined : await openReference(options.reference),
    };
    const [tablePath, reportPath] = ["epochs.csv", "report.html"].map((name) => join(options.out, name));
    // Loaded only if it is wanted.
    const page: typeof report | undefined = options["no-report"]
      ? undefined
      : await import(new URL("../charts/recording/report.ts", import.meta.url).href);
    const log = page && new page.RecordingLog(), line = progress("Epoch");
    const errors = files.reference && new ReferenceErrors();
    let done = 0;
    const summary = await writeStreamed(tablePath, async (append) => {
      append(EPOCHS_HEADER);
      const summary = await streamRecording(files, config, (epoch) => {
        append(epochLine(epoch));
        log?.add(epoch);
        errors?.add(epoch);
        if (++done % EPOCHS_PER_UPDATE === 0) line.update(done);
      });
      if (page && log) await writeWhole(reportPath, page.reportPage({ summary, log }));
      return summary;
    });
    summary.notes.forEach((message) => note(`note: ${message}`));
    summary.warnings.forEach(warn);
    if (!log && await exists(reportPath)) warn(`${reportPath} is from an earlier run`);
    print(describe(summary));
    if (errors) print(errors.describe());
    print(`Wrote ${tablePath}${log ? ` and ${reportPath}` : ""}`);
  },
});
