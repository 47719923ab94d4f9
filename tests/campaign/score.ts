// Runs faults through `streamRecording`, and counts what becomes of them.
import { type RecordingConfig, type RecordingFiles, streamRecording } from "../../lib/mod.ts";
import { subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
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
  /** Of all epochs: those whose levels cover their faults, and those of them with an error beyond a level. */
  covered: number;
  beyond: number;
  /** Those with levels for fewer faults than there are, and an error beyond one. */
  beyondUncovered: number;
  /** For each run that ever has just its faulty satellites excluded: how long that took. */
  delaysS: number[];
  /** The faults of runs that went beyond a level which covered them. */
  failures: string[];
}

export function emptyScore(): Score {
  return {
    ...{ runs: 0, epochs: 0, right: 0, ambiguous: 0, wrong: 0, missed: 0, exact: 0 },
    ...{ covered: 0, beyond: 0, beyondUncovered: 0, delaysS: [], failures: [] },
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

/** What is run. Its files must have a reference. */
export interface Trial {
  readonly files: RecordingFiles;
  readonly config: RecordingConfig;
  /** The faults that the recording has of itself. */
  readonly own?: readonly Fault[];
  /** East, north and up: by how much the reference is known to be off. */
  readonly offsetM?: Vector3;
}

export async function scoreRun(
  { files, config, own = [], offsetM = [0, 0, 0] }: Trial,
  faults: readonly Fault[],
): Promise<Score> {
  const score = { ...emptyScore(), runs: 1 }, inject = faults.map(({ text }) => text);
  let firstS: number | undefined;
  await streamRecording(files, { ...config, inject }, (epoch) => {
    const { elapsedS, status, used, errorM, hplM, vplM } = epoch;
    const excluded = epoch.excluded.filter((label) => /\d/.test(label));
    const faulty = [
      ...new Set([...faults, ...own].filter((fault) => isActive(fault, elapsedS)).map(({ label }) => label)),
    ]
      .filter((label) => used.includes(label) || excluded.includes(label));
    if (hplM !== null && errorM) {
      const [east, north, up] = subtract(errorM, offsetM),
        isBeyond = Math.hypot(east, north) > hplM || Math.abs(up) > vplM!;
      if (faulty.length <= epoch.faultsCovered) score.covered++, score.beyond += +isBeyond;
      else score.beyondUncovered += +isBeyond;
    }
    const namesHealthy = excluded.some((label) => !faulty.includes(label));
    const isWrong = status === "adapted" && namesHealthy;
    if (faulty.length === 0 && !isWrong) return;
    const isExact = !namesHealthy && excluded.length === faulty.length;
    score.epochs++, score.exact += +isExact, firstS ??= elapsedS;
    score[
      isWrong ? "wrong" : status === "ambiguous" || status === "unresolved" ? "ambiguous" : isExact ? "right" : "missed"
    ]++;
    if (isExact && score.delaysS.length === 0) score.delaysS.push(elapsedS - firstS);
  });
  if (score.beyond > 0) score.failures.push(inject.join(" "));
  return score;
}
