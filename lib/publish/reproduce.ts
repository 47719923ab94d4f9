import { inSource } from "../check/errors.ts";
import { paperArtifacts } from "../paper/artifacts.ts";
import { parseScenario } from "../sim/scenario.ts";
import { type ChapterOptions, runChapters } from "./chapters.ts";
import { explorerHtml } from "./explorer.ts";
import { composeSite, type Site } from "./site/book.ts";
import { SCENARIO_FILE } from "./site/frame.ts";

export interface ReproduceOptions extends ChapterOptions {
  /** What the site calls `scenarioFile`. */
  scenarioName?: string;
  /** Gives the notebooks with their outputs; by running them, unless given. */
  chapters?: typeof runChapters;
}

function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Simulates the paper's experiment, runs the notebooks, and gives every file of the site. */
export async function reproduce(options: ReproduceOptions = {}): Promise<Site> {
  const { scenarioFile = {}, scenarioName, chapters: run = runChapters } = options;
  const scenario = parseScenario(scenarioFile);
  // First, because a scenario that does not suit the paper's figures is then refused before any kernel starts.
  const results = inSource(scenarioName ?? "the scenario", () => paperArtifacts(scenario));
  const [explorer, chapters] = await Promise.all([explorerHtml(scenario), run(options)]);
  const imprint = { scenarioName, seed: scenario.seed };
  const site = await composeSite({ chapters, results, imprint });
  site.files
    .set("explorer.html", explorer)
    .set("claims.json", asJson(results.claims))
    .set("epoch.json", asJson(results.epoch))
    .set(SCENARIO_FILE, asJson(scenario));
  return site;
}
