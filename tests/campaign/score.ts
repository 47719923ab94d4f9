// Runs faults through `streamRecording`, and counts what becomes of them.
import { type ProcessedEpoch, type RecordingConfig, type RecordingFiles, streamRecording } from "../../lib/mod.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { add, dot, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { IMU } from "../../lib/recording/basis.ts";
import { type Fault, isActive, type Sky } from "./cases.ts";

export interface Score {
  runs: number;
  /** Epochs with a fault in a satellite above the mask, or with a healthy one named. The next four add up to it. */
  epochs: number;
  /** Just the faulty satellites are excluded, without rivals. */
  right: number;
  /** `ambiguous` or `unresolved`. */
  ambiguous: number;
  /** `adapted`, with a healthy satellite excluded. */
  wrong: number;
  /** A faulty satellite is used without a doubt. */
  missed: number;
  /** Just the faulty satellites are excluded, with or without rivals. */
  exact: number;
  /** Of all epochs: those whose levels cover as many faults as are present. */
  covered: number;
  /** Those of them with an error beyond a level. In the second kind, sub-filters remember further faults that have ended. */
  beyond: number;
  beyondRemembered: number;
  /** Errors beyond a level that covers fewer faults than are present. */
  beyondUncovered: number;
  /** Covered epochs in which the true hypothesis was refuted, or was beyond its own bound. */
  refuted: number;
  outOfBound: number;
  /** For each run that ever has just its faulty satellites excluded: how long that took. */
  delaysS: number[];
  /** The faults of runs with any such epoch, or with an error beyond a level that covered them. */
  failures: string[];
}

export function emptyScore(): Score {
  return {
    ...{ runs: 0, epochs: 0, right: 0, ambiguous: 0, wrong: 0, missed: 0, exact: 0 },
    ...{
      covered: 0,
      beyond: 0,
      beyondRemembered: 0,
      beyondUncovered: 0,
      refuted: 0,
      outOfBound: 0,
      delaysS: [],
      failures: [],
    },
  };
}

export function pooled(scores: readonly Score[]): Score {
  const keys = Object.keys(emptyScore()) as (keyof Score)[];
  return Object.fromEntries(keys.map((key) => {
    const values = scores.map((score) => score[key]);
    return [key, Array.isArray(emptyScore()[key]) ? values.flat() : (values as number[]).reduce((a, b) => a + b, 0)];
  })) as unknown as Score;
}

export async function skyOf(files: RecordingFiles, config: RecordingConfig): Promise<Sky> {
  const sky: Sky[number][] = [];
  await streamRecording({ ...files, imu: undefined }, { ...config, dynamics: "none", protection: {} }, (epoch) => {
    sky.push({ elapsedS: epoch.elapsedS, labels: epoch.sky().map(({ label }) => label) });
  });
  return sky;
}

/** A range whose true error is more than so many σ is a fault that the recording has of itself. */
const OWN_FAULT = 3;

/** The faults of a real drive, from its reference track: each a single epoch. */
export async function ownFaultsOf(files: RecordingFiles, config: RecordingConfig): Promise<Fault[]> {
  const faults: Fault[] = [];
  await streamRecording({ ...files, imu: undefined }, { ...config, dynamics: "kinematic" }, (epoch) => {
    const { elapsedS, errorM } = epoch;
    const model = epoch.model();
    if (!model || !errorM) return;
    // The model is set against the prediction, which is within decimetres of the estimate.
    const errorsM = model.l.map((l, i) => l + dot(model.A[i] as unknown as Vector3, errorM));
    const sigmasM = errorsM.map((_, i) => Math.sqrt((model.D as number[][])[i][i]));
    const clockM = median(errorsM.filter((_, i) => sigmasM[i] <= median(sigmasM)));
    for (const [i, label] of model.labels!.entries()) {
      if (Math.abs(errorsM[i] - clockM) > OWN_FAULT * sigmasM[i]) {
        faults.push({ label, fromS: elapsedS, toS: elapsedS, text: "" });
      }
    }
  });
  return faults;
}

/** What is run. Its files must have a reference. */
export interface Trial {
  readonly files: RecordingFiles;
  readonly config: RecordingConfig;
  /** The faults that the recording has of itself. */
  readonly own?: readonly Fault[];
  /** East, north and up: by how much the reference is known to be off. */
  readonly offsetM?: Vector3;
  /** What a row of the IMU's table is over a rate: its interval if it holds increments, or else 1. */
  readonly imuRowS?: number;
}

/** The files with the IMU's fault in them. Its table is a week, a time of week and the six values. */
function withImuFault({ files, imuRowS = 1 }: Trial, faults: readonly Fault[], startTowS: number): RecordingFiles {
  const fault = faults.find(({ imu }) => imu);
  if (!fault) return files;
  const { axis, bias } = fault.imu!;
  const text = typeof files.imu === "string" ? files.imu : new TextDecoder().decode(files.imu as Uint8Array);
  const imu = text.replace(/^\d.*$/gm, (line) => {
    const row = line.split(",").map(Number);
    return row[1] < startTowS + fault.fromS ? line : row.with(2 + axis, row[2 + axis] + bias * imuRowS).join();
  });
  return { ...files, imu };
}

