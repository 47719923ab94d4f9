// A recording of any length with 40 satellites of five systems, made without solving anything. Its numbers mean
// nothing, but they have as many digits as real ones, so a report of it is as large.
import { addSeconds } from "../../lib/earth/time.ts";
import type { ProcessedEpoch, RecordingSummary } from "../../lib/mod.ts";
import { RecordingLog, reportPage } from "../../lib/charts/recording/report.ts";
import type { PageData } from "../../lib/charts/report/data.ts";
import { Tally } from "../../lib/recording/summary.ts";

const START = { week: 2300, towS: 0 };
const LABELS = Array.from({ length: 125 }, (_, i) => `${"GRECJ"[i % 5]}${String(1 + i / 5 | 0).padStart(2, "0")}`);

/** Between 0 and 1. */
function scatter(a: number, b: number): number {
  return Math.abs(Math.sin(12.9898 * a + 78.233 * b) * 43758.5453) % 1;
}

export function madeUpEpoch(index: number): ProcessedEpoch {
  const first = Math.floor(index / 1000), some = (k: number) => scatter(index, k), turn = index / 9000;
  const used = Array.from({ length: 40 }, (_, i) => LABELS[(first + i) % LABELS.length]);
  return {
    ...{ time: addSeconds(START, index), elapsedS: index, status: "ok", filter: "kinematic", noiseScale: 1 },
    reflectionM: 0,
    imuCovered: null,
    reason: `the tests accept (${(30 * some(1)).toFixed(1)} < 70.7); a bias of up to 9 m on ${used[3]} could go unseen`,
    solution: {
      ...{
        latitudeDeg: 48 + 0.1 * Math.sin(turn),
        longitudeDeg: 11 + 0.1 * Math.sin(2 * turn),
        heightM: 400 + some(2),
      },
      ...{ positionM: [0, 0, 0], sigmaM: [1, 1, 1], clockM: 0 },
    },
    ...{ used, excluded: [], rivals: [], excludedDoppler: [], unused: [] },
    downWeighted: some(3) < 0.002 ? [used[Math.floor(40 * some(4))]] : [],
    test: { statistic: 10 + 30 * some(1), dof: 32, critical: 70.7 },
    ...{ mdbM: 9 + some(5), stepMdbM: 6 + some(6), hplM: 10 + some(7), vplM: 20 + some(8), faultsCovered: 2 },
    ...{
      errorM: [2 * some(9), 0, 3 * some(10) - 1],
      errorHM: 2 * some(9),
      errorVM: 3 * some(10) - 1,
      monitorRatio: null,
    },
    sky: () =>
      used.map((label, i) => {
        const own = LABELS.indexOf(label), age = (40 - i + index / 1000 - first) / 41;
        const place = {
          azimuthDeg: (97 * own + 120 * age) % 360,
          elevationDeg: 10 + (25 + own % 50) * Math.sin(3.1 * age),
        };
        return {
          label,
          ...place,
          w: 3.4 * some(i + 20) - 1.7,
          mdbM: 5 + 4 * some(i + 60),
          biasM: null,
          weight: some(i),
        };
      }),
    correlations: () =>
      used.flatMap((a, i) =>
        used.slice(i + 1).map((b, j) => ({ pair: [a, b] as const, correlation: scatter(i, j) / 3 }))
      ),
    hypotheses: () =>
      Array.from({ length: 30 }, (_, i) => ({
        members: i === 29 ? [] : [used[i], used[i + 7]],
        offsetM: [4 * some(i) - 2, 4 * some(i + 40) - 2, 0],
        ...{ horizontalM: 7 - i / 10, verticalM: 15, statistic: 20, dof: 30 },
      })),
    model: () => ({
      labels: used,
      A: used.map((
        label,
        i,
      ) => [some(i) - 0.5, some(i + 40) - 0.5, -some(i + 80), ...[..."GRECJ"].map((s) => +(s === label[0]))]),
      D: used.map((_, i) => used.map((_, j) => i === j ? 1 + some(i) : 0)),
      l: used.map((_, i) => some(i + 120) - 0.5),
    }),
  };
}

/** The report of `count` epochs, a second apart, with `change` laid over each. */
export function madeUpReport(
  count: number,
  change: (index: number, epoch: ProcessedEpoch) => Partial<ProcessedEpoch> | undefined = () => undefined,
  about: Partial<RecordingSummary> = {},
): string {
  const log = new RecordingLog(), tally = new Tally();
  for (let index = 0; index < count; index++) {
    const epoch = madeUpEpoch(index);
    Object.assign(epoch, change(index, epoch));
    log.add(epoch);
    tally.add(epoch, [1, 1, 1, 1]);
  }
  const { epochs, statuses, exclusions, filters } = tally;
  const whole = { name: "day.obs", start: START, durationS: count - 1, injected: [], warnings: [], notes: [] };
  return reportPage({ summary: { ...whole, epochs, statuses, exclusions, filters, ...about }, log });
}

export function dataOf(page: string): PageData {
  return JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(page)![1]);
}
