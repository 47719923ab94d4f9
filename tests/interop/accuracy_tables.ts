// deno run -A tests/interop/accuracy_tables.ts [PART…] prints the tables of docs/accuracy.md, and draws its picture.
import { chart, curves, PALETTE } from "../../lib/charts/mod.ts";
import { median } from "../../lib/numeric/quantile.ts";
import {
  type CityFigures,
  type FaultFigures,
  type FaultTrial,
  measureCity,
  measureCityPeer,
  measureCityPlain,
  measureClean,
  measureFaults,
  measureSimulator,
  measureWalk,
  ONE_FAULT,
  type Solver,
  TWO_FAULTS,
  WALK_FAULT,
} from "./accuracy.ts";
import { realFaults, skies, tokyo } from "./drive_tables.ts";
import { CITIES, CITY_TARGETS_M, OPEN_SKY } from "./recordings.ts";
import { BY_SIGNAL_STRENGTH, RTKLIB_EX } from "./rtklib.ts";
import { each, listed, percent, printTable } from "./tables.ts";

const NAMES: Record<Solver, string> = {
  static: "static",
  kinematic: "kinematic",
  none: "snapshot",
  inertial: "inertial",
  rtklib: "RTKLIB",
};

function pooled(figures: readonly FaultFigures[], key: "right" | "wrong" | "misleading" | "lost"): number {
  return figures.reduce((sum, one) => sum + one[key], 0) / figures.reduce((sum, one) => sum + one.epochs, 0);
}

async function clean(): Promise<void> {
  printTable(
    ["recording", "epochs", "error (m)", "RTKLIB's (m)", "with an exclusion", "covering two", "their HPL (m)"],
    await each(OPEN_SKY, async (site) => {
      const { epochs, errorM, rtklibErrorM, excluding, coveringTwo, hplM } = await measureClean(site);
      const counts = [excluding, coveringTwo].map((values) => listed(values, 0));
      return [site, epochs, listed(errorM), listed([rtklibErrorM]), ...counts, listed(hplM, 1)];
    }),
  );
}

async function faults(): Promise<void> {
  const atRest: Solver[] = ["static", "kinematic", "none", "rtklib"];
  const trials: [string, FaultTrial, Solver[]][] = [
    ["+15 m on one from 300 s", ONE_FAULT, atRest],
    ["+15 m on one from the start", { ...ONE_FAULT, fromS: 0 }, atRest],
    ["+100 m on two from 300 s", TWO_FAULTS, atRest],
    ["+15 m on two from the start", { ...TWO_FAULTS, biasM: 15, fromS: 0 }, atRest],
    ["walk, +30 m on one from 60 s", WALK_FAULT, ["inertial", "kinematic", "none", "rtklib"]],
  ];
  const rows = await each(trials, ([name, trial, solvers]) =>
    each(solvers, async (solver) => {
      const figures = await measureFaults(trial, solver);
      const shares = (["right", "wrong", "misleading", "lost"] as const).map((key) => percent(pooled(figures, key)));
      const errorM = median(figures.flatMap((one) => one.errorsM));
      return [solver === solvers[0] ? name : "", NAMES[solver], ...shares, listed([errorM], 1)];
    }));
  printTable(["fault", "solver", "right", "wrong", "wrong and sure", "no position", "error (m)"], rows.flat());
}

async function sizes(): Promise<void> {
  const sizesM = [5, 10, 15, 20, 30, 50, 100], solvers: Solver[] = ["static", "none", "rtklib"];
  const results = await each(
    solvers,
    (solver) => each(sizesM, (biasM) => measureFaults({ ...ONE_FAULT, biasM }, solver)),
  );
  const panel = (title: string, keys: readonly ("right" | "wrong" | "misleading")[]) =>
    curves(
      solvers.flatMap((solver, i) =>
        keys.map((key) => ({
          label: key === "misleading" ? undefined : NAMES[solver],
          color: PALETTE[i],
          symbol: key === "misleading" ? "dashed" as const : "line" as const,
          points: sizesM.map((biasM, k) => [biasM, 100 * pooled(results[i][k], key)]),
        }))
      ),
      {
        title,
        x: { label: "fault (m)", type: "log", ticks: sizesM, tickFormat: "d" },
        y: { label: "epochs (%)", domain: keys[0] === "right" ? [0, 100] : [0, 20] },
      },
    );
  const { svg } = chart({
    title: "A sudden fault on one of six to eight GPS satellites",
    columns: 2,
    caption:
      "Station 0759, each satellite in turn from 300 s on. Dashed: wrong exclusions not marked ambiguous. RTKLIB marks none.",
    panels: [
      panel("The faulty satellite is excluded", ["right"]),
      panel("A healthy one is excluded", ["wrong", "misleading"]),
    ],
  });
  await Deno.writeTextFile(new URL("../../docs/pictures/fault_size.svg", import.meta.url), svg);
  const cells = (figures: FaultFigures[]) =>
    listed([100 * pooled(figures, "right"), 100 * pooled(figures, "wrong")], 0);
  printTable(
    ["right / wrong", ...sizesM.map((size) => `${size} m`)],
    solvers.map((solver, i) => [NAMES[solver], ...results[i].map(cells)]),
  );
}

