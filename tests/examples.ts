import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { listFiles } from "../lib/io/host/files.ts";
import { PACKAGE_ROOT } from "../lib/io/host/package.ts";

/** The code of every example in the library's comments, each named by its file and line. */
export async function examples(): Promise<{ name: string; source: string }[]> {
  const found = [];
  for (const file of await listFiles(join(PACKAGE_ROOT, "lib"))) {
    if (!file.endsWith(".ts")) continue;
    const path = join(PACKAGE_ROOT, "lib", file), text = await Deno.readTextFile(path);
    for (const { 1: lines, index } of text.matchAll(/^ *\* ```(?:ts|js|typescript|javascript)\b.*$([^]*?)```/gm)) {
      const line = text.slice(0, index).split("\n").length;
      const source = lines.replace(/^ *\* ?/gm, "").trim();
      // An example that imports nothing may use what its own file exports.
      const exported = text.match(/(?<=^export (?:async )?(?:function|class|const) )\w+/gm) ?? [];
      const imports = /^import /m.test(source) ? "" : `import { ${exported} } from "${pathToFileURL(path)}"; `;
      found.push({ name: `lib/${file}:${line}`, source: imports + source });
    }
  }
  return found;
}
