// The sweep file, version 1. docs/sweep_files.md describes each key.
import * as v from "valibot";
import { InputError, inSource } from "../check/errors.ts";
import { fields, finite, formatVersion, integer, isRecord, positive, validate } from "../check/schema.ts";
import { DEFAULT_MAX_FAULTS, DEFAULT_ODDS } from "../dia/identification.ts";
import type { Faults, Label } from "../dia/model.ts";
import { parseScenario, type ScenarioOverrides } from "../sim/scenario.ts";
import type { Scenario } from "../sim/scenario_schema.ts";

/** What a cell of a sweep's row holds. `null` stands for what does not exist, such as the MDB of an untestable state. */
export type SweepValue = string | number | boolean | null;

/** Evenly spaced numbers, both ends included. `step` is by default 1. */
export interface SweepRange {
  readonly from: number;
  readonly to: number;
  readonly step?: number;
}

/** Elements by label, or a whole kind of them. `"measurements"` are the pseudoranges and any range rates. */
export type Elements = readonly Label[] | "satellites" | "measurements" | "states" | "all";

/** A parameter study, as a sweep file holds it. */
export interface Sweep {
  readonly version?: 1;
  readonly description?: string;
  /** What every point starts from: a scenario, or changes to the paper's. */
  readonly scenario?: ScenarioOverrides;
  /** Biases added at `epochS` alone, each in its element's unit. Faults that last go in the scenario's `faults`. */
  readonly inject?: Faults;
  /** Multiplies every bias in `inject`. */
  readonly injectScale?: number;
  /** How the verdict is reached, as in `identify`. */
  readonly identify?: { readonly among?: Elements; readonly maxFaults?: number; readonly odds?: number };
  /**
   * The axes, of which every combination is run. A key path such as `"imu.grade"`, `"gnss.satellites.*.sigmaM"` or
   * `"inject.SV1"` takes a list, a range or named values. Any other name takes named sets of changes.
   */
  readonly vary?: Readonly<Record<string, readonly SweepValue[] | SweepRange | Readonly<Record<string, unknown>>>>;
  /** A count, meaning 1 up to it; a list; or a range. By default the scenario's own seed. */
  readonly seeds?: number | readonly number[] | SweepRange;
  /** The columns to compute, such as `"outcome"`, `"mdb:SV1"` or `"correlation:SV1:X"`. */
  readonly measures?: readonly string[];
  /** Gives each run a row for each of these. A measure that lacks its first label then takes the row's. */
  readonly elements?: Elements;
  /** Draws of fresh noise behind each probability and each `mib`. By default 2000. */
  readonly draws?: number;
}

/** What a point sets beside its scenario. */
export interface Trial {
  readonly inject: Faults;
  readonly injectScale: number;
  readonly identify: Required<NonNullable<Sweep["identify"]>>;
}

/** A sweep with every default filled in, so that it means the same whatever a later release's defaults are. */
export interface FullSweep extends Trial, Required<Pick<Sweep, "version" | "vary" | "seeds" | "measures" | "draws">> {
  readonly scenario: Scenario;
  readonly elements?: Elements;
}

export const SWEEP_LIMITS = { points: 100_000, rows: 2_000_000, values: 20_000_000, workers: 256 } as const;

const DEFAULT_MEASURES = ["global", "status", "identified", "outcome", "horizontalErrorM", "horizontalSigmaM"];
const DEFAULT_ELEMENT_MEASURES = ["w", "rejected", "mdb", "rival", "rivalCorrelation"];

const names = v.pipe(v.array(v.string()), v.minLength(1, "must not be empty"));
const elementsSchema = v.lazy((input) =>
  Array.isArray(input) ? names : v.picklist(
    ["satellites", "measurements", "states", "all"],
    'must be a list of labels, "satellites", "measurements", "states" or "all"',
  )
);

function record<Value>(value: v.GenericSchema<Value>, example: string): v.GenericSchema<Record<string, Value>> {
  const message = `must be an object such as ${example}`;
  return v.pipe(v.custom<Record<string, Value>>(isRecord, message), v.record(v.string(), value));
}

