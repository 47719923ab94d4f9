import { csvLine } from "../io/csv_writer.ts";
import type { SeriesElement, SeriesEpoch } from "./epoch.ts";

export const SERIES_HEADER = "time_s,status,excluded,statistic,dof,critical,p_value,biases,rivals,epoch,measurements," +
  "unseen_error,unseen_in\n";

/** The measurement whose unseen fault moves the states most. */
function mostHarmful({ elements }: SeriesEpoch): SeriesElement | undefined {
  let worst: SeriesElement | undefined;
  for (const element of elements) {
    if (!element.isState && element.unseenError > (worst?.unseenError ?? -1)) worst = element;
  }
  return worst;
}

/** One line of the epochs.csv that `navfault analyze` writes. */
export function seriesLine(epoch: SeriesEpoch): string {
  const { timeS, status, excluded, statistic, dof, critical, pValue, biases, rivals, elements } = epoch;
  const worst = mostHarmful(epoch);
  return csvLine([
    timeS,
    status,
    excluded.join(" "),
    statistic,
    dof,
    critical,
    pValue,
    biases.length === 1 ? biases[0] : biases.join(" "),
    rivals.map((set) => set.join("+")).join(" "),
    epoch.epoch,
    elements.filter(({ isState }) => !isState).length,
    worst?.unseenError === Infinity ? "inf" : worst?.unseenError,
    worst?.label,
  ]);
}
