import { join } from "node:path";
import { listFiles } from "../../io/host/files.ts";
import type { SiteFiles } from "./page.ts";

/** The style sheets, the icon, the search's scripts and KaTeX's fonts. */
export async function assets(): Promise<SiteFiles> {
  const files: SiteFiles = new Map();
  const own = join(import.meta.dirname!, "assets");
  for (const name of await listFiles(own)) files.set(`assets/${name}`, await Deno.readFile(join(own, name)));

  // A page opened from a disk may not import modules, so this is the build that is a plain script.
  const search = new URL("../umd/index.js", import.meta.resolve("minisearch"));
  files.set("assets/minisearch.js", (await Deno.readTextFile(search)).replace(/^\/\/# sourceMappingURL=.*/m, ""));
  files.set("assets/minisearch-licence.txt", await Deno.readFile(new URL("../../LICENSE.txt", search)));

  const katex = new URL(import.meta.resolve("katex/dist/katex.min.css"));
  // Every current browser reads WOFF2, and the older formats would quadruple the size.
  const style = (await Deno.readTextFile(katex)).replace(/,url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, "");
  files.set("assets/katex.css", style);
  files.set("assets/katex-licence.txt", await Deno.readFile(new URL("../LICENSE", katex)));
  for (const [font] of style.matchAll(/fonts\/[\w-]+\.woff2/g)) {
    files.set(`assets/${font}`, await Deno.readFile(new URL(font, katex)));
  }
  return files;
}
