import { join } from "node:path";
import { buildDistribution } from "../../publish/distribution.ts";
import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { defineCommand } from "../command.ts";
import { runTask } from "../run.ts";

await runTask(
  "dist",
  "Build dist/, the content of the npm package",
  defineCommand({
    details: "npm runs this by itself when it packs the project or installs it from git.",
    options: {},
    examples: ["deno task dist"],
    run: () => buildDistribution(join(PACKAGE_ROOT, "dist")),
  }),
);
