import { InputError } from "../../check/errors.ts";
import { integer } from "../../check/schema.ts";
import { adjust } from "../../dia/adjust.ts";
import { fitScenario } from "../../paper/reconstruction/fit.ts";
import { selectSeed } from "../../paper/reconstruction/seed_search.ts";
import { correlationMisfits } from "../../paper/reconstruction/targets.ts";
import { writeWhole } from "../../io/host/files.ts";
import { paperScenario } from "../../sim/scenario.ts";
import { simulateEpoch } from "../../sim/simulate.ts";
import { defineCommand } from "../command.ts";
import { runTask } from "../run.ts";
import { note, print } from "../../io/host/terminal.ts";

const MOST_SEEDS = 2_000_000;

await runTask(
  "reconstruct",
  "Fit the paper's unpublished settings to its tables, and select a seed that tells its story",
  defineCommand({
    details: "Takes a minute or two. The solution is not unique: other starts give other skies that fit as well.",
    options: {
      starts: {
        type: "number",
        value: "N",
        schema: integer(1, 10000),
        default: 96,
        help: "how many random skies to try",
      },
      out: {
        type: "string",
        value: "FILE",
        default: "build/reconstructed.scenario.json",
        help: "the scenario to write",
      },
    },
    examples: ["deno task reconstruct --starts 200 --out other.scenario.json"],
    async run({ starts, out }) {
      note(`Fitting ${starts} random skies…`);
      const fitted = fitScenario(paperScenario({ seed: 1 }), starts, note);
      const selected = selectSeed(fitted, MOST_SEEDS);
      if (!selected) {
        throw new InputError(`no seed up to ${MOST_SEEDS} tells the whole story with this fit; raise --starts`);
      }
      const scenario = { ...fitted.scenario, seed: selected.seed };
      await writeWhole(out, JSON.stringify(scenario, null, 2) + "\n");
      const worst = Math.max(...correlationMisfits(adjust(simulateEpoch(scenario))).map(Math.abs));
      print(
        `${out}: seed ${selected.seed} after ${selected.runs} full runs; correlations within ${worst.toExponential(1)}`,
      );
    },
  }),
);
