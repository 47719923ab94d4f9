import { type Cell, linesOf, type Notebook } from "./format.ts";

const ID = "how-to-run";

/** The copy of a notebook that the site offers. Its first cell says how to run it; `name` is its path in notebooks/. */
export function forDownload(notebook: Notebook, name: string): Notebook {
  const folder = `my-study/notebooks/${name}`.replace(/\/[^/]*$/, "");
  const text = `> **To run this notebook,** keep it in a folder that knows where the navfault library is. Anywhere else,
> its first code cell fails with \`Import "navfault" not a dependency\`.
>
> 1. Install navfault, as the page "Install" of the site describes.
> 2. Run \`npx navfault init my-study\`. In a checkout, type \`deno task\` in place of \`npx\`.
> 3. Move this file into \`${folder}\`, where it replaces the original.
> 4. Run \`npx navfault lab --folder my-study\`, open the file, and choose **Run All Cells**.`;
  // Cells have had ids since nbformat 4.5, and an older notebook must not have any.
  const id = (notebook.nbformat_minor ?? 0) >= 5 ? { id: ID } : {};
  const advice: Cell = { cell_type: "markdown", ...id, metadata: { tags: [ID] }, source: linesOf(text) };
  return { ...notebook, cells: [advice, ...notebook.cells.filter(({ metadata }) => !metadata.tags?.includes(ID))] };
}
