// The sentences that a recording's report opens with.
import { counted, listed } from "../../check/words.ts";
import type { Label } from "../../dia/model.ts";
import { systemNames, systemsOf } from "../../gnss/systems.ts";
import { formatGpsTime } from "../../io/calendar.ts";
import { formatNumber } from "../text.ts";
import type { LoggedRecording } from "./recording_log.ts";

const MOST_NAMED = 6;

/** The commonest first, each with its count. */
function commonest(counts: Iterable<[Label, number]>): string {
  const all = [...counts].sort(([, a], [, b]) => b - a), named = all.length > MOST_NAMED + 1 ? MOST_NAMED : all.length;
  const names = all.slice(0, named).map(([label, count]) => `${label} (${counted(count, "epoch")})`);
  return listed(named < all.length ? [...names, `${all.length - named} others`] : names);
}

function whatWasRead({ summary, log }: LoggedRecording): string {
  const { start, durationS, epochs, receiver, filters, injected } = summary;
  const solvers = Object.entries(filters)
    .map(([filter, count]) => `${count} by ${filter === "snapshot" ? "snapshot RAIM" : `the ${filter} filter`}`);
  const systems = systemsOf(new Set(log.skies.flatMap((sky) => sky.map(({ label }) => label))));
  return `The recording has ${counted(epochs, "epoch")} over ${formatNumber(durationS)} s, from ` +
    `${formatGpsTime(start)} GPS time${receiver ? ` (receiver: ${receiver})` : ""}. ` +
    (solvers.length > 0
      ? `Solved${systems && ` with ${systemNames(systems)}`}: ${listed(solvers)}.`
      : "None is solved.") +
    (injected.length > 0 ? ` Faults injected on purpose: ${listed(injected)}.` : "");
}

function whatWasFound({ summary: { statuses, exclusions, epochs }, log }: LoggedRecording): string {
  const faulty = statuses.adapted + statuses.ambiguous + statuses.unresolved;
  const found = faulty === 0
    ? "No epoch shows a fault."
    : `A fault was detected in ${faulty} of the ${counted(epochs, "epoch")}, and identified without a rival in ` +
      `${statuses.adapted || "none"}.`;
  const untested = statuses.untested > 0 ? ` No test was possible in ${counted(statuses.untested, "epoch")}.` : "";
  return `${found}${untested} Excluded: ${commonest(Object.entries(exclusions))}. Down-weighted: ${
    commonest(log.downWeighted)
  }.`;
}

function whatIsBounded(
  { summary, log: { horizontal, vertical, faultsCovered, trustingImu } }: LoggedRecording,
): string {
  const { count } = horizontal.levelsM;
  if (count === 0) return "No epoch has a protection level, so no position is vouched for.";
  const covered = [...faultsCovered].sort(([a], [b]) => b - a)
    .map(([faults, epochs]) =>
      counted(faults, "faulty satellite") + (faultsCovered.size > 1 ? ` in ${counted(epochs, "epoch")}` : "")
    );
  return `There are protection levels in ${count} of the ${counted(summary.epochs, "epoch")}. Their medians are ` +
    `${formatNumber(horizontal.levelAt(0.5))} m horizontally and ${
      formatNumber(vertical.levelAt(0.5))
    } m vertically. ` +
    `They allow for ${listed(covered)}.` +
    (trustingImu > 0
      ? ` In ${counted(trustingImu, "epoch")} the satellites cannot check the IMU, and the levels trust it.`
      : "");
}

function whatIsTrue({ log: { horizontal, vertical } }: LoggedRecording): string[] {
  if (horizontal.errorsM.count === 0) return [];
  const [median, most] = [0.5, 0.95].map((share) => formatNumber(horizontal.errorAt(share)));
  const beyond = horizontal.beyond + vertical.beyond === 0
    ? "No error is beyond its level."
    : `The error is beyond its level in ${
      counted(horizontal.beyond, "epoch")
    } horizontally and ${vertical.beyond} vertically.`;
  return [
    `Against the reference, which covers ${
      counted(horizontal.errorsM.count, "solved epoch")
    }, the horizontal error is ` +
    `${median} m at the median and ${most} m at 95 %.${horizontal.compared > 0 ? ` ${beyond}` : ""}`,
  ];
}

export function openingOf(recording: LoggedRecording): string[] {
  const { statuses, epochs } = recording.summary;
  if (statuses["no-solution"] === epochs) return [whatWasRead(recording)];
  return [whatWasRead(recording), whatWasFound(recording), whatIsBounded(recording), ...whatIsTrue(recording)];
}
