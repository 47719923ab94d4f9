// One epoch of a recording, as the report draws it and as it tells of it when it is picked.
import { counted } from "../../check/words.ts";
import type { Label, LinearModel } from "../../dia/model.ts";
import { displaced } from "../../earth/wgs84.ts";
import { STATE_LABELS } from "../../ins/states.ts";
import { formatGpsTime } from "../../io/calendar.ts";
import { RADIANS_PER_DEGREE, scale } from "../../numeric/vector3.ts";
import type { ProcessedEpoch } from "../../recording/epoch.ts";
import type { EpochDetails, HypothesisPlan, Key, Place, ReportEpoch } from "../report/content.ts";
import { rounded } from "../report/epoch_log.ts";
import { formatNumber } from "../text.ts";
import { COLORS } from "../theme.ts";

/** In the order of {@link lanesOf}. */
export const SATELLITE_STATES: readonly Key[] = [
  { label: "not used", color: COLORS.neutral },
  { label: "used", color: "#9cc7e6" },
  { label: "used, but a rival", color: COLORS.warning },
  { label: "down-weighted", color: "#4b5fc0" },
  { label: "excluded", color: COLORS.fault },
];

export const BEYOND = "beyond a level";
const MOST_HYPOTHESES = 12;
/** A pseudorange's residual of a kilometre keeps its millimetres. */
const MODEL_DIGITS = 7;

export function isState(label: Label): boolean {
  return STATE_LABELS.includes(label);
}

function lanesOf({ used, rivals, downWeighted, excluded }: ProcessedEpoch): (readonly Label[])[] {
  const left = excluded.some(isState) ? [...excluded.filter((label) => !isState(label)), "states"] : excluded;
  return [[], used, rivals.flat().filter((label) => used.includes(label)), downWeighted, left];
}

export function testRatio({ test }: ProcessedEpoch): number | null {
  return test && test.statistic / test.critical;
}

function shareOfLevel(errorM: number | null, levelM: number | null): number | null {
  return errorM === null || levelM === null ? null : Math.abs(errorM) / levelM;
}

function metres(...valuesM: (number | null)[]): string {
  return valuesM.map((valueM) => valueM === null ? "none" : `${formatNumber(valueM)} m`).join(", ");
}

