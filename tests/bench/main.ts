// `deno task bench [GROUP…]`: every speed and memory figure of docs/performance.md, beside the peers, in one run.
import { cpus } from "node:os";
import { median } from "../../lib/numeric/quantile.ts";
import { inTempFolder } from "../temp_folder.ts";
import { timeEngine, timeEpoch, timeSimulation, timeTriples } from "./core.ts";
import { timeExplorer } from "./explorer.ts";
import { timeKfGins } from "./kf_gins.ts";
import { timeProbabilities, timeProbabilitiesBaseline } from "./probabilities.ts";
import { timeReport } from "./report.ts";
import { timeSeries } from "./series.ts";
import { pathOf, RECORDINGS } from "../interop/recordings.ts";
import { RTKLIB_EX } from "../interop/rtklib.ts";
import { recording as publicData } from "../interop/support.ts";
import { type Inputs, type ProcessTiming, timeProcess, timeRtklib, writeStation } from "./recording.ts";
import { timeSweep } from "./sweep.ts";
import { alternating, duration } from "./timing.ts";

/** A result against its target, which is an upper bound unless `atLeast`. */
function judged(value: number, target: number, { atLeast = false, unit = "" } = {}): string {
  const met = atLeast ? value >= target : value <= target;
  return `${Number(value.toPrecision(3))}${unit} (target ${atLeast ? "≥" : "≤"} ${target}${unit}: ${
    met ? "met" : "MISSED"
  })`;
}

const report = (work: string, ...findings: string[]) =>
  console.log(`\n${work}\n${findings.map((line) => `  ${line}`).join("\n")}`);
const warmAndCold = ({ first, typical }: { first: number; typical: number }) =>
  `navfault ${duration(typical)}; first call ${duration(first)}`;

async function filter(): Promise<void> {
  const simulation = timeSimulation(649), engine = timeEngine(), peer = await timeKfGins();
  const against = (seconds: number, target: number): string => {
    if (!peer) return "KF-GINS is absent: put it on the path or name it in NAVFAULT_KF_GINS";
    const whole = `KF-GINS's whole process ${duration(peer.process)}`;
    if (peer.engine === null) return `${whole}; this build does not report its engine's time, so there is no ratio`;
    return `${whole}, its engine ${duration(peer.engine)}; ratio ${judged(seconds / peer.engine, target)}`;
  };
  report("Strapdown and filter, covariance at every IMU step", warmAndCold(engine), against(engine.typical, 0.33));
  report(
    "The whole simulation with all single and double tests",
    warmAndCold(simulation),
    against(simulation.typical, 0.15),
    `First call: ${against(simulation.first, 0.15)}`,
  );
  const long = timeSimulation(6490, 3).typical;
  report("The same, ten times as long", `${duration(long)}: ${(long / simulation.typical).toFixed(1)} times the time`);
}

function epoch(): void {
  const { ours, printed } = timeEpoch(), triples = timeTriples();
  report(
    "All single and double tests of one 5 × 17 epoch",
    `navfault ${duration(ours)}; as printed, in mathjs, ${duration(printed)}`,
    `times faster: ${judged(printed / ours, 200, { atLeast: true })}`,
  );
  report("All triples among 40 measurements", `first call ${judged(triples.first, 1, { unit: " s" })}`);
}

async function probabilities(): Promise<void> {
  const draws = 10_000_000, ours = () => timeProbabilities(draws).seconds;
  const hasNumPy = await timeProbabilitiesBaseline(1000) !== null;
  const [seconds, baseline] = await alternating(
    5,
    ours,
    ...hasNumPy ? [async () => (await timeProbabilitiesBaseline(draws))!.seconds] : [],
  );
  const rate = (seconds: number) => `${(draws / seconds / 1e6).toPrecision(3)} million draws a second`;
  report(
    "Identification probabilities, ten pairs",
    `navfault ${rate(seconds)}; ten times the draws take ${
      (timeProbabilities(10 * draws).seconds / seconds).toFixed(1)
    } times as long`,
    hasNumPy
      ? `NumPy ${rate(baseline)}; ratio ${judged(baseline / seconds, 2, { atLeast: true })}`
      : "NumPy is absent: name its Python in NAVFAULT_PYTHON",
  );
}

const typical = (runs: ProcessTiming[]) => median(runs.map(({ seconds }) => seconds));
const megabytes = (peak: number | null) => `${peak?.toFixed(0) ?? "unknown (no GNU time)"} MB`;
const summary = (runs: ProcessTiming[]) =>
  `${duration(typical(runs))}, ${runs[0].solved} epochs solved, ${megabytes(runs[0].peakMegabytes)}`;

