// The page's script is the source text of the functions that also draw the page here. So writing a report needs no
// bundler and no file, in Deno, Node or a browser. The price is a rule for the modules listed below: they export all that
// they declare, under names that differ, and use no value from any other module. A test holds them to it.
import { formatNumber } from "../text.ts";
import { COLORS, PALETTE } from "../theme.ts";
import * as main from "./browser/main.ts";
import * as pageState from "./browser/page_state.ts";
import * as timeChart from "./browser/time_chart.ts";
import * as trackMap from "./browser/track_map.ts";
import * as axes from "./drawing/axes.ts";
import * as hypotheses from "./drawing/hypotheses.ts";
import * as overTime from "./drawing/over_time.ts";
import * as pickedEpoch from "./drawing/picked_epoch.ts";
import * as shapes from "./drawing/shapes.ts";
import * as sky from "./drawing/sky.ts";
import * as track from "./drawing/track.ts";
import * as trackFiles from "./track_files.ts";

const MODULES: readonly object[] = [
  { formatNumber, COLORS, PALETTE },
  ...[shapes, axes, overTime, track, sky, hypotheses, pickedEpoch, trackFiles],
  ...[pageState, timeChart, trackMap, main],
];

export function pageScript(): string {
  const declarations = MODULES.flatMap(Object.entries).map(([name, value]) =>
    `const ${name} = ${typeof value === "function" ? value : JSON.stringify(value)};`
  );
  return `${declarations.join("\n")}\nstartReport();`;
}
