// What a sweep can measure. A measure is written "name", "name:SV1" or "name:SV1,SV2:SV3,SV4".
import { InputError } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import type { Outcome } from "../dia/confusion.ts";
import { globalTest, setTest, wTest } from "../dia/detection.ts";
import { externalReliability } from "../dia/external_reliability.ts";
import { minimalIdentifiableBias, minimalSeparableBias, type SeparableBias } from "../dia/minimal_biases.ts";
import type { Label } from "../dia/model.ts";
import { detectionPower } from "../dia/reliability.ts";
import { canonicalCorrelations, correlation } from "../dia/separability.ts";
import { STATE_LABELS } from "../ins/states.ts";
import { type Reading, selectElements } from "./epoch_reading.ts";
import { checkDistinct, type SweepValue } from "./sweep_schema.ts";

type Members = readonly Label[];

interface Definition {
  /** What follows its name. */
  readonly takes: readonly ("label" | "set")[];
  readonly value: (reading: Reading, ...sets: Members[]) => SweepValue;
  /** It draws fresh noise, which is slow. */
  readonly sampled?: boolean;
  /** It assumes that the prediction is unbiased, as it is only while the scenario has no faults of its own. */
  readonly needsCleanPast?: boolean;
}

const ofEpoch = (value: (reading: Reading) => SweepValue): Definition => ({ takes: [], value });
const ofSet = (value: Definition["value"]): Definition => ({ takes: ["set"], value });
const ofTwoSets = (value: Definition["value"]): Definition => ({ takes: ["set", "set"], value });

function ofElement(value: (reading: Reading, label: Label) => SweepValue): Definition {
  return { takes: ["label"], value: (reading, [label]) => value(reading, label) };
}

function ofWTest(key: "w" | "bias" | "mdb" | "redundancyNumber"): Definition {
  return ofElement(({ fit, search }, label) => wTest(fit, label, search.risk)[key]);
}

function ofState(key: "errors" | "sigmas"): Definition {
  return ofElement((reading, label) => reading.unadapted()[key][STATE_LABELS.indexOf(label)] ?? null);
}

function ofPosition(solution: "unadapted" | "adapted", key: "errors" | "sigmas", vertical: boolean): Definition {
  return ofEpoch((reading) => {
    const [east, north, up] = reading[solution]()[key];
    return vertical ? up : Math.sqrt(east * east + north * north);
  });
}

function probabilityOf(outcome: Outcome): Definition {
  return { ...ofEpoch((reading) => reading.probabilities()[outcome]), sampled: true, needsCleanPast: true };
}

function hiddenError(parameters: Members): Definition {
  return ofSet(({ fit, search: { risk } }, members) => externalReliability(fit, members, { parameters, risk }).error);
}

function separation({ fit, search: { among, risk } }: Reading, label: Label): SeparableBias {
  return minimalSeparableBias(fit, label, { among, risk });
}

const named = ({ fit }: Reading, indices: readonly number[]): string => indices.map((i) => fit.labels[i]).join(" ");

