// Search that works from a disk. A page opened from there may not fetch data, so the text is written as a script.
import { markup } from "./html.ts";
import { linkFrom, outline, type Page, plainText, type SiteFiles } from "./page.ts";

export const SEARCH_PAGE = "search.html";
const SECTIONS_SCRIPT = "assets/search-sections.js";

/** What a search can find: the text under one heading. */
export interface Section {
  link: string;
  page: string;
  heading: string;
  text: string;
}

export function sectionsOf({ path, title, body }: Page): Section[] {
  const link = linkFrom(SEARCH_PAGE, path), sections = [{ link, page: title, heading: title, text: "" }];
  for (const element of body.children) {
    if (/^H[23]$/.test(element.tagName)) {
      const anchor = encodeURIComponent(element.getAttribute("id")!);
      sections.push({ link: `${link}#${anchor}`, page: title, heading: plainText(element), text: "" });
    } else if (element.tagName !== "H1") {
      sections.at(-1)!.text = `${sections.at(-1)!.text} ${plainText(element)}`.trim();
    }
  }
  return sections.filter(({ text }) => text);
}

/** The page of results. The text of `pages` is added to `files`. */
export function searchPage(pages: readonly Page[], files: SiteFiles): Page {
  files.set(SECTIONS_SCRIPT, `globalThis.SECTIONS = ${JSON.stringify(pages.flatMap(sectionsOf))};\n`);
  const scripts = ["assets/minisearch.js", SECTIONS_SCRIPT, "assets/search.js"];
  const body = markup`<h1>Search</h1>
<form role="search" class="search"><input type="search" id="query" name="q" aria-label="Words to find"></form>
<noscript><p>The search runs in your browser, and so needs JavaScript.</p></noscript>
<p id="count" role="status"></p>
<ol id="hits"></ol>
${scripts.map((path) => markup`<script defer src="${path}"></script>`)}`;
  return { path: SEARCH_PAGE, source: SEARCH_PAGE, part: "", ...outline(body, "Search") };
}
