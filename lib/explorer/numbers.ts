import { table } from "../charts/table.ts";
import { setTests, wTests } from "../dia/detection.ts";
import { decimalsFor, unitIn } from "./elements.ts";
import type { Readout } from "./readout.ts";

const DIGITS = { decimals: 4 };

/** The tests behind the charts as HTML tables, with more digits and no set left out. */
export function numberTables({ fit, risk, shown, truth, view }: Readout): string {
  const singles = wTests(fit, { among: shown, risk }).map(({ label, w, statistic, bias, mdb }) => (
    { element: label, unit: unitIn(view, label), fault: truth.get(label) ?? 0, w, "w²": statistic, bias, MDB: mdb }
  ));
  const pairs = setTests(fit, 2, { among: shown, risk }).map(({ members, statistic, dof, critical }) => (
    { pair: members.join(", "), T: statistic, dof, threshold: critical }
  ));
  const sizes = { decimals: Math.max(DIGITS.decimals, decimalsFor(singles.map(({ MDB }) => MDB), 3)) };
  const columns = {
    element: {},
    ...!view.file?.model && { unit: {} },
    fault: {},
    w: DIGITS,
    "w²": DIGITS,
    bias: { ...sizes, label: "estimated bias" },
    MDB: sizes,
  };
  return [
    singles.length > 0 ? table(singles, { missing: "untestable", columns }).html : "",
    pairs.length > 0
      ? table(pairs, { missing: "untestable", columns: { pair: {}, T: DIGITS, dof: {}, threshold: DIGITS } }).html
      : "",
  ].join("");
}
