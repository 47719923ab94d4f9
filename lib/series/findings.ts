// The results of a series in plain sentences, which claim no more than the log shows.
import type { Label } from "../dia/model.ts";
import type { Advice } from "./advice.ts";
import type { SeriesAnalysis } from "./analysis.ts";
import type { ElementNoise } from "./consistency.ts";
import type { Episode } from "./episodes.ts";
import { correlationText, named, threeDigits, timeText } from "./wording.ts";

type Results = Omit<SeriesAnalysis, "findings" | "warnings">;

const MOST_EPISODES = 3;

const count = (number: number, noun: string) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

function percent(share: number): string {
  return `${share < 0.01 ? "under 1" : share > 0.99 && share < 1 ? "over 99" : Math.round(100 * share)} %`;
}

function adviceText({ change, labels }: Advice, noise: readonly ElementNoise[]): string {
  const elements = labels.map((label) => noise.find((element) => element.label === label)!), [worst] = elements;
  const factors = elements.map(({ varianceFactor }) => varianceFactor);
  const [low, high] = [Math.min(...factors), Math.max(...factors)].map((factor) =>
    threeDigits(Number(factor.toPrecision(2)))
  );
  const factor = low === high ? low : `${low} to ${high}`, which = named(labels);
  const R = noise.some(({ isState }) => isState) ? "R" : "D";
  const lag =
    `(${worst.label} has a variance factor of ${threeDigits(worst.varianceFactor)} and an autocorrelation of ` +
    `${threeDigits(Number((worst.autocorrelation ?? 0).toFixed(2)))})`;
  switch (change) {
    case "raise R":
      return `Raise ${R} for ${which}, whose tests have ${factor} times the variance that they should.`;
    case "lower R":
      return `Lower ${R} for ${which}, whose tests have only ${factor} of the variance that they should.${
        worst.whitenessOff > 0
          ? " First make sure that the errors do not last from one epoch to the next, which looks the same."
          : ""
      }`;
    case "raise Q":
      return `Raise Q for ${which}, or for the states that drive ${labels.length > 1 ? "them" : "it"}: the filter ` +
        `trusts its prediction too much ${lag}.`;
    case "lower Q":
      return `Lower Q for ${which}, or for the states that drive ${labels.length > 1 ? "them" : "it"}: the filter ` +
        `trusts its prediction too little ${lag}.`;
    case "model a bias":
      return `The error of ${which} stays on one side for most of the log (the mean w of ${worst.label} is ` +
        `${threeDigits(worst.mean)}). That is a bias or a long fault, not noise: remove it, or estimate it as a state.`;
    case "model correlated noise":
      return `The errors of ${which} last from one epoch to the next ${lag}, but the filter takes them to be new each ` +
        "time. Estimate them as states, or use those measurements less often.";
  }
}

function consistencyText({ consistency, varianceFactor: estimated, epochs, statuses }: Results): string {
  const { verdict, varianceFactor, interval, examined, setAside, elements, advice } = consistency;
  if (estimated === null) {
    return "The log is too short for one variance factor, so each epoch is tested with its own, by Pope's τ-test. " +
      "Consistency cannot be checked then.";
  }
  const scaled = estimated
    ? `The estimated variance factor is ${threeDigits(estimated)}, and every covariance is multiplied by it. `
    : "";
  if (varianceFactor === null) {
    return `${scaled}Whether the filter is consistent cannot be told: ${
      examined > 0 ? "every epoch holds an outlier" : "no epoch has a test"
    }.`;
  }
  const sampled = examined < epochs - statuses.untested ? ` in a sample of ${count(examined, "epoch")}` : "";
  const chiSquare = `innovation χ² is ${
    threeDigits(varianceFactor)
  } per degree of freedom${sampled}, where 1 is expected`;
  const without = setAside > 0
    ? ` This leaves out ${percent(setAside / examined)} of the epochs, for outliers in or beside them.`
    : "";
  if (verdict === "undecided") {
    return `${scaled}The log has too ${
      setAside > examined / 2 ? "many outliers" : "few epochs"
    } to tell whether the filter is consistent. Its ${chiSquare} ` +
      `(${threeDigits(interval![0])} to ${threeDigits(interval![1])} at 99 % confidence).${without}`;
  }
  if (verdict === "consistent") {
    const where = setAside > examined / 4 ? " in the quiet part of the log" : "";
    return `${scaled}The filter looks consistent${where}. Its ${chiSquare}, and no sensor fails the checks of variance and ` +
      `whiteness.${without}`;
  }
  const changes = advice.map((change) => adviceText(change, elements)).join(" ") ||
    "The log does not show whether R or Q is the cause; try scaling both by that factor.";
  return `${scaled}The filter is not consistent. Its ${chiSquare}.${without} ${changes} Then run it again, since one flaw can hide another. ` +
    "Until it passes, the alarms and sizes below cannot be taken at face value.";
}

