// An epoch's decision in words.
import type { Label } from "../dia/model.ts";
import type { Decision, LoopEvent, StateFault } from "./judging/decision.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { EphemerisProblem } from "../gnss/ephemeris_store.ts";
import { UNKNOWNS } from "../gnss/point_fit.ts";

/** Why an observed satellite did not reach the tests, other than the mask. */
export type Unusable = EphemerisProblem | "ignored" | "impossible range";

const MOST_RIVALS = 4;

const STATE_FAULTS: Readonly<Record<StateFault, string>> = {
  position: "state fault: the predicted position disagrees with the satellites, so the filter started again",
  velocity: "state fault: the predicted velocity disagrees with the Dopplers, and was found afresh",
  contradicted: "state fault: the satellites alone keep contradicting the filter, so it started again",
  lost: "state fault: the filter could explain nothing for several epochs, so it started again",
};

function signed(value: number, decimals: number): string {
  return `${value < 0 ? "" : "+"}${value.toFixed(decimals)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describeEvent(event: LoopEvent): string {
  switch (event.kind) {
    case "state fault":
      return STATE_FAULTS[event.fault];
    case "clock step":
      if (event.stepM === undefined) return "the receiver clock changed abruptly and was found afresh";
      return `the receiver clock jumped by ${signed(1000 * event.stepM / SPEED_OF_LIGHT_MPS, 3)} ms`;
    case "crept":
      return `a bias in ${event.label} had crept into the filter and was taken back out`;
    case "held":
      return `${event.label} stays out because the geometry cannot show whether it has healed`;
    case "started":
      return "the filter starts here";
    case "aligned":
      return "the heading is now known and the inertial filter takes over";
    case "no IMU":
      return "the IMU data break off";
  }
}

function unseen({ used, tests: { mdbM, stepMdbM } }: Decision): string {
  let worst = 0;
  for (let i = 1; i < mdbM.length; i++) if (mdbM[i] > mdbM[worst]) worst = i;
  const { label } = used[worst];
  if (mdbM[worst] === Infinity) return `any bias in ${label} could have gone unseen`;
  const size = mdbM[worst].toFixed(1), step = stepMdbM[worst] < mdbM[worst] ? stepMdbM[worst].toFixed(1) : size;
  const sudden = step === size ? "" : ` (${step} m if sudden)`;
  return `a bias of up to ${size} m in ${label} could have gone unseen${sudden}`;
}

function exclusions({ biasesM, rivals }: Decision): string {
  const found = Array.from(biasesM, ([label, biasM]) => `${label} (${signed(biasM, 1)} m)`).join(" and ");
  if (rivals.length === 0) return `excluded ${found}, and the rest agree`;
  const others = rivals.slice(0, MOST_RIVALS).map((set) => set.join("+")).join(" or ");
  const more = rivals.length > MOST_RIVALS ? ` or ${counted(rivals.length - MOST_RIVALS, "other set")}` : "";
  return `excluded ${found}, but a fault in ${others}${more} would explain the data about as well`;
}

function verdict(decision: Decision, critical: number, maxFaults: number): string {
  const { status, filter, used, sightings, biasesM, statistic } = decision;
  if (biasesM.size > 0) return exclusions(decision);
  if (status === "unresolved") {
    return `the global test rejects (${statistic.toFixed(1)} > ${critical.toFixed(1)}) and no set of up to ` +
      `${counted(maxFaults, "satellite")} explains it, so ` +
      (filter === "snapshot" ? "this position holds the fault" : "the filter coasts without pseudoranges");
  }
  if (sightings.length === 0) return "no usable satellite, so the position is the filter's prediction";
  if (status === "untested") {
    return `${counted(used.length, "satellite")} leave no redundancy: any bias could go unseen`;
  }
  return `${counted(used.length, "satellite")} ${used.length === 1 ? "passes" : "pass"} and ${unseen(decision)}`;
}

function leftOut(unusable: ReadonlyMap<Label, Unusable>): string[] {
  if (unusable.size === 0) return [];
  const groups = Map.groupBy(unusable.keys(), (label) => unusable.get(label));
  return Array.from(groups, ([why, labels]) => `${why}: ${labels.join(" ")}`);
}

/** `alarm` is the name of a monitor that has raised one. */
export function explain(
  decision: Decision,
  context: { critical: number; maxFaults: number; unusable: ReadonlyMap<Label, Unusable>; alarm?: string },
): string {
  const { events, rejectedRates, reading } = decision, { critical, maxFaults, unusable, alarm } = context;
  const main = verdict(decision, critical, maxFaults);
  if (!alarm && events.length + rejectedRates.length + unusable.size === 0) return main;
  const blamed = reading?.suspects?.length ? ` and suspects ${reading.suspects.join(" ")}` : "";
  return [
    ...alarm ? [`the monitor ${alarm} raises an alarm${blamed}`] : [],
    ...events.filter(({ kind }) => kind === "state fault").map(describeEvent),
    main,
    ...events.filter(({ kind }) => kind !== "state fault").map(describeEvent),
    ...rejectedRates.length > 0 ? [`Doppler left out: ${rejectedRates.join(" ")}`] : [],
    ...leftOut(unusable),
  ].join("; ");
}

export function explainNoSolution(usable: number, maskDeg: number, unusable: ReadonlyMap<Label, Unusable>): string {
  const why = usable < UNKNOWNS
    ? `${counted(usable, "usable satellite")} where a position needs ${UNKNOWNS}`
    : `fewer than ${UNKNOWNS} of the ${usable} satellites are above the ${maskDeg}° mask, or their ranges fit no position`;
  return [why, ...leftOut(unusable)].join("; ");
}
