// What one monitor does on a group of replayed runs. A built-in monitor is linear up to its last step, so one pass
// serves every run and every case. Any other monitor is called for each in turn.
import { Adjustment, once } from "../../dia/adjustment.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import { type Batch, toMonitorEpoch } from "../../integrity/monitors/batch.ts";
import { BuiltInMonitor } from "../../integrity/monitors/catalogue.ts";
import { criticalValues, whitening } from "../../integrity/monitors/chi_square_tests.ts";
import type { Monitor, MonitorEpoch } from "../../integrity/monitors/monitor.ts";
import { checkedReading } from "../../integrity/monitors/watch.ts";
import { type Matrix, multiplyVector } from "../../numeric/matrix.ts";

/** Runs that share their epochs. */
export interface Group {
  readonly batches: readonly Batch[];
  readonly runs: number;
  readonly cases: number;
  /** The index of the first epoch whose alarms count. */
  readonly first: number;
}

/** What can be asked of a monitor about a group. */
export interface Trials {
  /** For each run without a fault: the largest ratio of statistic to threshold. */
  peaks(): Float64Array;
  /** For each case and run: the index of the first epoch whose ratio is above `scale`, or {@link NO_ALARM}. */
  firstAlarms(scale: number): Int32Array[];
}

export const NO_ALARM = -1;

function noAlarms({ runs, cases }: Group): Int32Array[] {
  return Array.from({ length: cases }, () => new Int32Array(runs).fill(NO_ALARM));
}

function columnLengths({ rows, cols, data }: Matrix, out: Float64Array): void {
  out.fill(0);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[j] += data[i * cols + j] * data[i * cols + j];
  for (let j = 0; j < cols; j++) out[j] = Math.sqrt(out[j]);
}

/** Marks the runs that one test first rejects at epoch `k` once the case in column `shift` is added to them. */
function markAlarms(
  alarms: Int32Array,
  k: number,
  { rows, cols, data }: Matrix,
  lengths: Float64Array,
  shift: number,
  critical: number,
): void {
  // By the triangle inequality, shorter runs cannot reach the threshold.
  const shortest = Math.sqrt(critical) - lengths[shift];
  for (let run = 0; run < alarms.length; run++) {
    if (alarms[run] !== NO_ALARM || lengths[run] < shortest) continue;
    let statistic = 0;
    for (let at = 0; at < rows * cols; at += cols) statistic += (data[at + run] + data[at + shift]) ** 2;
    if (statistic > critical) alarms[run] = k;
  }
}

function linearTrials(monitor: BuiltInMonitor, group: Group): Trials {
  const { batches, runs, cases, first } = group;
  const lengths = new Float64Array(runs + cases);
  const forEachTest = (visit: (k: number, signals: Matrix, critical: number) => void): void => {
    const tester = monitor.startTester();
    batches.forEach((batch, k) => {
      const tests = tester(batch);
      if (k < first) return;
      criticalValues(tests, monitor.alpha).forEach((critical, i) => {
        columnLengths(tests[i].signals, lengths);
        visit(k, tests[i].signals, critical);
      });
    });
  };
  return {
    peaks(): Float64Array {
      const peaks = new Float64Array(runs).fill(-Infinity);
      forEachTest((_k, _signals, critical) => {
        for (let run = 0; run < runs; run++) peaks[run] = Math.max(peaks[run], lengths[run] * lengths[run] / critical);
      });
      return peaks;
    },
    firstAlarms(scale: number): Int32Array[] {
      const alarms = noAlarms(group);
      forEachTest((k, signals, critical) =>
        alarms.forEach((ofCase, c) => {
          if (ofCase.includes(NO_ALARM)) markAlarms(ofCase, k, signals, lengths, runs + c, scale * critical);
        })
      );
      return alarms;
    },
  };
}

/** Makes an epoch as users see it from one run's innovations, sharing everything that does not depend on them. */
function epochMaker({ epoch, fit }: Batch): (z: number[]) => MonitorEpoch {
  const { model, Phi, excluded } = toMonitorEpoch(epoch, fit), W = whitening(fit);
  const { H, R, Pbar, xbar, labels } = model, { directions, sensitivities } = fit.space;
  return (z) => {
    const solution = once(() => adjustEpoch({ ...epoch, z: Float64Array.from(z) }).solver.solution());
    const space = { directions, sensitivities, misclosure: multiplyVector(W, z) };
    const solver = { solution, gain: fit.solver.gain, redundancyNumbers: fit.solver.redundancyNumbers };
    const own = new Adjustment(fit.labels, fit.measurementCount, space, solver);
    return { timeS: epoch.timeS, model: { H, R, Pbar, z, xbar, labels }, fit: own, Phi, excluded };
  };
}

function stepwiseTrials(monitor: Monitor, group: Group): Trials {
  const { batches, runs, first } = group, makers = batches.map(epochMaker);
  /** Plays a run until its ratio is above `scale`. */
  const play = (run: number, c: number, scale: number): { alarm: number; peak: number } => {
    const read = monitor.start();
    let peak = -Infinity;
    for (let k = 0; k < batches.length; k++) {
      const { innovations: { rows, cols, data }, epoch } = batches[k], z: number[] = [];
      for (let at = 0; at < rows * cols; at += cols) z.push(data[at + run] + data[at + runs + c]);
      const reading = checkedReading(monitor, read(makers[k](z)), epoch.timeS);
      if (!reading || k < first) continue;
      peak = Math.max(peak, reading.statistic / reading.threshold);
      if (peak > scale) return { alarm: k, peak };
    }
    return { alarm: NO_ALARM, peak };
  };
  return {
    peaks: () => Float64Array.from({ length: runs }, (_, run) => play(run, 0, Infinity).peak),
    firstAlarms: (scale) => noAlarms(group).map((ofCase, c) => ofCase.map((_, run) => play(run, c, scale).alarm)),
  };
}

export function trialsOf(monitor: Monitor, group: Group): Trials {
  return monitor instanceof BuiltInMonitor ? linearTrials(monitor, group) : stepwiseTrials(monitor, group);
}
