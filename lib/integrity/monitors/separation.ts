// Solution separation: how far each sub-filter stands from the main filter along east, north and up. The main filter is
// the best estimate from all the data, so the variance of a separation is the difference of the two variances.
import { rowRange } from "../../numeric/matrix.ts";
import { POSITION_AXES } from "../sub_solutions.ts";
import type { SignalTest, Tester } from "./chi_square_tests.ts";
import { type Separation, SubFilters } from "./sub_filters.ts";

/** Below this share of a sub-filter's variance, a separation's variance is mostly round-off. */
const NO_SEPARATION = 1e-7;

function separationTests({ main, subSolutions }: Separation): SignalTest[] {
  const tests: SignalTest[] = [], n = main.covariance.cols;
  for (const { members: [satellite], separations, covariance } of subSolutions) {
    for (const axis of POSITION_AXES.slice(0, n)) {
      const own = covariance.data[axis * (n + 1)], variance = own - main.covariance.data[axis * (n + 1)];
      if (!(variance > NO_SEPARATION * own)) continue;
      const along = rowRange(separations, axis, axis + 1), data = along.data.slice(), sigma = Math.sqrt(variance);
      for (let run = 0; run < data.length; run++) data[run] /= sigma;
      tests.push({ suspect: satellite, signals: { ...along, data } });
    }
  }
  return tests;
}

/** Three tests for each sub-filter. */
export function separationTester(): Tester {
  const subFilters = new SubFilters({ maxFaults: 1, followsExclusions: true });
  return (batch) => {
    subFilters.predict(batch);
    const withExcluded = batch.excluded.length > 0 ? subFilters.preview(batch) : undefined;
    const used = subFilters.correct(batch);
    return separationTests(withExcluded ?? used);
  };
}
