import * as v from "valibot";
import { InputError } from "../../check/errors.ts";
import { fields, positive, probability, validate } from "../../check/schema.ts";
import { suggest } from "../../check/suggest.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { decide, searchRules } from "../../dia/identification.ts";
import { DEFAULT_RISK } from "../../dia/risk.ts";
import { column } from "../../numeric/matrix.ts";
import { aimeTester } from "./aime.ts";
import { type Batch, toBatch } from "./batch.ts";
import { leadingReading, type SignalTest, type Tester } from "./chi_square_tests.ts";
import type { Monitor, MonitorEpoch, MonitorReading } from "./monitor.ts";
import { separationTester } from "./separation.ts";
import { elementTests, innovationTest, jointTest, parityTest, residualTest, snoopingTests } from "./single_epoch.ts";

/** The built-in monitors. docs/monitors.md defines each. */
export type MonitorName = "raim" | "innovation" | "residual" | "dia" | "w-test" | "aime" | "separation";

/** The settings of a built-in monitor. */
export interface MonitorOptions {
  /** The most that the probability of a false alarm at one epoch may be. By default 0.001. */
  readonly alpha?: number;
  /** For `aime`: the lengths of its sliding windows. By default 150, 600 and 1800 s. */
  readonly windowsS?: readonly number[];
  /** What tables and charts call it. */
  readonly name?: string;
}

interface Entry {
  readonly title: string;
  start(windowsS: readonly number[]): Tester;
  /** Its tests of a least-squares fix that has no filter behind it, if it has any. */
  readonly snapshot?: (fit: Adjustment) => SignalTest[];
}

const overall = ({ space }: Adjustment): SignalTest[] => jointTest(column(space.misclosure));
const eachElement = (fit: Adjustment): SignalTest[] => elementTests(fit, column(fit.space.misclosure));

const CATALOGUE: Readonly<Record<MonitorName, Entry>> = {
  "raim": { title: "snapshot RAIM", start: () => parityTest, snapshot: overall },
  "innovation": { title: "innovation χ²", start: () => innovationTest },
  "residual": { title: "residual χ²", start: () => residualTest, snapshot: overall },
  "dia": { title: "DIA", start: () => innovationTest, snapshot: overall },
  "w-test": { title: "w-tests", start: () => snoopingTests, snapshot: eachElement },
  "aime": { title: "AIME", start: aimeTester },
  // Without a filter, a separation over its standard deviation is the satellite's w, along every axis.
  "separation": { title: "solution separation", start: separationTester, snapshot: eachElement },
};

export const MONITOR_NAMES = Object.keys(CATALOGUE) as readonly MonitorName[];
/** Those that work without a filter. */
const SNAPSHOT_MONITOR_NAMES: readonly MonitorName[] = MONITOR_NAMES.filter((name) => CATALOGUE[name].snapshot);

const AIME_WINDOWS_S = [150, 600, 1800];

const windowsSchema: v.GenericSchema<number[]> = v.pipe(
  v.array(v.pipe(positive, v.maxValue(86400, "must be at most 86400"))),
  v.minLength(1, "must hold at least one window"),
  v.maxLength(20, "must hold at most 20 windows"),
);

const optionsSchema = fields({
  alpha: v.optional(probability, DEFAULT_RISK.alpha),
  windowsS: v.optional(windowsSchema),
  name: v.optional(v.pipe(v.string(), v.regex(/\S/, "must not be blank"))),
});

/** A monitor that can also take many runs at once, and epochs on typed arrays. */
export class BuiltInMonitor implements Monitor {
  readonly name: string;
  readonly alpha: number;
  readonly #kind: MonitorName;
  readonly #windowsS: readonly number[];

  constructor(kind: MonitorName, options: MonitorOptions) {
    if (!MONITOR_NAMES.includes(kind)) {
      throw new InputError(`there is no monitor "${kind}"; ${suggest(String(kind), MONITOR_NAMES)}`);
    }
    const { alpha, windowsS, name } = validate(optionsSchema, options, "the monitor's options");
    if (windowsS && kind !== "aime") throw new InputError(`windowsS is for the monitor "aime", not "${kind}"`);
    this.name = name ?? CATALOGUE[kind].title + (windowsS ? ` ${windowsS.join("/")} s` : "");
    this.alpha = alpha;
    this.#kind = kind;
    this.#windowsS = windowsS ?? AIME_WINDOWS_S;
  }

  startTester(): Tester {
    return CATALOGUE[this.#kind].start(this.#windowsS);
  }

  #read(tests: SignalTest[], fit: Adjustment): MonitorReading | null {
    const reading = leadingReading(tests, this.alpha);
    if (this.#kind !== "dia" || !reading || reading.statistic <= reading.threshold) return reading;
    const { members } = decide(
      fit.space,
      searchRules(fit, { risk: { alpha: this.alpha, power: (1 + this.alpha) / 2 } }),
    );
    return { ...reading, suspects: members.map((index) => fit.labels[index]) };
  }

  /** Reads batches of one run. */
  startLive(): (batch: Batch) => MonitorReading | null {
    const tester = this.startTester();
    let lastS = -Infinity;
    return (batch) => {
      const { timeS } = batch.epoch;
      if (timeS <= lastS) throw new InputError(`the epoch at ${timeS} s follows one at ${lastS} s; call start() again`);
      lastS = timeS;
      return this.#read(tester(batch), batch.fit);
    };
  }

  /** Reads least-squares fixes that have no filter behind them. */
  startSnapshots(): (fit: Adjustment) => MonitorReading | null {
    const { snapshot } = CATALOGUE[this.#kind];
    if (snapshot) return (fit) => this.#read(snapshot(fit), fit);
    throw new InputError(
      `the monitor "${this.#kind}" tests a filter's innovations, and snapshot positions have none; choose static or ` +
        `kinematic dynamics, or one of the monitors ${SNAPSHOT_MONITOR_NAMES.join(", ")}`,
    );
  }

  start(): (epoch: MonitorEpoch) => MonitorReading | null {
    const read = this.startLive();
    return (epoch) => read(toBatch(epoch));
  }
}

/**
 * A built-in monitor by name.
 *
 * @example
 * ```ts
 * import { monitor, paperScenario, simulate } from "navfault";
 *
 * const run = simulate(paperScenario({ faults: [{ label: "SV1", kind: "ramp", rateMps: 0.5, fromS: 200 }] }));
 * const read = monitor("aime", { alpha: 1e-6, windowsS: [30, 150] }).start();
 * const first = run.epochs.find((epoch) => {
 *   const reading = read(epoch);
 *   return reading && reading.statistic > reading.threshold;
 * });
 * console.log(first?.timeS);
 * ```
 */
export function monitor(name: MonitorName, options: MonitorOptions = {}): Monitor {
  return new BuiltInMonitor(name, options);
}
