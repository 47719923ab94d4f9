import * as v from "valibot";
import { fields, integer, validate } from "../../check/schema.ts";
import { IntegrityRisk } from "../../integrity/hypotheses.ts";
import {
  defaultMaxFaults,
  protectionEntries,
  type ProtectionOptions,
  startSubSolutions,
} from "../../integrity/protection.ts";
import { levelsOfRuns, POSITION_AXES } from "../../integrity/sub_solutions.ts";
import { multiply, row } from "../../numeric/matrix.ts";
import { wilsonInterval } from "../../numeric/proportion.ts";
import { Random } from "../../numeric/random.ts";
import type { ScenarioFault } from "../faults.ts";
import { parseScenario, type ScenarioOverrides } from "../scenario.ts";
import { faultFreeLevels } from "./fault_free_levels.ts";
import { type FaultColumns, faultColumns, faultsSchema, runsSchema } from "./options.ts";
import { drawBatches, firstEpochFrom, groupSizes, recordReplay, standardNormal } from "./replay.ts";

/** What `checkProtection` tries. */
export interface ProtectionCheckOptions extends ProtectionOptions {
  /** Each is tried by itself. */
  readonly faults: readonly ScenarioFault[];
  /** By default 1000. */
  readonly runs?: number;
  /** How many epochs to look at, spread from the earliest `fromS` to the end. By default 20; with 1, the last alone. */
  readonly epochs?: number;
  /** By default the scenario's. */
  readonly seed?: number;
}

/** How often one fault takes the error beyond one level, with or without an alarm. Null where no level exists. */
export interface ProtectionCheck extends FaultColumns {
  readonly axis: "horizontal" | "vertical";
  /** The share of the epochs of all runs at which there is a level and the error is beyond it. */
  readonly exceeded: number | null;
  /** The ends of a 95 % interval for `exceeded` that allows for the epochs of one run being alike. */
  readonly low: number | null;
  readonly high: number | null;
  /** The same share for a level that assumes no fault: a multiple of the filter's own standard deviation. */
  readonly faultFreeExceeded: number | null;
  /** Over the epochs that have a level. */
  readonly meanLevelM: number | null;
}

const optionsSchema = fields({
  faults: faultsSchema,
  ...protectionEntries,
  runs: v.optional(runsSchema, 1000),
  epochs: v.optional(integer(1), 20),
  seed: v.optional(integer(0)),
});

/** The counts for one fault along one axis. */
class Tally {
  readonly #ofRuns: Float64Array;
  #trials = 0;
  #faultFree = 0;
  #levels = 0;
  #levelsM = 0;

  constructor(runs: number) {
    this.#ofRuns = new Float64Array(runs);
  }

  add(run: number, errorM: number, levelM: number | undefined, faultFreeM: number): void {
    this.#trials++;
    if (errorM > faultFreeM) this.#faultFree++;
    if (levelM === undefined) return;
    this.#levels++;
    this.#levelsM += levelM;
    if (errorM > levelM) this.#ofRuns[run]++;
  }

  get shares(): Omit<ProtectionCheck, keyof FaultColumns | "axis"> {
    const trials = this.#trials, runs = this.#ofRuns.length;
    if (this.#levels === 0) return { exceeded: null, low: null, high: null, faultFreeExceeded: null, meanLevelM: null };
    const count = this.#ofRuns.reduce((sum, own) => sum + own), exceeded = count / trials;
    // Runs are independent, so their scatter says how many independent trials the epochs are worth.
    const scatter = this.#ofRuns.reduce((sum, own) => sum + (own - count / runs) ** 2, 0) * runs / (runs - 1);
    const worth = scatter > 0 ? Math.min(trials, trials * count * (1 - exceeded) / scatter) : runs;
    const [low, high] = wilsonInterval(exceeded * worth, worth);
    return {
      exceeded,
      low,
      high,
      faultFreeExceeded: this.#faultFree / trials,
      meanLevelM: this.#levelsM / this.#levels,
    };
  }
}

/**
 * Counts by simulation how often the position error is beyond the protection levels. To see a count, state a risk that
 * the runs can resolve, such as 0.01. The scenario's own `faults` and `filter.adapt` are set aside.
 *
 * @example
 * ```ts
 * import { checkProtection, paperScenario } from "navfault";
 *
 * const faults = [{ label: "SV1", kind: "ramp", rateMps: 0.05, fromS: 200 } as const];
 * const rows = checkProtection(paperScenario(), { faults, integrityRisk: 0.01, runs: 200 });
 * console.table(rows, ["axis", "exceeded", "faultFreeExceeded"]);
 * ```
 */
export function checkProtection(overrides: ScenarioOverrides, options: ProtectionCheckOptions): ProtectionCheck[] {
  const scenario = parseScenario(overrides);
  const { faults, integrityRisk, basis, runs, epochs, ...rest } = validate(optionsSchema, options, "the options");
  const { maxFaults = defaultMaxFaults(basis), seed = scenario.seed } = rest;
  const replay = recordReplay(scenario, faults), random = new Random(seed, "protection");
  const first = firstEpochFrom(replay, Math.min(...faults.map(({ fromS }) => fromS))), span = replay.length - first;
  const looks = Math.min(epochs, span);
  const looked = new Set(Array.from({ length: looks }, (_, i) => replay.length - 1 - Math.floor(i * span / looks)));
  const risk = new IntegrityRisk(integrityRisk), bounds = faultFreeLevels(integrityRisk);
  const tallies = faults.map(() => ({ horizontal: new Tally(runs), vertical: new Tally(runs) }));
  let done = 0;
  for (const size of groupSizes(replay, runs)) {
    const subSolutionsOf = startSubSolutions(basis, maxFaults);
    drawBatches(replay, size, random).forEach((batch, k) => {
      if (basis === "snapshot" && !looked.has(k)) return;
      const subSolutions = subSolutionsOf(batch);
      if (!looked.has(k)) return;
      const { errorFactor, errorShiftsM, fit } = replay[k], faultFree = bounds(fit.solver.solution().covariance);
      const noise = multiply(errorFactor, standardNormal(3, size, random));
      const levelsOf = levelsOfRuns(subSolutions, risk, maxFaults);
      tallies.forEach(({ horizontal, vertical }, c) => {
        const [east, north, up] = POSITION_AXES.map((axis) =>
          row(noise, axis).map((value) => value + errorShiftsM.data[axis * errorShiftsM.cols + c + 1])
        );
        for (let run = 0; run < size; run++) {
          const levels = levelsOf(run, size + c + 1), horizontalM = Math.sqrt(east[run] ** 2 + north[run] ** 2);
          horizontal.add(done + run, horizontalM, levels?.horizontalM, faultFree.horizontalM);
          vertical.add(done + run, Math.abs(up[run]), levels?.verticalM, faultFree.verticalM);
        }
      });
    });
    done += size;
  }
  return faults.flatMap((fault, c) =>
    (["horizontal", "vertical"] as const).map((axis) => ({ ...faultColumns(fault), axis, ...tallies[c][axis].shares }))
  );
}
