import { basename, join } from "node:path";
import { InputError } from "../check/errors.ts";
import { checkDenoVersion } from "../publish/kernel/version.ts";
import { CellError } from "../publish/notebook/execute.ts";
import { checkOutputFolder, writeSite } from "../publish/site/output_folder.ts";
import { parseScenario } from "../sim/scenario.ts";
import { defineCommand } from "./command.ts";
import { readJsonFile } from "../io/host/json_file.ts";
import { note, print, progress } from "../io/host/terminal.ts";

function checked(scenarioFile: unknown): unknown {
  parseScenario(scenarioFile);
  return scenarioFile;
}

export default defineCommand({
  details: "Runs every notebook in the Deno kernel, and writes them as an offline site with the figures, the tables, " +
    "the claims and the explorer. Other files in the folder are left alone.",
  options: {
    scenario: { type: "string", value: "FILE", help: "a scenario file to use in place of the paper's" },
    notebooks: { type: "string", value: "DIR", help: "your edited copies of the notebooks, from `navfault init`" },
    out: { type: "string", value: "DIR", default: "build", help: "where to write the site" },
  },
  examples: ["navfault reproduce", "navfault reproduce --scenario six-satellites.json --out six"],
  async run({ scenario, notebooks, out }) {
    checkDenoVersion();
    const start = performance.now();
    const scenarioFile = scenario && await readJsonFile(scenario, checked);
    await checkOutputFolder(out);
    note(`Simulating ${scenario ?? "the paper's experiment"}`);
    // Loaded only now: it takes a second, which neither the help nor a refusal should wait for.
    const { reproduce } = await import("../publish/reproduce.ts");
    const line = progress("Running cells");
    try {
      const scenarioName = scenario && basename(scenario);
      await writeSite(out, (await reproduce({ scenarioFile, scenarioName, notebooks, onProgress: line.update })).files);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      if (error.thrown === "InputError") throw new InputError([scenario ?? [], error.message].flat().join(": "));
      note(`navfault: ${error.message}`);
      return 1;
    }
    note(`Done in ${Math.round((performance.now() - start) / 1000)} s. Open this in a browser:`);
    print(join(out, "index.html"));
  },
});
