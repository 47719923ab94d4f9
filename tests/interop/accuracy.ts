// Measurements on the public recordings, beside RTKLIB. accuracy_test.ts holds them to their targets, and
// accuracy_tables.ts prints the tables of docs/accuracy.md.
import { join } from "node:path";
import { adjustLinear } from "../../lib/dia/linear_form.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { readNavigation } from "../../lib/io/rinex/navigation.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { readObservations } from "../../lib/io/rinex/observations.ts";
import {
  paperScenario,
  type ProcessedEpoch,
  processRecording,
  type RecordingConfig,
  type Scenario,
  simulate,
  type SimulatedEpoch,
  simulateRecording,
} from "../../lib/mod.ts";
import { enuAxes, toEcef, toGeodetic } from "../../lib/earth/wgs84.ts";
import { diagonal, fromRows, identity, sandwich } from "../../lib/numeric/matrix.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { norm, RADIANS_PER_DEGREE, rotate, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { type RtklibEpoch, solveWithRtklib } from "./rtklib.ts";
import { recording } from "./support.ts";

function placeM(latitudeDeg: number, longitudeDeg: number, heightM: number): Vector3 {
  return toEcef({
    latitudeRad: latitudeDeg * RADIANS_PER_DEGREE,
    longitudeRad: longitudeDeg * RADIANS_PER_DEGREE,
    heightM,
  });
}

const FILES = {
  "gsi-0759": ["07590920.05o", "07590920.05n"],
  "septentrio": ["base.obs", "base.nav"],
  "rinex4-kms3": ["KMS300DNK_R_20221591000_01H_30S_MO.crx", "KMS300DNK_R_20221591000_01H_MN.rnx.gz"],
  "walk": ["walk.obs", "walk.nav"],
} as const;

export type Site = keyof typeof FILES;
export const SITES = Object.keys(FILES) as Site[];

const STATIONS_M: Record<Exclude<Site, "walk">, Vector3> = {
  "gsi-0759": [-3976219.5082, 3382372.5671, 3652512.9849],
  "septentrio": placeM(35.134707705, 136.977577939, 104.853),
  "rinex4-kms3": [3516213.4380, 781859.8595, 5246037.9660],
};

function read(site: Site, name: string): Uint8Array {
  return Deno.readFileSync(join(recording(site).path, name));
}

function filesOf(site: Site): { observations: Uint8Array; navigation: Uint8Array } {
  return { observations: read(site, FILES[site][0]), navigation: read(site, FILES[site][1]) };
}

function nearest<Row extends { towS: number }>(rows: readonly Row[], towS: number): Row | undefined {
  return rows.find((row) => Math.abs(row.towS - towS) < 0.02);
}

function truthOf(site: Site): (towS: number) => Vector3 {
  if (site !== "walk") return () => STATIONS_M[site];
  const rows = new TextDecoder().decode(read(site, "reference.csv")).trim().split("\n").slice(1).map((line) => {
    const [, towS, latitudeDeg, longitudeDeg, heightM] = line.split(",").map(Number);
    return { towS, positionM: placeM(latitudeDeg, longitudeDeg, heightM) };
  });
  return (towS) => nearest(rows, towS)!.positionM;
}

async function solve(site: Site, config: RecordingConfig, withImu = false): Promise<readonly ProcessedEpoch[]> {
  return (await processRecording({ ...filesOf(site), imu: withImu ? read(site, "imu.csv") : undefined }, config))
    .epochs;
}

/** RTKLIB reads the files themselves, unless they are in formats that it lacks or faults have to go in. */
async function rtklib(
  site: Site,
  faults?: { labels: readonly string[]; biasM: number; fromS: number },
): Promise<RtklibEpoch[]> {
  const files = filesOf(site), decoder = new TextDecoder(), isNew = site === "rinex4-kms3";
  const { epochs } = await readObservations(files.observations),
    { ephemerides, klobuchar } = await readNavigation(files.navigation);
  const biased = epochs.map(({ time, observations }) => ({
    time,
    observations: observations.map((one) => {
      const applies = faults?.labels.includes(one.satellite) && time.towS - epochs[0].time.towS >= faults.fromS;
      return applies ? { ...one, pseudorangeM: one.pseudorangeM + faults!.biasM } : one;
    }),
  }));
  return solveWithRtklib({
    observations: isNew || faults ? writeObservations(biased) : decoder.decode(files.observations),
    navigation: isNew ? writeNavigation(ephemerides, { klobuchar }) : decoder.decode(files.navigation),
  });
}

