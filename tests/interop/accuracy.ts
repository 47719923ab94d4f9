// Measurements on the public recordings, beside RTKLIB. accuracy_test.ts holds them to their targets, and
// accuracy_tables.ts prints the tables of docs/accuracy.md.
import { adjustLinear } from "../../lib/dia/linear_form.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { readNavigation } from "../../lib/io/rinex/navigation.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { openObservationFile } from "../../lib/io/observation_file.ts";
import { readTrack } from "../../lib/io/reference/reader.ts";
import { placeAt } from "../../lib/io/reference/track.ts";
import type { RawEpoch } from "../../lib/gnss/measurements.ts";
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
import { enuAxes, toGeodetic } from "../../lib/earth/wgs84.ts";
import { diagonal, fromRows, identity, sandwich } from "../../lib/numeric/matrix.ts";
import { median, quantile } from "../../lib/numeric/quantile.ts";
import { norm, RADIANS_PER_DEGREE, rotate, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { isBeyond } from "../recording/support.ts";
import { besidePlain } from "./plain_filter.ts";
import { filesOf, RECORDINGS, type Site, textOf } from "./recordings.ts";
import { type RtklibEpoch, solveWithRtklib } from "./rtklib.ts";

function nearest<Row extends { towS: number }>(rows: readonly Row[], towS: number): Row | undefined {
  return rows.find((row) => Math.abs(row.towS - towS) < 0.02);
}

async function rawEpochs(site: Site): Promise<RawEpoch[]> {
  return (await Array.fromAsync((await openObservationFile(filesOf(site).observations)).batches)).flat();
}

async function truthOf(site: Site): Promise<(towS: number) => Vector3 | undefined> {
  const { truth } = RECORDINGS[site];
  if (typeof truth !== "string") return () => placeAt(truth.latitudeDeg, truth.longitudeDeg, truth.heightM)!;
  const [{ time }] = await rawEpochs(site), { track } = await readTrack(filesOf(site).reference as Uint8Array, time);
  return (towS) => track.at({ week: time.week, towS }) ?? undefined;
}

async function solve(site: Site, config: RecordingConfig, withImu = false): Promise<readonly ProcessedEpoch[]> {
  return (await processRecording(filesOf(site, withImu), config)).epochs;
}

type Peer = Parameters<typeof solveWithRtklib>[1];

/** RTKLIB reads the files themselves, unless they are in formats that it lacks or faults have to go in. */
async function rtklib(
  site: Site,
  faults?: { labels: readonly string[]; biasM: number; fromS: number },
  peer?: Peer,
): Promise<RtklibEpoch[]> {
  const files = filesOf(site);
  const isNew = site === "rinex4-kms3",
    epochs = isNew || faults || site === "android-2016" ? await rawEpochs(site) : [];
  const biased = epochs.map(({ time, observations }) => ({
    time,
    observations: observations.map((one) => {
      const applies = faults?.labels.includes(one.satellite) && time.towS - epochs[0].time.towS >= faults.fromS;
      return applies ? { ...one, pseudorangeM: one.pseudorangeM + faults!.biasM } : one;
    }),
  }));
  const broadcast = isNew ? await readNavigation(files.navigation[0]) : undefined;
  return solveWithRtklib({
    observations: biased.length > 0 ? writeObservations(biased) : textOf(files.observations),
    navigation: broadcast ? writeNavigation(broadcast.ephemerides, broadcast) : files.navigation.map(textOf),
  }, peer);
}

type Track = readonly { towS: number; positionM: Vector3 }[];

function trackOf(epochs: readonly ProcessedEpoch[]): Track {
  return epochs.flatMap(({ time, solution }) => solution ? [{ towS: time.towS, positionM: solution.positionM }] : []);
}

function distancesM(track: Track, truth: (towS: number) => Vector3 | undefined): number[] {
  return track.flatMap(({ towS, positionM }) => truth(towS) ? [norm(subtract(positionM, truth(towS)!))] : []);
}

function errorsM(track: Track, truth: (towS: number) => Vector3 | undefined): Vector3[] {
  return track.flatMap(({ towS, positionM }) =>
    truth(towS) ? [rotate(enuAxes(toGeodetic(positionM)), subtract(positionM, truth(towS)!))] : []
  );
}

/** East, north and up: the mean difference from the truth, and the standard deviation about that. */
export function spread(
  track: Track,
  truth: (towS: number) => Vector3 | undefined,
): { meanM: number[]; sigmaM: number[] } {
  const errors = errorsM(track, truth);
  const average = (value: (error: Vector3) => number) =>
    errors.reduce((sum, error) => sum + value(error), 0) / errors.length;
  const meanM = [0, 1, 2].map((k) => average((error) => error[k]));
  return { meanM, sigmaM: meanM.map((mean, k) => Math.sqrt(average((error) => (error[k] - mean) ** 2))) };
}

export interface CleanFigures {
  readonly epochs: number;
  readonly solved: number;
  readonly fromRtklibM: number;
  /** Snapshot, static (if it is) and kinematic. */
  readonly errorM: (number | null)[];
  readonly rtklibErrorM: number;
  /** Medians over the epochs that cover two faults, and the counts of those, for the same three solvers. */
  readonly hplM: (number | null)[];
  readonly coveringTwo: (number | null)[];
  /** Epochs with an exclusion, for the same three solvers. */
  readonly excluding: (number | null)[];
}

export async function measureClean(site: Site): Promise<CleanFigures> {
  const snapshots = await solve(site, { dynamics: "none" }), ours = trackOf(snapshots), theirs = await rtklib(site);
  const runs = [snapshots, site === "walk" ? null : await solve(site, { dynamics: "static" }), await solve(site, {})];
  const truth = await truthOf(site), covering = runs.map((epochs) => epochs?.filter((one) => one.faultsCovered === 2));
  return {
    hplM: covering.map((epochs) => epochs ? median(epochs.map(({ hplM }) => hplM!)) : null),
    coveringTwo: covering.map((epochs) => epochs?.length ?? null),
    epochs: snapshots.length,
    solved: ours.length,
    fromRtklibM: median(distancesM(ours, (towS) => nearest(theirs, towS)?.positionM)),
    errorM: runs.map((epochs) => epochs && median(distancesM(trackOf(epochs), truth))),
    rtklibErrorM: median(distancesM(theirs, truth)),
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
  /** A healthy one was excluded, and no doubt was raised. RTKLIB never raises one. */
  readonly misleading: number;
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
    truth = await truthOf(site);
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
          isSure: true,
          excluded: nearest(cleanRtklib, towS)?.used.filter((label) => !used.includes(label)) ?? [],
        };
      })
      : (await solve(site, config, solver === "inertial")).flatMap(({ time: { towS }, solution, excluded, status }) => {
        return solution ? [{ towS, positionM: solution.positionM, excluded, isSure: status !== "ambiguous" }] : [];
      });
    const counted = clean.filter((_, i) => labels.every((label) => high[i].includes(label)));
    const solved = counted.flatMap(({ time }) => nearest(outcomes, time.towS) ?? []);
    const wrong = solved.filter(({ excluded }) => excluded.some((label) => !labels.includes(label)));
    figures.push({
      labels,
      epochs: counted.length,
      right: solved.filter(({ excluded }) => excluded.toSorted().join() === labels.join()).length,
      wrong: wrong.length,
      misleading: wrong.filter(({ isSure }) => isSure).length,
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
  return { solved: track.length, ...spread(track, await truthOf("walk")) };
}

export interface CityFigures {
  /** The share of the epochs with a true position that are solved. */
  readonly solved: number;
  /** Horizontal. */
  readonly medianM: number;
  readonly percentile95M: number;
  /** The shares of the epochs with a level, and with an error beyond either level. */
  readonly bounded?: number;
  readonly beyond?: number;
  readonly hplM?: number;
}

function cityErrors(horizontalM: readonly number[], epochs: number): CityFigures {
  return {
    solved: horizontalM.length / epochs,
    medianM: median(horizontalM),
    percentile95M: quantile(horizontalM, 0.95),
  };
}

export async function measureCity(site: Site, config: RecordingConfig = {}): Promise<CityFigures> {
  const all = await solve(site, config),
    scored = all.filter(({ errorHM }) => errorHM !== null),
    truth = await truthOf(site);
  const epochs = scored.length + all.filter(({ solution, time }) => !solution && truth(time.towS)).length;
  const bounded = scored.filter(({ hplM }) => hplM !== null);
  return {
    ...cityErrors(scored.map(({ errorHM }) => errorHM!), epochs),
    bounded: bounded.length / epochs,
    beyond: bounded.filter(isBeyond).length / epochs,
    hplM: median(bounded.map(({ hplM }) => hplM!)),
  };
}

export async function measureCityPlain(site: Site): Promise<CityFigures> {
  const { plainM } = await besidePlain(filesOf(site));
  return cityErrors(plainM, plainM.length);
}

export async function measureCityPeer(site: Site, peer: Peer): Promise<CityFigures> {
  const truth = await truthOf(site), errors = errorsM(await rtklib(site, undefined, peer), truth);
  const epochs = (await rawEpochs(site)).filter(({ time }) => truth(time.towS)).length;
  return cityErrors(errors.map(([east, north]) => Math.hypot(east, north)), Math.max(epochs, errors.length));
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
