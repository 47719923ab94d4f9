// A folder outside the project in which its notebooks run: copies of them, and a deno.json that finds the library.
import { Buffer } from "node:buffer";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { atPath, exists, listFiles, makeFolder, writeWhole } from "../io/host/files.ts";
import { isSolution } from "./notebook/find.ts";
import { IMPORTS, IS_PACKAGED, PACKAGE_ROOT } from "../io/host/package.ts";

/** The deno.json under which a script or notebook imports "navfault". */
export function workspaceConfig(): { nodeModulesDir: string; imports: Record<string, string> } {
  // "manual" takes the package from the nearest node_modules, and never from a registry.
  if (IS_PACKAGED) return { nodeModulesDir: "manual", imports: { navfault: "npm:navfault" } };
  const root = pathToFileURL(join(PACKAGE_ROOT, "/"));
  const imports = Object.entries(IMPORTS).map(([name, target]) => [name, new URL(target, root).href]);
  return { nodeModulesDir: "none", imports: Object.fromEntries(imports) };
}

/** Links this package into the node_modules of `folder`, unless it is found from there already. */
async function linkPackage(folder: string): Promise<void> {
  const installed = await Deno.realPath(dirname(PACKAGE_ROOT));
  const linkIn = (place: string) => join(place, "node_modules", "navfault");
  let place = await Deno.realPath(folder);
  if (await exists(linkIn(place))) return;
  while (place !== dirname(place) && !await exists(linkIn(place))) place = dirname(place);
  if (await Deno.realPath(linkIn(place)).catch(() => "") === installed) return;
  const link = linkIn(folder);
  await makeFolder(dirname(link));
  // It can only be a link to an installation that has gone.
  await Deno.remove(link).catch(() => {});
  // On Windows a junction, unlike a symbolic link, needs no privilege.
  await atPath(link, () => Deno.symlink(installed, link, { type: "junction" }));
}

function configText(): string {
  return `${JSON.stringify(workspaceConfig(), null, 2)}\n`;
}

/** Makes an empty folder one in which "navfault" can be imported. */
export async function configureFolder(folder: string): Promise<void> {
  if (IS_PACKAGED) await linkPackage(folder);
  await writeWhole(join(folder, "deno.json"), configText());
}

/**
 * Copies the notebooks, scenarios and manual to `folder` and configures it. No file is replaced: those that were there
 * already and differ from ours are given as `kept`.
 */
export async function createWorkspace(
  folder: string,
  { solutions = false }: { solutions?: boolean } = {},
): Promise<{ written: string[]; kept: string[] }> {
  await makeFolder(folder);
  if (IS_PACKAGED) await linkPackage(folder);
  const config = await exists(join(folder, "deno.jsonc")) ? "deno.jsonc" : "deno.json";
  const files = new Map<string, Uint8Array>([[config, Buffer.from(configText())]]);
  for (const part of ["notebooks", "data", "docs"]) {
    for (const name of await listFiles(join(PACKAGE_ROOT, part))) {
      if (solutions || !isSolution(name)) {
        files.set(`${part}/${name}`, await Deno.readFile(join(PACKAGE_ROOT, part, name)));
      }
    }
  }
  const [written, kept]: string[][] = [[], []];
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (!await exists(path)) {
      await writeWhole(path, content);
      written.push(name);
    } else if (Buffer.compare(await atPath(path, () => Deno.readFile(path)), content) !== 0) kept.push(name);
  }
  return { written, kept };
}
