import { paperScenario, type Sweep, sweep, type SweepRow } from "../../lib/mod.ts";

/** Short, and with a sky of its own, so that nothing here depends on the paper's fitted values. */
export const SHORT = paperScenario({
  durationS: 30,
  epochS: 20,
  imu: { rateHz: 20 },
  gnss: {
    skyAtS: 0,
    satellites: [[0, 85], [20, 30], [110, 40], [200, 25], [290, 45]].map(([azimuthDeg, elevationDeg]) => (
      { azimuthDeg, elevationDeg, sigmaM: 2 }
    )),
  },
});

/** A sweep from {@link SHORT}, in this thread unless `workers` is given. */
export function rowsOf(study: Sweep, workers: number = 0): Promise<SweepRow[]> {
  return sweep({ scenario: SHORT, ...study }, { workers, onProgress() {} });
}
