import * as v from "valibot";
import { fields, integer, validate } from "../../check/schema.ts";
import {
  levelsFor,
  noiseBounds,
  protectionEntries,
  type ProtectionOptions,
  startSubSolutions,
} from "../../integrity/protection.ts";
import { type Matrix, multiply, zeros } from "../../numeric/matrix.ts";
import { wilsonInterval } from "../../numeric/proportion.ts";
import { Random } from "../../numeric/random.ts";
import type { ScenarioFault } from "../faults.ts";
import { parseScenario, type ScenarioOverrides } from "../scenario.ts";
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
  /** The share of the epochs of all runs at which the error is beyond the protection level. */
  readonly exceeded: number | null;
  /** The ends of a 95 % interval for `exceeded` that allows for the epochs of one run being alike. */
  readonly low: number | null;
  readonly high: number | null;
  /** The same share for a level that assumes no fault: a multiple of the filter's own standard deviation. */
  readonly faultFreeExceeded: number | null;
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
  #levelsM = 0;

  constructor(runs: number) {
    this.#ofRuns = new Float64Array(runs);
  }

  add(run: number, errorM: number, levelM: number, faultFreeM: number): void {
    this.#trials++;
    this.#levelsM += levelM;
    if (errorM > levelM) this.#ofRuns[run]++;
    if (errorM > faultFreeM) this.#faultFree++;
  }

  get shares(): Omit<ProtectionCheck, keyof FaultColumns | "axis"> {
    const trials = this.#trials, runs = this.#ofRuns.length;
    if (trials === 0) return { exceeded: null, low: null, high: null, faultFreeExceeded: null, meanLevelM: null };
    const count = this.#ofRuns.reduce((sum, own) => sum + own), exceeded = count / trials;
    // Runs are independent, so their scatter says how many independent trials the epochs are worth.
    const scatter = this.#ofRuns.reduce((sum, own) => sum + (own - count / runs) ** 2, 0) * runs / (runs - 1);
    const worth = scatter > 0 ? Math.min(trials, trials * count * (1 - exceeded) / scatter) : runs;
    const [low, high] = wilsonInterval(exceeded * worth, worth);
    return { exceeded, low, high, faultFreeExceeded: this.#faultFree / trials, meanLevelM: this.#levelsM / trials };
  }
}

/** East, north and up of the first `runs` columns of `noise`, each with one column of `shifts` added. */
function shifted(noise: Matrix, runs: number, shifts: Matrix, column: number): Matrix {
  const out = zeros(3, runs);
  for (let axis = 0; axis < 3; axis++) {
    const shift = shifts.data[axis * shifts.cols + column];
    for (let run = 0; run < runs; run++) out.data[axis * runs + run] = noise.data[axis * noise.cols + run] + shift;
  }
  return out;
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
  const { faults, integrityRisk, basis, runs, epochs, seed } = validate(optionsSchema, options, "the options");
  const replay = recordReplay(scenario, faults), random = new Random(seed ?? scenario.seed, "protection");
  const first = firstEpochFrom(replay, Math.min(...faults.map(({ fromS }) => fromS))), span = replay.length - first;
  const looks = Math.min(epochs, span);
  const looked = new Set(Array.from({ length: looks }, (_, i) => replay.length - 1 - Math.floor(i * span / looks)));
  const levelsOf = levelsFor(integrityRisk), bounds = noiseBounds(integrityRisk);
  const tallies = faults.map(() => ({ horizontal: new Tally(runs), vertical: new Tally(runs) }));
  let done = 0;
  for (const size of groupSizes(replay, runs)) {
    const subSolutionsOf = startSubSolutions(basis, integrityRisk);
    drawBatches(replay, size, random).forEach((batch, k) => {
      if (basis === "snapshot" && !looked.has(k)) return;
      const subSolutions = subSolutionsOf(batch);
      if (!looked.has(k)) return;
      const { errorFactor, errorShiftsM, fit } = replay[k], faultFree = bounds(fit.solver.solution().covariance);
      const noise = multiply(errorFactor, standardNormal(3, size, random));
      tallies.forEach(({ horizontal, vertical }, c) => {
        const levels = levelsOf(subSolutions.map((one) => (
          { ...one, separations: shifted(one.separations, size, one.separations, size + c + 1) }
        )));
        if (!levels) return;
        const { data: e } = shifted(noise, size, errorShiftsM, c + 1);
        for (let run = 0; run < size; run++) {
          const horizontalM = Math.sqrt(e[run] ** 2 + e[size + run] ** 2);
          horizontal.add(done + run, horizontalM, levels.horizontalM[run], faultFree.horizontalM);
          vertical.add(done + run, Math.abs(e[2 * size + run]), levels.verticalM[run], faultFree.verticalM);
        }
      });
    });
    done += size;
  }
  return faults.flatMap((fault, c) =>
    (["horizontal", "vertical"] as const).map((axis) => ({ ...faultColumns(fault), axis, ...tallies[c][axis].shares }))
  );
}
