// The site shares its folder with whatever the user keeps there, so it keeps a list of the files that are its own.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { InputError } from "../../check/errors.ts";
import { atPath, exists, makeFolder, writeWhole } from "../../io/host/files.ts";
import type { SiteFiles } from "./page.ts";

const LIST = ".navfault-files";

async function ownFiles(folder: string): Promise<string[]> {
  const list = await Deno.readTextFile(join(folder, LIST)).catch(() => "");
  return list.split(/\r?\n/).filter((path) => path && !path.split(/[/\\]/).includes(".."));
}

function refusal(path: string): InputError {
  return new InputError(
    `${path}: navfault did not write this file and will not replace it; move it or choose another --out`,
  );
}

/** Refuses, before any long work, a folder that cannot be made or that holds someone else's site. */
export async function checkOutputFolder(folder: string): Promise<void> {
  const isNew = !await exists(folder);
  await makeFolder(folder);
  await atPath(folder, async () => Deno.remove(await Deno.makeTempFile({ dir: folder })));
  if (isNew) return Deno.remove(folder);
  const front = join(folder, "index.html");
  if (await exists(front) && !(await ownFiles(folder)).includes("index.html")) throw refusal(front);
}

/** Writes the site and removes what is left of an earlier one. It changes nothing if another file is in the way. */
export async function writeSite(folder: string, files: SiteFiles): Promise<void> {
  const earlier = new Set(await ownFiles(folder));
  // Where letter case does not count, a page whose name changed only in case still finds its old file.
  const folded = (name: string) => Deno.build.os === "linux" ? name : name.toLowerCase();
  const own = new Set([...earlier].map(folded));
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (own.has(folded(name)) || !await exists(path)) continue;
    const present = await atPath(path, () => Deno.readFile(path));
    if (!Buffer.from(content).equals(present)) throw refusal(path);
  }
  const record = (names: Iterable<string>) => writeWhole(join(folder, LIST), `${[...names].sort().join("\n")}\n`);
  // Listed first, so that the next run still knows its files if this one is interrupted.
  await record(earlier.union(files));
  for (const name of earlier.difference(files)) await Deno.remove(join(folder, name)).catch(() => {});
  for (const [name, content] of files) await writeWhole(join(folder, name), content);
  await record(files.keys());
}