async function startOf({ files, config }: Trial): Promise<number> {
  const summary = await streamRecording(
    { ...files, imu: undefined },
    { ...config, dynamics: "none", protection: {} },
    () => {},
  );
  return summary.start.towS;
}

function isBeyond([east, north, up]: Vector3, horizontalM: number, verticalM: number): boolean {
  return Math.hypot(east, north) > horizontalM || Math.abs(up) > verticalM;
}

/**
 * What became of the hypothesis that just the `faulty` are wrong. A sub-filter lacks whole groups, so with many
 * satellites the smallest set that holds them stands in for it. Its members do not name satellites that are out of
 * sight, so if one of those was faulty, it is any of the sets that look the same.
 */
function checkTruth(
  standing: ReturnType<ProcessedEpoch["hypotheses"]>,
  faulty: readonly string[],
  errorM: Vector3,
  { isGrouped, isPartlyHidden }: { isGrouped: boolean; isPartlyHidden: boolean },
) {
  const sets = standing.filter(({ members }) => faulty.every((label) => members.includes(label)))
    .sort((a, b) => a.members.length - b.members.length || a.horizontalM - b.horizontalM);
  if (sets.length === 0 || (!isGrouped && sets[0].members.length > faulty.length)) return "refuted";
  const alike = isPartlyHidden ? sets.filter(({ members }) => members.length === sets[0].members.length) : [sets[0]];
  const isOut = alike.every(({ offsetM, horizontalM, verticalM }) =>
    isBeyond(add(errorM, offsetM), horizontalM, verticalM)
  );
  return isOut ? "outOfBound" : undefined;
}

export async function scoreRun(trial: Trial, faults: readonly Fault[]): Promise<Score> {
  const { config, own = [], offsetM = [0, 0, 0] } = trial;
  const score = { ...emptyScore(), runs: 1 };
  const inject = faults.filter(({ imu }) => !imu).map(({ text }) => text);
  const files = inject.length < faults.length ? withImuFault(trial, faults, await startOf(trial)) : trial.files;
  const labelsOf = (some: readonly Fault[]): string[] => [...new Set(some.map(({ label }) => label))];
  const seen = new Set<string>();
  let firstS: number | undefined;
  await streamRecording(files, { ...config, inject }, (epoch) => {
    const { elapsedS, status, used, hplM, vplM, faultsCovered } = epoch;
    if (!epoch.errorM) return;
    const errorM = subtract(epoch.errorM, offsetM);
    const excluded = epoch.excluded.filter((label) => /\d/.test(label));
    const inSight = [...used, ...excluded];
    const active = labelsOf([...faults, ...own].filter((fault) => isActive(fault, elapsedS)));
    const faulty = active.filter((label) => inSight.includes(label));
    // Levels from the snapshot owe nothing to the IMU.
    const isImuWrong = active.includes(IMU) && epoch.filter === "inertial" && config.protection?.basis !== "snapshot";
    const imu = isImuWrong ? [IMU] : [];
    for (const label of inSight) seen.add(label);
    const standing = epoch.hypotheses();
    // Only a prediction gives a hypothesis more degrees of freedom than its ranges have.
    const hasMemory = standing.some(({ members, dof }) => dof > Math.max(0, inSight.length - members.length - 4));

    if (hplM !== null) {
      const beyond = +isBeyond(errorM, hplM, vplM!);
      const begun = labelsOf(
        [...faults, ...own].filter(({ label, fromS }) => label !== IMU && fromS < elapsedS + 0.009),
      );
      const counted = hasMemory ? begun.filter((label) => seen.has(label)) : faulty;
      const isCovered = faulty.length + imu.length <= faultsCovered && (!isImuWrong || epoch.imuCovered === true);
      score.covered += +isCovered;
      if (!isCovered) score.beyondUncovered += beyond;
      else if (counted.length + imu.length > faultsCovered) score.beyondRemembered += beyond;
      else {
        score.beyond += beyond;
        const suspects = counted.filter((label) => inSight.includes(label));
        const sky = { isGrouped: seen.size > 10, isPartlyHidden: suspects.length < counted.length };
        const failure = checkTruth(standing, [...suspects, ...imu], errorM, sky);
        if (failure) score[failure]++;
      }
    }

    const namesHealthy = excluded.some((label) => !faulty.includes(label));
    const isWrong = status === "adapted" && namesHealthy;
    if (faulty.length === 0 && !isWrong) return;
    const isExact = !namesHealthy && excluded.length === faulty.length;
    const isDoubtful = status === "ambiguous" || status === "unresolved";
    firstS ??= elapsedS;
    score.epochs++;
    score.exact += +isExact;
    score[isWrong ? "wrong" : isDoubtful ? "ambiguous" : isExact ? "right" : "missed"]++;
    if (isExact && score.delaysS.length === 0) score.delaysS.push(elapsedS - firstS);
  });
  const { beyond, refuted, outOfBound } = score;
  if (beyond + refuted + outOfBound > 0) {
    score.failures.push(
      `${faults.map(({ text }) => text).join(" ")} ${JSON.stringify({ beyond, refuted, outOfBound })}`,
    );
  }
  return score;
}
