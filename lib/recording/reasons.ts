// An epoch's decision in words.
import { counted } from "../check/words.ts";
import type { Label } from "../dia/model.ts";
import type { EphemerisProblem } from "../gnss/ephemeris_store.ts";
import { UNKNOWNS } from "../gnss/snapshot.ts";
import { SYSTEM_NAMES, systemOf } from "../gnss/systems.ts";
import { NO_FAULT } from "../integrity/verdict.ts";
import { type Decision, type FilterEvent, REFLECTIONS } from "./decision.ts";

/** Why an observed satellite did not reach the tests, other than the mask. */
export type Unusable = EphemerisProblem | "ignored" | "impossible range" | "weak";

/** The used satellite in which the largest bias could go unseen, and the largest sudden bias in any. */
export interface Unseen {
  readonly label: Label;
  readonly mdbM: number;
  readonly stepMdbM: number;
}

interface Circumstances {
  readonly critical: number;
  readonly maxFaults: number;
  readonly unusable: ReadonlyMap<Label, Unusable>;
  readonly unseen: Unseen | null;
  /** The name of a monitor that has raised an alarm. */
  readonly alarm?: string;
  readonly clockJumpS?: number;
}

const MOST_RIVALS = 4;

const EVENTS: Readonly<Record<FilterEvent, string>> = {
  "wrong position": "state fault: the predicted position disagrees with the satellites, and was found afresh",
  "wrong velocity": "state fault: the predicted velocity disagrees with the Dopplers, and was found afresh",
  "strayed": "the filter had strayed from the likeliest hypothesis, and goes on from there",
  "started": "the filter starts here",
  "aligned": "the heading is now known and the inertial filter takes over",
  "no IMU": "the IMU data break off",
};

function signed(value: number, decimals: number): string {
  return `${value < 0 ? "" : "+"}${value.toFixed(decimals)}`;
}

function describeUnseen({ label, mdbM, stepMdbM }: Unseen): string {
  if (mdbM === Infinity) return `any bias in ${label} could have gone unseen`;
  const size = mdbM.toFixed(1), step = stepMdbM < mdbM ? stepMdbM.toFixed(1) : size;
  return `a bias of up to ${size} m in ${label} could have gone unseen${step === size ? "" : ` (${step} m if sudden)`}`;
}

function listed({ exclusions }: Decision): string {
  const [[first, { biasM }]] = exclusions;
  if (Number.isNaN(biasM)) return `all of ${SYSTEM_NAMES[systemOf(first)]}`;
  const each = Array.from(exclusions, ([label, { biasM }]) => `${label} (${signed(biasM, 1)} m)`), last = each.pop()!;
  return each.length > 0 ? `${each.join(", ")} and ${last}` : last;
}

function describeRivals(rivals: Decision["rivals"]): string {
  if (rivals[0][0] === NO_FAULT) return "the data cannot show whether that fault goes on";
  if (rivals[0][0] === REFLECTIONS) return "reflections in the others would also make a range look too short";
  const others = rivals.slice(0, MOST_RIVALS).map((set) => set.join("+")).join(" or ");
  const more = rivals.length > MOST_RIVALS ? ` or ${counted(rivals.length - MOST_RIVALS, "other set")}` : "";
  return `a fault in ${others}${more} would explain the data about as well`;
}

function describeExclusions(decision: Decision): string {
  const { rivals, levels } = decision, found = `excluded ${listed(decision)}`;
  if (rivals.length > 0) return `${found}, but ${describeRivals(rivals)}`;
  return `${found}, and ${levels ? "the rest agree" : "too few are left to bound the error"}`;
}

function verdict(decision: Decision, { critical, maxFaults, unseen }: Circumstances): string {
  const { status, sky: { codes: sightings }, exclusions, whole: { statistic } } = decision,
    all = counted(sightings.length, "satellite");
  if (exclusions.size > 0) return describeExclusions(decision);
  if (status === "ambiguous") return describeRivals(decision.rivals);
  if (status === "unresolved") {
    return `the global test rejects (${statistic.toFixed(1)} > ${critical.toFixed(1)}) and no ` +
      `${
        maxFaults === 1 ? "single satellite" : `set of up to ${maxFaults} satellites`
      } explains it, so the position may hold a fault`;
  }
  if (sightings.length === 0) return "no usable satellite, so the position is the filter's prediction";
  const one = sightings.length === 1;
  if (!unseen) return `${all} ${one ? "is" : "are"} too few to bound the error: any bias could go unseen`;
  return `${all} ${one ? "passes" : "pass"} and ${describeUnseen(unseen)}`;
}

function leftOut(unusable: ReadonlyMap<Label, Unusable>): string[] {
  if (unusable.size === 0) return [];
  const groups = Map.groupBy(unusable.keys(), (label) => unusable.get(label));
  return Array.from(groups, ([why, labels]) => `${why}: ${labels.join(" ")}`);
}

export function explain(decision: Decision, circumstances: Circumstances): string {
  const { events, failedRates, reading } = decision.estimated, { unusable, alarm, clockJumpS } = circumstances;
  const main = verdict(decision, circumstances);
  if (!alarm && !clockJumpS && events.length + failedRates.length + unusable.size === 0) return main;
  const blamed = reading?.suspects?.length ? ` and suspects ${reading.suspects.join(" ")}` : "";
  return [
    ...alarm ? [`the monitor ${alarm} raises an alarm${blamed}`] : [],
    ...events.filter((event) => event.startsWith("wrong")).map((event) => EVENTS[event]),
    main,
    ...events.filter((event) => !event.startsWith("wrong")).map((event) => EVENTS[event]),
    ...clockJumpS ? [`the receiver clock jumped by ${signed(1000 * clockJumpS, 3)} ms`] : [],
    ...failedRates.length > 0 ? [`Doppler fails its test: ${failedRates.join(" ")}`] : [],
    ...leftOut(unusable),
  ].join("; ");
}

export function explainNoSolution(usable: number, maskDeg: number, unusable: ReadonlyMap<Label, Unusable>): string {
  const why = usable < UNKNOWNS
    ? `${counted(usable, "usable satellite")} where a position needs ${UNKNOWNS}`
    : `fewer than ${UNKNOWNS} of the ${usable} satellites are above the ${maskDeg}° mask, or their ranges fit no position`;
  return [why, ...leftOut(unusable)].join("; ");
}
