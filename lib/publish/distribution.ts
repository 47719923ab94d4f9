// Builds dist/, the content of the npm package. Deno will not strip types under node_modules, so it is JavaScript.
import { join, posix } from "node:path";
import manifest from "../../deno.json" with { type: "json" };
import { bundleExplorer, PREBUILT_BUNDLE } from "./explorer.ts";
import { listFiles, writeWhole } from "../io/host/files.ts";
import { PACKAGE_ROOT } from "../io/host/package.ts";
import { runDeno } from "./run_deno.ts";

/** Relative paths of our own modules, whether imported or named as in `new URL("./x.ts", import.meta.url)`. */
const OWN_MODULE = /(["'])(\.\.?\/[^"'\n]*)\.ts\1/g;

function asJavaScript(text: string): string {
  return text.replace(OWN_MODULE, "$1$2.js$1");
}

function forNode20(path: string, text: string): string {
  if (!text.includes("Map.groupBy(")) return text;
  return `import "./${posix.relative(`/${posix.dirname(path)}`, "/lib/publish/node20.js")}";\n${text}`;
}

async function deno(...args: string[]): Promise<void> {
  const { success, output } = await runDeno(args, PACKAGE_ROOT);
  if (!success) throw new Error(`deno ${args[0]} failed:\n${output}`);
}

/** Unpacks what `deno pack` makes into `folder`; we want it for the declarations of all that the entry points export. */
async function packInto(folder: string): Promise<void> {
  await deno("pack", "--allow-dirty", "--no-source-maps", "--output", join(folder, "types.tgz"));
  const { success } = await new Deno.Command("tar", { args: ["-xzf", "types.tgz"], cwd: folder }).spawn().status;
  if (!success) throw new Error("tar could not unpack the type declarations");
}

/** Replaces `folder` with the library as JavaScript and declarations, and the notebooks, data and manual. */
export async function buildDistribution(folder: string): Promise<void> {
  const scratch = await Deno.makeTempDir({ prefix: "navfault-package-" });
  const files = new Map<string, string | Uint8Array>();
  try {
    const paths = ["README.md"];
    for (const part of ["lib", "notebooks", "data", "docs"]) {
      paths.push(...(await listFiles(join(PACKAGE_ROOT, part))).map((name) => `${part}/${name}`));
    }
    const isModule = (path: string) => path.startsWith("lib/") && path.endsWith(".ts");
    await Promise.all([deno("transpile", "--outdir", scratch, ...paths.filter(isModule)), packInto(scratch)]);

    for (const path of paths) {
      if (!isModule(path)) files.set(path, await Deno.readFile(join(PACKAGE_ROOT, path)));
      else {
        const script = path.replace(/ts$/, "js");
        files.set(script, forNode20(script, asJavaScript(await Deno.readTextFile(join(scratch, script)))));
      }
    }
    for (const path of await listFiles(join(scratch, "package"))) {
      if (path.endsWith(".d.ts")) files.set(path, await Deno.readFile(join(scratch, "package", path)));
    }
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }

  files.set(PREBUILT_BUNDLE, await bundleExplorer());

  const { version, tasks } = manifest;
  const config = { version, nodeModulesDir: "manual", lock: false, tasks: { navfault: tasks.navfault }, imports: {} };
  files.set("deno.json", asJavaScript(JSON.stringify(config, null, 2)));

  await Deno.remove(folder, { recursive: true }).catch(() => {});
  for (const [path, content] of files) await writeWhole(join(folder, path), content);
}
