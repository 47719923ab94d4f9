import { join } from "node:path";
import { listFiles } from "../../io/host/files.ts";
import { isSolution } from "../notebook/find.ts";
import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { assets } from "./assets.ts";
import { type Chapter, chapterPage } from "./chapter.ts";
import { frame, type Imprint } from "./frame.ts";
import { frontPage, type Results } from "./front_page.ts";
import { Html } from "./html.ts";
import { relink } from "./links.ts";
import { renderMarkdown } from "./markdown.ts";
import { outline, type Page, type SiteFiles } from "./page.ts";

export interface Book {
  chapters: readonly Chapter[];
  results: Results;
  imprint: Imprint;
}

export interface Site {
  files: SiteFiles;
  /** Links that became plain text, because the site does not hold what they lead to. */
  unpublished: { page: string; source: string }[];
}

const PARTS = ["The paper", "Beyond the paper", "The course", "Manual"];

/** The manual's pages, in the README's order. What else lies beside docs and notebooks is copied to `files`. */
async function manual(files: SiteFiles): Promise<Page[]> {
  const pages: Page[] = [];
  for (const folder of ["docs", "data", "notebooks"]) {
    for (const name of await listFiles(join(PACKAGE_ROOT, folder))) {
      if (name.endsWith(".ipynb") || isSolution(name)) continue;
      const source = `${folder}/${name}`;
      const bytes = await Deno.readFile(join(PACKAGE_ROOT, source));
      if (!name.endsWith(".md")) files.set(source, bytes);
      else {
        const content = new Html(renderMarkdown(new TextDecoder().decode(bytes)));
        pages.push({ path: source.replace(/\.md$/, ".html"), source, part: "Manual", ...outline(content, name) });
      }
    }
  }
  const readme = await Deno.readTextFile(join(PACKAGE_ROOT, "README.md")).catch(() => "");
  const rank = ({ source }: Page) => readme.includes(source) ? readme.lastIndexOf(source) : readme.length;
  return pages.sort((a, b) => rank(a) - rank(b));
}

/** The book's pages and all that they link to, but for the explorer and the JSON files of the results. */
export async function composeSite({ chapters, results, imprint }: Book): Promise<Site> {
  const files = await assets();
  for (const { file, svg } of results.figures) files.set(file, svg);
  for (const { file, csv } of results.tables) files.set(file, csv);
  const pages = [...chapters.map((chapter) => chapterPage(chapter, files)), ...await manual(files)]
    .sort((a, b) => PARTS.indexOf(a.part) - PARTS.indexOf(b.part));

  const places = new Map([["README.md", "index.html"], ["notebooks/explorer.html", "explorer.html"]]);
  for (const { source, path } of pages) {
    places.set(source, path);
    const folder = source.replace(/\/[^/]*$/, "");
    if (!places.has(folder)) places.set(folder, path);
  }
  const locate = (source: string) => places.get(source) ?? (files.has(source) ? source : undefined);
  const unpublished = pages.flatMap((page) => {
    const relinked = relink(page, locate);
    page.body = relinked.body;
    return relinked.unpublished.map((source) => ({ page: page.source, source }));
  });
  for (const page of [...pages, frontPage(results, pages, imprint.scenarioName)]) {
    files.set(page.path, frame(page, pages, imprint));
  }
  return { files, unpublished };
}