const trialEntries = {
  inject: v.optional(record(finite, '{ "SV1": 15 }'), {}),
  injectScale: v.optional(finite, 1),
  identify: v.optional(
    fields({
      among: v.optional(elementsSchema, "all"),
      maxFaults: v.optional(integer(1), DEFAULT_MAX_FAULTS),
      odds: v.optional(v.pipe(finite, v.minValue(1, "must be at least 1")), DEFAULT_ODDS),
    }),
    {},
  ),
};

export const trialSchema: v.GenericSchema<unknown, Trial> = fields(trialEntries);

const rangeSchema = fields({ from: finite, to: finite, step: v.optional(positive, 1) });

const seedsSchema = v.lazy((input) => {
  if (Array.isArray(input)) return v.pipe(v.array(integer(0)), v.minLength(1, "must not be empty"));
  if (isRecord(input)) return fields({ from: integer(0), to: integer(0), step: v.optional(integer(1), 1) });
  return integer(1);
});

const schema = fields({
  vary: v.optional(record(v.unknown(), '{ "imu.grade": ["tactical", "consumer"] }'), {}),
  version: formatVersion,
  description: v.optional(v.string()),
  scenario: v.optional(v.unknown(), {}),
  ...trialEntries,
  seeds: v.optional(seedsSchema),
  measures: v.optional(names),
  elements: v.optional(elementsSchema),
  draws: v.optional(integer(1, 1_000_000), 2000),
});

/** Checks a sweep's keys and fills in its defaults. `planSweep` checks its points. */
export function parseSweep(input: unknown): FullSweep {
  // A newer file may have keys unknown here, and its version is the better explanation.
  if (isRecord(input)) validate(v.object({ version: formatVersion }), input, "the sweep");
  const { description: _, seeds, measures, elements, ...given } = validate(schema, input, "the sweep");
  const scenario = inSource("scenario", () => parseScenario(given.scenario));
  return {
    ...given,
    vary: given.vary as FullSweep["vary"],
    scenario: { ...scenario, description: "" },
    seeds: seeds ?? [scenario.seed],
    measures: measures ?? (elements ? DEFAULT_ELEMENT_MEASURES : DEFAULT_MEASURES),
    elements,
  };
}

/** Refuses a sweep with more of something than its limit. */
export function checkLimit(count: number, what: "points" | "rows" | "values"): void {
  if (count <= SWEEP_LIMITS[what]) return;
  const [has, limit] = [count, SWEEP_LIMITS[what]].map((n) => n < 1e15 ? n.toLocaleString("en") : n.toPrecision(3));
  throw new InputError(`the sweep has ${has} ${what}, past the limit of ${limit}; split it into several`);
}

/** The numbers of a range, free of the round-off that would turn 0.3 into 0.30000000000000004. */
export function expandRange(input: unknown, limit: "points" | "rows"): number[] {
  const { from, to, step } = validate(rangeSchema, input, "the range");
  if (to < from) throw new InputError(`the range runs from ${from} down to ${to}; swap them, or write a list`);
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  checkLimit(length, limit);
  if (Number.isInteger(from) && Number.isInteger(step)) return Array.from({ length }, (_, i) => from + i * step);
  const decimals = Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(step))));
  return Array.from({ length }, (_, i) => i ? Number((from + i * step).toFixed(decimals)) + 0 : from);
}

/** Refuses a list that holds something twice, which would count the same run twice. */
export function checkDistinct(values: readonly SweepValue[], subject: string): void {
  const seen = new Set<SweepValue>();
  for (const value of values) {
    if (seen.has(value)) throw new InputError(`${subject} holds ${JSON.stringify(value)} twice`);
    seen.add(value);
  }
}

export function seedsOf({ seeds }: FullSweep): readonly number[] {
  if (Array.isArray(seeds)) {
    checkDistinct(seeds, "seeds");
    return seeds;
  }
  return inSource("seeds", () => expandRange(typeof seeds === "number" ? { from: 1, to: seeds } : seeds, "rows"));
}
