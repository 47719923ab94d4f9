import { join } from "node:path";
import { writeStreamed, writeWhole } from "../io/host/files.ts";
import { recordScenario } from "../recording/simulated.ts";
import { cityScenario } from "../sim/city.ts";
import { override, paperScenario } from "../sim/scenario.ts";
import { defineCommand } from "./command.ts";
import { readJsonFile } from "../io/host/json_file.ts";
import { print, warn } from "../io/host/terminal.ts";

function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
}

export default defineCommand({
  details: `Writes simulated.obs and simulated.nav (RINEX 3), imu.csv, truth.csv, and config.json, which tells
    \`navfault process\` the scenario's noise.`,
  options: {
    scenario: { type: "string", value: "FILE", help: "a scenario file to use in place of the paper's" },
    city: {
      type: "boolean",
      help: "start from a drive between tall buildings, with five systems, not the paper's flight",
    },
    out: { type: "string", value: "DIR", required: true, help: "where to write the files" },
  },
  examples: [
    "navfault simulate --out flight",
    "navfault simulate --city --out drive",
    "navfault simulate --scenario six-satellites.json --out six",
  ],
  async run(options) {
    const base = options.city ? cityScenario() : paperScenario();
    const scenario = options.scenario === undefined
      ? base
      : await readJsonFile(options.scenario, (changes) => override(base, changes));
    const { files, config, truth, reference, names, warnings } = recordScenario(scenario);
    const at = (name: string): string => join(options.out, name);
    const inputs = {
      obs: at("simulated.obs"),
      nav: at("simulated.nav"),
      imu: at("imu.csv"),
      config: at("config.json"),
      reference: at("truth.csv"),
    };
    await writeWhole(inputs.obs, files.observations);
    await writeWhole(inputs.nav, files.navigation);
    await writeStreamed(inputs.imu, (append) => {
      for (const piece of files.imu) append(piece);
    });
    await writeWhole(inputs.reference, reference);
    await writeWhole(inputs.config, `${JSON.stringify(config, null, 2)}\n`);
    warnings.forEach(warn);
    const flags = Object.entries({ ...inputs, out: at("result") }).map(([flag, path]) => `--${flag} ${quoted(path)}`);
    print([
      `Wrote ${truth.length} epochs to ${options.out}`,
      `Satellites: ${
        Object.entries(names).map(([label, name]) => label === name ? name : `${label} is ${name}`).join(", ")
      }`,
      `Next: navfault process ${flags.join(" ")}`,
    ].join("\n"));
  },
});
