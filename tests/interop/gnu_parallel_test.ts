// The manual's recipe for GNU parallel, line for line, on the manual's own sweep file.
import { delimiter, join } from "node:path";
import { sweep, toCsv } from "../../lib/mod.ts";
import { assertEquals } from "../assert.ts";
import { NAVFAULT_ARGS, run } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { program, testWith } from "./support.ts";

const page = Deno.readTextFileSync(new URL("../../docs/sweeps.md", import.meta.url));
const [, study] = page.match(/Save this as `study.json`.*?```json\n(.*?)```/s)!;
const [, recipe] = page.match(/### GNU parallel\s+```sh\n(.*?)```/s)!;

const [bash, parallel] = [program("bash"), program("parallel")];
const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

testWith(
  "the manual's GNU parallel recipe gives the rows of one run",
  [bash, parallel],
  () =>
    inTempFolder(async (folder) => {
      const launcher = `#!/bin/sh\nexec ${[Deno.execPath(), ...NAVFAULT_ARGS].map(quoted).join(" ")} "$@"\n`;
      await Deno.writeTextFile(join(folder, "navfault"), launcher, { mode: 0o755 });
      await Deno.writeTextFile(join(folder, "study.json"), study);
      const env = { PATH: folder + delimiter + Deno.env.get("PATH"), PARALLEL_HOME: folder };
      const { code, stderr } = await run(bash.path, ["-e", "-c", recipe], { cwd: folder, env });
      assertEquals(code, 0, stderr);
      const rows = await sweep(JSON.parse(study), { workers: 0, onProgress() {} });
      assertEquals(rows.length, 2 * 5 * 20);
      assertEquals(await Deno.readTextFile(join(folder, "study", "results.csv")), toCsv(rows));
    }),
);
