import { assets } from "./assets.ts";
import { type Chapter, chapterPage } from "./chapter.ts";
import { frame, type Imprint } from "./frame.ts";
import { frontPage, type Results } from "./front_page.ts";
import { GLOSSARY, linkTerms, termsOf } from "./glossary.ts";
import { relink } from "./links.ts";
import { manualPages } from "./manual.ts";
import type { SiteFiles } from "./page.ts";
import { searchPage } from "./search.ts";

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

const PARTS = ["The paper", "Beyond the paper", "The course"];

/** The book's pages and all that they link to, but for the explorer and the JSON files of the results. */
export async function composeSite({ chapters, results, imprint }: Book): Promise<Site> {
  const files = await assets();
  for (const { file, svg } of results.figures) files.set(file, svg);
  for (const { file, csv } of results.tables) files.set(file, csv);
  const notebooks = chapters.map((chapter) => chapterPage(chapter, files))
    .sort((a, b) => PARTS.indexOf(a.part) - PARTS.indexOf(b.part));
  const pages = [...notebooks, ...await manualPages(files)];

  const places = new Map([["README.md", "index.html"], ["notebooks/explorer.html", "explorer.html"]]);
  for (const { source, path } of pages) {
    places.set(source, path);
    const folder = source.replace(/\/[^/]*$/, "");
    if (!places.has(folder)) places.set(folder, path);
  }
  const locate = (source: string) => places.get(source) ?? (files.has(source) ? source : undefined);
  const unpublished = pages.flatMap((page) => relink(page, locate).map((source) => ({ page: page.source, source })));
  const front = frontPage(results, pages, files, imprint.scenarioName), search = searchPage(pages, files);
  const glossary = pages.find(({ path }) => path === GLOSSARY), terms = glossary ? termsOf(glossary) : [];
  for (const page of [...pages, front, search]) {
    if (page !== glossary) linkTerms(page, terms);
    files.set(page.path, frame(page, pages, imprint));
  }
  return { files, unpublished };
}
