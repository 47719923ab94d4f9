import { join } from "node:path";
import { listFiles } from "../../lib/io/host/files.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertRefused, navfault } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

const { denoDir } = JSON.parse(
  new TextDecoder().decode(new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync().stdout),
);

/** A home of its own, with nothing on the PATH. Windows does not take its folders from the environment. */
function emptyMachine(home: string): { env: Record<string, string> } {
  return { env: { HOME: home, XDG_DATA_HOME: join(home, "data"), PATH: home, DENO_DIR: denoDir } };
}
const ignore = Deno.build.os === "windows";

Deno.test(
  "without Jupyter, lab says what to install; a kernel whose Deno is old or gone is registered anew",
  { ignore },
  () =>
    inTempFolder(async (home) => {
      assertRefused(
        await navfault(["lab"], emptyMachine(home)),
        "now registered",
        "pipx install jupyterlab",
        "VS Code",
      );
      assertStringIncludes((await navfault(["lab", "--kernel-only"], emptyMachine(home))).stderr, "already registered");

      const file = join(home, (await listFiles(home)).find((name) => name.endsWith("kernel.json"))!);
      await Deno.writeTextFile(join(home, "old-deno"), "#!/bin/sh\necho deno 2.8.3\n", { mode: 0o755 });
      for (const program of [join(home, "gone", "deno"), "old-deno"]) {
        await Deno.writeTextFile(file, JSON.stringify({ argv: [program] }));
        assertStringIncludes((await navfault(["lab", "--kernel-only"], emptyMachine(home))).stderr, "now uses this");
        assertEquals(JSON.parse(await Deno.readTextFile(file)).argv[0], Deno.execPath());
      }
    }),
);

Deno.test(
  "lab opens the first notebook, passing on its other arguments",
  { ignore },
  () =>
    inTempFolder(async (home) => {
      await Deno.writeTextFile(join(home, "jupyter-lab"), '#!/bin/sh\necho "$@"\n', { mode: 0o755 });
      const { code, stdout } = await navfault(["lab", "--", "--no-browser"], emptyMachine(home));
      assertEquals(code, 0);
      assert(/--notebook-dir=.* --no-browser .*01_introduction\.ipynb$/m.test(stdout), stdout);
    }),
);
