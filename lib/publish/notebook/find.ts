import { join } from "node:path";
import { listFiles } from "../../io/host/files.ts";

export function isNotebook(name: string): boolean {
  return /\.ipynb$/i.test(name);
}

/** The notebooks under `folder` in reading order, as relative paths with "/": its own first, then its subfolders'. */
export async function findNotebooks(folder: string): Promise<string[]> {
  const depth = (path: string) => path.split("/").length;
  return (await listFiles(folder)).filter(isNotebook).sort((a, b) => depth(a) - depth(b));
}

/** The notebooks that `paths` name, each a file or a folder. */
export async function expandNotebookPaths(paths: readonly string[]): Promise<string[]> {
  const expanded = await Promise.all(paths.map(async (path) => {
    const isFolder = await Deno.stat(path).then(({ isDirectory }) => isDirectory, () => false);
    return isFolder ? (await findNotebooks(path)).map((name) => join(path, name)) : [path];
  }));
  return expanded.flat();
}

/** Whether a file under notebooks/ holds a lab's answers, and so is not for students. */
export function isSolution(name: string): boolean {
  return /^course\/.*solution/i.test(name);
}