const CITY_HEADING = ["recording", "solver", "solved", "median (m)", "95 % (m)", "with a level", "beyond", "HPL (m)"];

function cityCells({ solved, medianM, percentile95M, bounded, beyond, hplM }: CityFigures): string[] {
  return [
    percent(solved),
    listed([medianM], 1),
    listed([percentile95M], 1),
    percent(bounded),
    percent(beyond),
    listed([hplM], 0),
  ];
}

async function cities(): Promise<void> {
  const rows = await each(CITIES, async (site) => {
    const peers = await each(
      RTKLIB_EX ? [[], BY_SIGNAL_STRENGTH] : [],
      (settings) => measureCityPeer(site, { path: RTKLIB_EX, settings }),
    );
    return [
      [site, "kinematic", ...cityCells(await measureCity(site))],
      ["", "plain", ...cityCells(await measureCityPlain(site))],
      ["", "snapshot", ...cityCells(await measureCity(site, { dynamics: "none" }))],
      ...peers.sort((a, b) => a.percentile95M - b.percentile95M).slice(0, 1).map((
        best,
      ) => ["", "RTKLIB-EX", ...cityCells(best)]),
    ];
  });
  printTable(CITY_HEADING, rows.flat());
}

/** For each city in turn, chooses the constants on the others: those whose worst ratio to any target is least. */
async function leftOut(): Promise<void> {
  const grid = [0.5, 1, 2].flatMap((reflectionShare) =>
    [4, 8, 16].flatMap((reflectionTimeS) =>
      [1.5, 3, 6].map((tailDof) => ({ reflectionShare, reflectionTimeS, tailDof }))
    )
  );
  const results = await each(grid, (noise) => each(CITIES, (site) => measureCity(site, { noise })));
  const shortfall = ({ percentile95M, bounded, beyond, hplM }: CityFigures, k: number): number =>
    Math.max(percentile95M / CITY_TARGETS_M[CITIES[k]], (1 - bounded!) / 0.05, beyond! / 0.005, hplM! / 65);
  printTable(
    ["left out", "share / time (s) / dof", ...CITY_HEADING.slice(2)],
    CITIES.map((site, k) => {
      const costs = results.map((figures) => Math.max(...figures.map((one, j) => j === k ? 0 : shortfall(one, j))));
      const best = costs.indexOf(Math.min(...costs));
      return [site, Object.values(grid[best]).join(" / "), ...cityCells(results[best][k])];
    }),
  );
}

async function walk(): Promise<void> {
  printTable(
    ["solver", "solved", "scatter (m)", "mean (m)"],
    await each(["inertial", "kinematic", "none", "rtklib"] as const, async (solver) => {
      const { solved, sigmaM, meanM } = await measureWalk(solver);
      return [NAMES[solver], solved, listed(sigmaM), listed(meanM)];
    }),
  );
}

async function simulator(): Promise<void> {
  printTable(
    ["noise", "solved", "mean error (m)", "scatter (m)", "expected scatter (m)"],
    await each([undefined, 0.001], async (sigmaM) => {
      const { solved, epochs, meanM, sigmaM: scatterM, expectedM } = await measureSimulator(sigmaM);
      return [
        sigmaM ? "1 mm" : "the paper's",
        `${solved} of ${epochs}`,
        ...[meanM, scatterM, expectedM].map((one) => listed(one)),
      ];
    }),
  );
}

const PARTS: Record<string, () => Promise<void>> = {
  clean,
  faults,
  sizes,
  tokyo,
  skies,
  realFaults,
  cities,
  leftOut,
  walk,
  simulator,
};
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(PARTS)) await PARTS[name]();
