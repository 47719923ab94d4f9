import { type Table, table } from "../charts/table.ts";

const TOLERANCE = 1e-6;

/**
 * A table that checks values computed from the equations against the library's. Each row is `[own, library]` under its
 * name. They are equal if they differ by less than a millionth of the value, or of 1 if the value is smaller.
 *
 * @example
 * ```ts
 * import { threshold } from "navfault";
 * import { jStat, sideBySide } from "navfault/printed";
 *
 * sideBySide({ "critical value": [jStat.chisquare.inv(0.999, 1), threshold(1).critical] });
 * ```
 */
export function sideBySide(values: Record<string, readonly [own: number, library: number | null]>): Table {
  const rows = Object.entries(values).map(([name, [own, library]]) => ({
    name,
    own: Number.isFinite(own) ? own : null,
    library,
    equal: library === null ? null : Math.abs(own - library) < TOLERANCE * Math.max(1, Math.abs(library)),
  }));
  return table(rows, {
    columns: {
      name: "Quantity",
      own: { label: "From the equations", decimals: 6 },
      library: { label: "From the library", decimals: 6, missing: "untestable" },
      equal: "Equal",
    },
  });
}