/** Times `process` with each set of options, in turn with the peers. Each ratio is to the first peer. */
async function beside(
  work: string,
  files: Inputs,
  repeats: number,
  targets: [options: string, ratio?: number][],
  peers: (string | undefined)[] = [undefined],
): Promise<void> {
  const ours = targets.map((): ProcessTiming[] => []), theirs = peers.map((): ProcessTiming[] => []);
  for (let run = 0; run < repeats; run++) {
    for (const [i, [options]] of targets.entries()) {
      ours[i].push(await timeProcess(files, options.split(" ").filter(Boolean)));
    }
    for (const [i, path] of peers.entries()) theirs[i].push(...[await timeRtklib(files, path) ?? []].flat());
  }
  report(
    work,
    ...targets.map(([options, target], i) => {
      const ratio = target && theirs[0]?.length
        ? `; ratio ${judged(typical(ours[i]) / typical(theirs[0]), target)}`
        : "";
      return `navfault ${options}: ${summary(ours[i])}${ratio}`;
    }),
    ...theirs.map((runs, i) =>
      runs.length > 0
        ? `${i > 0 ? "RTKLIB-EX" : "rnx2rtkp"} ${summary(runs)}`
        : "rnx2rtkp is absent: put it on the path or name it in NAVFAULT_RNX2RTKP"
    ),
  );
}

const SNAPSHOT = "--dynamics none --no-report", KINEMATIC = "--no-report";

function station(
  hours: number,
  intervalS: number,
  inView: number,
  time: (work: string, files: Inputs) => Promise<void>,
) {
  return inTempFolder(async (folder) => {
    const files = await writeStation(folder, 3600 * hours, intervalS, inView);
    await time(
      `process, ${hours} h at ${intervalS} s, ${inView} satellites (${Math.round(files.bytes / 1e6)} MB)`,
      files,
    );
  });
}

async function recording(): Promise<void> {
  await station(24, 30, 40, (work, files) => beside(work, files, 3, [[SNAPSHOT, 0.5], [KINEMATIC, 0.5]]));
  await station(24, 1, 40, (work, files) => beside(work, files, 1, [[SNAPSHOT, 0.25], [KINEMATIC, 0.5]]));
}

async function growth(): Promise<void> {
  for (const inView of [10, 20, 40]) {
    await station(2.4, 1, inView, (work, files) => beside(work, files, 1, [[SNAPSHOT], [KINEMATIC]], []));
  }
}

async function city(): Promise<void> {
  for (const site of ["berlin-2016", "hong-kong-2019"] as const) {
    if (!publicData(site).found) return report(site, "the recording is absent");
    const { obs, nav } = RECORDINGS[site];
    const files = { observations: pathOf(site, obs), navigation: nav.map((name) => pathOf(site, name)) };
    await beside(`process, ${site}`, files, 3, [["", 0.7], [KINEMATIC]], [undefined, ...RTKLIB_EX ? [RTKLIB_EX] : []]);
  }
}

async function series(): Promise<void> {
  for (const epochs of [10_000, 100_000]) {
    const { seconds, peakMegabytes } = await timeSeries(epochs);
    const time = epochs === 100_000 ? judged(seconds, 30, { unit: " s" }) : duration(seconds);
    report(`analyze --out, ${epochs} epochs of 17 states and 10 measurements`, `${time}, ${megabytes(peakMegabytes)}`);
  }
}

async function page(): Promise<void> {
  const timing = await timeReport();
  if (!timing) return report("The report", "Chromium is absent");
  report(
    "The report of a day at 1 Hz with 40 satellites",
    `size ${judged(timing.megabytes, 10, { unit: " MB" })}`,
    `opens in ${judged(timing.openS, 2, { unit: " s" })}; a zoom takes ${duration(timing.zoomS)}`,
  );
}

async function sweep(): Promise<void> {
  for (const [seeds, repeats] of [[500, 1], [2000, 1]]) {
    const timings = [1, 2].map((workers) => async () => (await timeSweep(workers, seeds)).seconds);
    const [one, two] = await alternating(repeats, ...timings);
    report(
      `A sweep of ${4 * seeds} simulations`,
      `one worker ${duration(one)}, two ${duration(two)}; times faster: ${judged(one / two, 1.8, { atLeast: true })}`,
    );
  }
}

async function explorer(): Promise<void> {
  const latency = await timeExplorer();
  if (!latency) return report("The explorer", "Chromium is absent");
  for (const [change, target] of [["fault", 16], ["geometry", 200]] as const) {
    const { medianMs, slowMs } = latency[change], inMs = { unit: " ms" };
    report(
      `The explorer, a change of ${change}`,
      `median ${judged(medianMs, target, inMs)}`,
      `95th percentile ${judged(slowMs, target, inMs)}`,
    );
  }
}

const GROUPS: Record<string, () => void | Promise<void>> = {
  filter,
  epoch,
  probabilities,
  recording,
  growth,
  city,
  series,
  page,
  sweep,
  explorer,
};

const unknown = Deno.args.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}"; choose from ${Object.keys(GROUPS).join(", ")}.`);
  Deno.exit(2);
}
console.log(`Deno ${Deno.version.deno} on ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(GROUPS)) await GROUPS[name]();