type Track = readonly { towS: number; positionM: Vector3 }[];

function trackOf(epochs: readonly ProcessedEpoch[]): Track {
  return epochs.flatMap(({ time, solution }) => solution ? [{ towS: time.towS, positionM: solution.positionM }] : []);
}

function distancesM(track: Track, truth: (towS: number) => Vector3 | undefined): number[] {
  return track.flatMap(({ towS, positionM }) => truth(towS) ? [norm(subtract(positionM, truth(towS)!))] : []);
}

/** East, north and up: the mean difference from the truth, and the standard deviation about that. */
export function spread(track: Track, truth: (towS: number) => Vector3): { meanM: number[]; sigmaM: number[] } {
  const errors = track.map(({ towS, positionM }) =>
    rotate(enuAxes(toGeodetic(positionM)), subtract(positionM, truth(towS)))
  );
  const average = (value: (error: Vector3) => number) =>
    errors.reduce((sum, error) => sum + value(error), 0) / errors.length;
  const meanM = [0, 1, 2].map((k) => average((error) => error[k]));
  return { meanM, sigmaM: meanM.map((mean, k) => Math.sqrt(average((error) => (error[k] - mean) ** 2))) };
}

export interface CleanFigures {
  readonly epochs: number;
  readonly solved: number;
  readonly fromRtklibM: number;
  readonly errorM: number;
  readonly rtklibErrorM: number;
  /** Epochs with an exclusion: snapshot, static (if it is) and kinematic. */
  readonly excluding: (number | null)[];
}

export async function measureClean(site: Site): Promise<CleanFigures> {
  const snapshots = await solve(site, { dynamics: "none" }), ours = trackOf(snapshots), theirs = await rtklib(site);
  const runs = [snapshots, site === "walk" ? null : await solve(site, { dynamics: "static" }), await solve(site, {})];
  return {
    epochs: snapshots.length,
    solved: ours.length,
    fromRtklibM: median(distancesM(ours, (towS) => nearest(theirs, towS)?.positionM)),
    errorM: median(distancesM(ours, truthOf(site))),
    rtklibErrorM: median(distancesM(theirs, truthOf(site))),
    excluding: runs.map((epochs) => epochs && epochs.filter(({ excluded }) => excluded.length > 0).length),
  };
}

/** One faulty set, over the epochs in which all of it is high enough. */
export interface FaultFigures {
  readonly labels: readonly string[];
  readonly epochs: number;
  /** Exactly the faulty satellites were excluded. */
  readonly right: number;
  /** A healthy one was excluded. */
  readonly wrong: number;
  readonly lost: number;
  readonly errorsM: readonly number[];
}

export type Solver = "static" | "kinematic" | "none" | "inertial" | "rtklib";

export interface FaultTrial {
  readonly site: Site;
  readonly count: 1 | 2;
  readonly biasM: number;
  readonly fromS: number;
  readonly aboveDeg: number;
}

export const ONE_FAULT: FaultTrial = { site: "gsi-0759", count: 1, biasM: 15, fromS: 300, aboveDeg: 15 };
export const TWO_FAULTS: FaultTrial = { ...ONE_FAULT, count: 2, biasM: 100 };
export const WALK_FAULT: FaultTrial = { site: "walk", count: 1, biasM: 30, fromS: 60, aboveDeg: 0 };