function episodeText({ label, fromS, toS, alarms, bias, rivals }: Episode, timed: boolean, states: Set<Label>): string {
  const axis = timed ? "t =" : "index";
  const when = fromS === toS
    ? `At ${axis} ${timeText(fromS)}`
    : `From ${axis} ${timeText(fromS)} to ${timeText(toS)} (${count(alarms, "alarm")})`;
  if (label === null) return `${when}, no allowed set of faults explains the data.`;
  const subject = (label: Label) => states.has(label) ? `the prediction of ${label}` : label;
  const others = rivals.length > 0
    ? `, but a fault in ${named(rivals.map(subject), "or")} explains that about as well`
    : "";
  return `${when}, ${subject(label)} looks too ${bias! > 0 ? "large" : "small"} by about ${
    threeDigits(Math.abs(bias!))
  }${others}.`;
}

function faultsText({ statuses, epochs, expectedAlarms, episodes, timed, elements, consistency }: Results): string {
  const tested = epochs - statuses.untested, alarms = tested - statuses.ok;
  if (tested === 0) return `None of the ${count(epochs, "epoch")} can be tested.`;
  const of = `of the ${count(tested, tested < epochs ? "tested epoch" : "epoch")}`;
  if (alarms === 0) return `No alarm is raised in any ${of}. A fault near or below its MDB could still be there.`;
  const clear = episodes.filter(({ beyondChance }) => beyondChance);
  const opening = `An alarm is raised in ${alarms.toLocaleString("en")} ${of}; chance alone would raise ${
    threeDigits(expectedAlarms)
  } on average.`;
  if (clear.length === 0) return `${opening} No run of them is too strong or too long to be chance.`;
  const states = new Set(elements.filter(({ isState }) => isState).map(({ label }) => label));
  // A fault that the filter absorbs sets off short runs in other elements, which would only distract here.
  const main = clear.filter((run) =>
    !clear.some((other) => other.alarms > 2 * run.alarms && other.fromS <= run.fromS && run.fromS <= other.toS)
  );
  const shown = main.slice(0, MOST_EPISODES).sort((a, b) => a.fromS - b.fromS), more = clear.length - shown.length;
  const during = clear.length - main.length;
  const aftermath = shown.some(({ label, fromS }) =>
    states.has(label!) && clear.some((other) => !states.has(other.label!) && other.fromS < fromS)
  );
  return [
    opening,
    ...consistency.verdict === "inconsistent"
      ? ["The longest runs of them may be faults, or may come of the wrong covariances."]
      : [],
    ...shown.map((episode) => episodeText(episode, timed, states)),
    ...more > 0
      ? [
        `There ${more > 1 ? "are" : "is"} ${count(more, "more run")} beyond chance${
          during > 0
            ? `; ${
              during === more ? (more > 1 ? "each" : "it") : during
            } began during a longer one, and may be a side effect of it`
            : ""
        }.`,
      ]
      : [],
    ...aftermath ? ["A filter that has absorbed a measurement's fault is then wrong in its prediction."] : [],
  ].join(" ");
}

function unseenText({ elements, states, risk, epochs }: Results): string {
  const sentences = [], chosen = states && named(states);
  const [worst] = elements.filter(({ isState, unseenError }) => !isState && unseenError?.median)
    .sort((a, b) => b.unseenError!.median! - a.unseenError!.median!);
  if (worst) {
    const error = threeDigits(worst.unseenError!.median!);
    sentences.push(
      `Among the measurements, an unseen fault does most harm in ${worst.label}. Its test finds ${
        threeDigits(worst.mdb!.median!)
      } ` +
        `(the MDB) with a probability of ${threeDigits(100 * risk.power)} %, and a fault of that size moves ` +
        `${chosen ? `${chosen} by ${error}` : `a state by ${error} times its σ`} in one update${
          epochs > 1 ? " (medians over the log)" : ""
        }. ` +
        "A fault that lasts or grows slowly can do more.",
    );
  }
  const never = elements.filter(({ mdb }) => mdb === null);
  const [sensors, hidden] = [false, true].map((state) =>
    never.filter(({ isState }) => isState === state).map(({ label }) => label)
  );
  if (sensors.length > 0) sentences.push(`No test ever checks ${named(sensors, "or")}.`);
  if (hidden.length > 0) {
    sentences.push(
      `A fault in the prediction of ${
        named(hidden, "or")
      } is untestable: it can show only later, through other states.`,
    );
  }
  return sentences.join(" ");
}

function separabilityText({ inseparable, pairs: [closest] }: Results): string {
  const groups = inseparable.slice(0, MOST_EPISODES).map(({ labels, share }) =>
    `${named(labels)}${share < 1 ? ` (in ${percent(share)} of the epochs)` : ""}`
  );
  const more = inseparable.length > groups.length
    ? `, nor in ${count(inseparable.length - groups.length, "more group")}`
    : "";
  return [
    groups.length > 0 && `No size of fault can be told apart between ${groups.join(", nor between ")}${more}.`,
    closest &&
    `${
        groups.length > 0 ? "Of the rest, the" : "The"
      } hardest to tell apart are ${closest.label} and ${closest.rival} ` +
      `(|ρ| = ${correlationText(closest.correlation)}): a fault in ${closest.label} is detected from ${
        threeDigits(closest.mdb)
      }, ` +
      `but told from one in ${closest.rival} only from ${threeDigits(closest.separableBias)}.`,
  ].filter(Boolean).join(" ");
}

export function findingsOf(results: Results): string[] {
  return [consistencyText, faultsText, unseenText, separabilityText].map((text) => text(results)).filter(Boolean);
}