function factsOf(epoch: ProcessedEpoch): [string, string][] {
  const { solution, test, hplM, vplM, errorHM, errorVM, mdbM, monitorRatio, rivals, unused, excludedDoppler } = epoch;
  const facts: Record<string, string | false | null> = {
    "GPS time": formatGpsTime(epoch.time),
    "Position": solution && `${formatNumber(solution.latitudeDeg, 7)}°, ${formatNumber(solution.longitudeDeg, 7)}°, ` +
        `${formatNumber(solution.heightM, 1)} m (${epoch.filter})`,
    "Global test": test &&
      `${formatNumber(test.statistic)}, threshold ${formatNumber(test.critical)}, redundancy ${test.dof}`,
    "Monitor": monitorRatio !== null && `${formatNumber(monitorRatio)} of its threshold`,
    "Largest MDB": mdbM !== null && metres(mdbM),
    "Levels (H, V)": hplM === null ? "none" : `${metres(hplM, vplM)}, for ${counted(epoch.faultsCovered, "fault")}`,
    "A wrong IMU": typeof epoch.imuCovered === "boolean" && (epoch.imuCovered ? "is covered" : "is not covered"),
    "Error (H, V)": errorHM !== null && metres(errorHM, errorVM),
    "Rivals": rivals.slice(0, MOST_HYPOTHESES).map((set) => set.join("+") || "no fault").join(", ") +
      (rivals.length > MOST_HYPOTHESES ? ", …" : ""),
    "Doppler excluded": excludedDoppler.join(" "),
    "Not used": Array.from(
      Map.groupBy(unused, ({ cause }) => cause),
      ([cause, own]) => `${own.map(({ label }) => label).join(" ")} (${cause})`,
    ).join(", "),
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}

function nameOf(members: readonly Label[]): string {
  return members.length > 0 ? `without ${members.join("+")}` : "all satellites";
}

function planOf(epoch: ProcessedEpoch): HypothesisPlan | undefined {
  const all = epoch.hypotheses(), { hplM, excluded, errorM } = epoch;
  if (all.length === 0) return undefined;
  const faulty = excluded.filter((label) => !isState(label));
  const chosen = all.find(({ members }) =>
    members.length === faulty.length && members.every((label) => faulty.includes(label))
  );
  const drawn = all.filter((one, i) => i < MOST_HYPOTHESES || one === chosen);
  return {
    levelM: hplM,
    standing: drawn.map(({ members, offsetM, horizontalM }) => [nameOf(members), offsetM[0], offsetM[1], horizontalM]),
    truthM: errorM ? [-errorM[0], -errorM[1]] : undefined,
    chosen: chosen ? drawn.indexOf(chosen) : -1,
    caption: "The cross is the reported position. Each ring bounds the position that is found without one set of " +
      "satellites, and the level holds them all." +
      (drawn.length < all.length
        ? ` ${drawn.length} of the ${all.length} rings are drawn, the farthest among them.`
        : ""),
  };
}

function modelFileOf({ A, D, l, labels }: LinearModel, { time }: ProcessedEpoch): unknown {
  const short = (row: readonly number[]) => row.map((value) => rounded(value, MODEL_DIGITS));
  const description = `The pseudoranges alone at ${formatGpsTime(time)} GPS time, in metres. ` +
    "The unknowns are east, north, up and the clocks.";
  return { description, labels, A: A.map(short), D: D.map(short), l: short(l) };
}

function detailsOf(epoch: ProcessedEpoch): EpochDetails {
  const sky = epoch.sky().sort((a, b) => a.label < b.label ? -1 : 1), model = epoch.model(), lanes = lanesOf(epoch);
  const stateOf = (label: Label): number => Math.max(0, lanes.findLastIndex((lane) => lane.includes(label)));
  return {
    facts: factsOf(epoch),
    hypotheses: planOf(epoch),
    sky: sky.map(({ label, azimuthDeg, elevationDeg }) => [label, azimuthDeg, elevationDeg, stateOf(label)]),
    tests: {
      columns: ["Satellite", "w", "MDB (m)", "Weight", "Bias (m)"],
      rows: sky.map(({ label, w, mdbM, weight, biasM }) => [label, w, mdbM, weight, biasM]),
    },
    model: model && modelFileOf(model, epoch),
  };
}

function truePlaceOf({ solution, errorM }: ProcessedEpoch): Place | null {
  if (!solution || !errorM) return null;
  const latitudeRad = solution.latitudeDeg * RADIANS_PER_DEGREE,
    longitudeRad = solution.longitudeDeg * RADIANS_PER_DEGREE;
  const place = displaced({ latitudeRad, longitudeRad, heightM: solution.heightM }, scale(errorM, -1));
  return {
    latitudeDeg: place.latitudeRad / RADIANS_PER_DEGREE,
    longitudeDeg: place.longitudeRad / RADIANS_PER_DEGREE,
    heightM: place.heightM,
  };
}

export function reportEpoch(epoch: ProcessedEpoch): ReportEpoch {
  const { elapsedS, status, reason, solution, hplM, vplM, errorHM, errorVM, mdbM, stepMdbM, monitorRatio } = epoch;
  const shareH = shareOfLevel(errorHM, hplM), shareV = shareOfLevel(errorVM, vplM), ratio = testRatio(epoch);
  const share = Math.max(shareH ?? 0, shareV ?? 0), errorV = errorVM && Math.abs(errorVM), heightM = solution?.heightM;
  return {
    timeS: elapsedS,
    status,
    reason,
    warning: share > 1 ? BEYOND : undefined,
    severity: share > 1 ? share : Math.max(ratio ?? 0, monitorRatio ?? 0),
    values: { ratio, monitorRatio, mdbM, stepMdbM, hplM, vplM, errorH: errorHM, errorV, shareH, shareV, heightM },
    lanes: lanesOf(epoch),
    place: solution,
    truePlace: truePlaceOf(epoch),
    details: () => detailsOf(epoch),
  };
}