/** Every satellite in turn, or every pair. */
export async function measureFaults(
  { site, count, biasM, fromS, aboveDeg }: FaultTrial,
  solver: Solver,
): Promise<FaultFigures[]> {
  const clean = (await solve(site, { dynamics: "none" })).filter(({ elapsedS }) => elapsedS >= fromS),
    truth = truthOf(site);
  const high = clean.map((epoch) => epoch.sky().filter((one) => one.elevationDeg > aboveDeg).map(({ label }) => label));
  const singles = [...new Set(high.flat())].sort(), cleanRtklib = solver === "rtklib" ? await rtklib(site) : [];
  const sets = count === 1
    ? singles.map((a) => [a])
    : singles.flatMap((a, i) => singles.slice(i + 1).map((b) => [a, b]));
  const figures: FaultFigures[] = [];
  for (const labels of sets) {
    const inject = labels.map((label) => `${label}:${biasM}@${fromS}`);
    const config = { inject, dynamics: solver === "inertial" || solver === "rtklib" ? undefined : solver };
    const outcomes = solver === "rtklib"
      ? (await rtklib(site, { labels, biasM, fromS })).map(({ towS, positionM, used }) => {
        return {
          towS,
          positionM,
          excluded: nearest(cleanRtklib, towS)?.used.filter((label) => !used.includes(label)) ?? [],
        };
      })
      : (await solve(site, config, solver === "inertial")).flatMap(({ time: { towS }, solution, excluded }) => {
        return solution ? [{ towS, positionM: solution.positionM, excluded }] : [];
      });
    const counted = clean.filter((_, i) => labels.every((label) => high[i].includes(label)));
    const solved = counted.flatMap(({ time }) => nearest(outcomes, time.towS) ?? []);
    figures.push({
      labels,
      epochs: counted.length,
      right: solved.filter(({ excluded }) => excluded.toSorted().join() === labels.join()).length,
      wrong: solved.filter(({ excluded }) => excluded.some((label) => !labels.includes(label))).length,
      lost: counted.length - solved.length,
      errorsM: distancesM(solved, truth),
    });
  }
  return figures;
}

export async function measureWalk(
  solver: Exclude<Solver, "static">,
): Promise<ReturnType<typeof spread> & { solved: number }> {
  const track = solver === "rtklib"
    ? await rtklib("walk")
    : trackOf(await solve("walk", { dynamics: solver === "inertial" ? undefined : solver }, solver === "inertial"));
  return { solved: track.length, ...spread(track, truthOf("walk")) };
}

/** Of a fix that does not know the satellites' noise. RTKLIB's weights are nearly equal. */
function equalWeightVariances(sky: SimulatedEpoch["sky"], { gnss }: Scenario): number[] {
  const A = fromRows(sky.map(({ azimuthDeg, elevationDeg }) => {
    const [azimuth, elevation] = [azimuthDeg * RADIANS_PER_DEGREE, elevationDeg * RADIANS_PER_DEGREE];
    return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation), 1];
  }));
  const labels = sky.map(({ label }) => label);
  const gain = adjustLinear({ A, D: identity(A.rows), l: new Float64Array(A.rows), labels }).solver.gain();
  const noise = diagonal(labels.map((label) => gnss.satellites.find((one) => one.label === label)!.sigmaM ** 2));
  return [0, 1, 2].map((k) => sandwich(gain, noise).data[5 * k]);
}

/** RTKLIB on the paper's flight as `simulate` writes it, with the scenario's noise or with `sigmaM`. */
export async function measureSimulator(
  sigmaM?: number,
): Promise<ReturnType<typeof spread> & { solved: number; epochs: number; expectedM: number[] }> {
  const { satellites } = paperScenario().gnss;
  const scenario = paperScenario({
    imu: { rateHz: 1 },
    gnss: { satellites: satellites.map((one) => ({ ...one, sigmaM: sigmaM ?? one.sigmaM })) },
  });
  const { files, truth } = simulateRecording(scenario), track = await solveWithRtklib(files);
  const rows = truth.map(({ tow_s, x_m, y_m, z_m }) => ({ towS: tow_s, positionM: [x_m, y_m, z_m] as const }));
  const variances = simulate(scenario).epochs.map(({ sky }) => equalWeightVariances(sky, scenario));
  const expectedM = [0, 1, 2].map((k) => Math.sqrt(variances.reduce((sum, one) => sum + one[k], 0) / variances.length));
  return {
    solved: track.length,
    epochs: truth.length,
    expectedM,
    ...spread(track, (towS) => nearest(rows, towS)!.positionM),
  };
}
