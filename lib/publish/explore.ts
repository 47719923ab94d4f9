/**
 * The live explorer, inside a notebook or as a file.
 *
 * @module
 */
import { DISPLAY, type Displayable } from "../charts/display.ts";
import { escapeMarkup } from "../charts/text.ts";
import { between, fields, validate } from "../check/schema.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { explorerHtml } from "./explorer.ts";

/** The explorer for one scenario. It shows itself in a notebook. */
export interface Explorer extends Displayable {
  /** A whole page that works offline, fit for a file. */
  readonly html: string;
}

/** How {@link explore} shows the explorer in a notebook. */
export interface ExploreOptions {
  /** Of its frame, in pixels; 820 unless given. */
  readonly height?: number;
}

const optionsSchema = fields({ height: between(200, 10_000) });

const FALLBACK = "The live explorer appears here when this cell runs in Jupyter. " +
  "`navfault reproduce` writes the same page as `explorer.html`.";

/**
 * The explorer, opening on `scenario`. Once shown in a notebook, it runs there with no need of the kernel.
 *
 * @example
 * ```ts
 * import { paperScenario } from "navfault";
 * import { show } from "navfault/charts";
 * import { explore } from "navfault/explorer";
 *
 * await show(explore(paperScenario({ imu: { grade: "consumer" } })));
 * ```
 */
export async function explore(scenario: Scenario, options: ExploreOptions = {}): Promise<Explorer> {
  const { height } = validate(optionsSchema, { height: 820, ...options }, "the options");
  const html = await explorerHtml(scenario, false);
  const frame = `<iframe title="Fault explorer" sandbox="allow-scripts allow-downloads" ` +
    `style="width:100%;height:${height}px;border:0" srcdoc="${escapeMarkup(html)}"></iframe>`;
  return { html, [DISPLAY]: () => ({ "text/html": frame, "text/markdown": FALLBACK, "text/plain": FALLBACK }) };
}