export const MEASURES: Readonly<Record<string, Definition>> = {
  satellites: ofEpoch(({ fit }) => selectElements("satellites", fit.labels).length),
  redundancy: ofEpoch(({ fit }) => fit.redundancy),
  global: ofEpoch(({ fit, search }) => globalTest(fit, search.risk).statistic),
  detected: ofEpoch(({ fit, search }) => globalTest(fit, search.risk).rejected),

  faulty: ofEpoch((reading) => named(reading, reading.faulty())),
  status: ofEpoch((reading) => reading.verdict().status),
  identified: ofEpoch((reading) => named(reading, reading.verdict().members)),
  outcome: ofEpoch((reading) => reading.outcome()),
  correct: ofEpoch((reading) => reading.outcome() === "correct"),

  horizontalErrorM: ofPosition("unadapted", "errors", false),
  verticalErrorM: ofPosition("unadapted", "errors", true),
  horizontalSigmaM: ofPosition("unadapted", "sigmas", false),
  verticalSigmaM: ofPosition("unadapted", "sigmas", true),
  adaptedHorizontalErrorM: ofPosition("adapted", "errors", false),
  adaptedVerticalErrorM: ofPosition("adapted", "errors", true),
  adaptedHorizontalSigmaM: ofPosition("adapted", "sigmas", false),
  adaptedVerticalSigmaM: ofPosition("adapted", "sigmas", true),
  error: ofState("errors"),
  sigma: ofState("sigmas"),

  w: ofWTest("w"),
  bias: ofWTest("bias"),
  mdb: ofWTest("mdb"),
  redundancyNumber: ofWTest("redundancyNumber"),
  statistic: ofSet(({ fit, search }, members) => setTest(fit, members, search.risk).statistic),
  rejected: ofSet(({ fit, search }, members) => setTest(fit, members, search.risk).rejected),
  hiddenHorizontalM: hiddenError(["X", "Y"]),
  hiddenVerticalM: hiddenError(["Z"]),

  correlation: ofTwoSets(({ fit }, first, second) =>
    first.length + second.length === 2
      ? correlation(fit, first[0], second[0])
      : canonicalCorrelations(fit, first, second).correlations[0] ?? null
  ),
  angleDeg: ofTwoSets(({ fit }, first, second) => canonicalCorrelations(fit, first, second).anglesDeg[0] ?? null),
  rival: ofElement((reading, label) => separation(reading, label).rival),
  rivalCorrelation: ofElement((reading, label) => {
    const { rival } = separation(reading, label);
    return rival === null ? null : correlation(reading.fit, label, rival);
  }),
  msb: ofElement((reading, label) => separation(reading, label).bias),
  mib: {
    ...ofElement(({ fit, search: { among, risk }, sampling }, label) =>
      minimalIdentifiableBias(fit, label, { among, risk, ...sampling }).bias
    ),
    sampled: true,
  },

  power: {
    ...ofEpoch(({ fit, injected, search }) => detectionPower(fit, injected, search.risk)),
    needsCleanPast: true,
  },
  pCorrect: probabilityOf("correct"),
  pAmbiguous: probabilityOf("ambiguous"),
  pWrong: probabilityOf("wrong"),
  pUnresolved: probabilityOf("unresolved"),
  pMissed: probabilityOf("missed"),
};

/** A measure as a sweep asks for it. */
export interface Measure extends Definition {
  readonly column: string;
  /** Its labels. With one set fewer than it `takes`, the row's element comes first. */
  readonly sets: readonly Members[];
}

export function parseMeasure(column: string, hasElements: boolean): Measure {
  const [name, ...parts] = column.split(":").map((part) => part.trim());
  if (!Object.hasOwn(MEASURES, name)) {
    throw new InputError(`there is no measure "${name}"; ${suggest(name, Object.keys(MEASURES))}`);
  }
  const definition = MEASURES[name], { takes } = definition;
  const sets = parts.map((part) => part.split(",").map((label) => label.trim()));
  const lacking = takes.length - sets.length;
  if (lacking < 0 || lacking > (hasElements ? 1 : 0) || (takes[0] === "label" && sets[0]?.length > 1)) {
    const example = [name, ...takes.map((_, i) => `SV${i + 1}`)].join(":");
    throw new InputError(`"${column}" must be written like "${example}"${lacking === 1 ? ', or set "elements"' : ""}`);
  }
  for (const members of sets) checkDistinct(members, `"${column}"`);
  if (["error", "sigma"].includes(name) && sets[0] && !STATE_LABELS.includes(sets[0][0])) {
    throw new InputError(`"${column}" needs a state; ${suggest(sets[0][0], STATE_LABELS)}`);
  }
  return { ...definition, column, sets };
}

/** Null if the measure names an element that this epoch lacks. The value survives JSON unchanged. */
export function measure({ takes, sets, value }: Measure, reading: Reading, element?: Label): SweepValue {
  const all = sets.length < takes.length ? [[element!], ...sets] : sets;
  if (!all.flat().every((label) => reading.fit.labels.includes(label))) return null;
  const result = value(reading, ...all);
  return typeof result !== "number" ? result : Number.isFinite(result) ? result + 0 : null;
}
