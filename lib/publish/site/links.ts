import { posix } from "node:path";
import { markup } from "./html.ts";
import { FINAL, linkFrom, type Page, slug } from "./page.ts";

/** Where one of the project's files is in the site, or undefined if it is not published. */
export type Locate = (source: string) => string | undefined;

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * Makes a page's links, which are written for the repository, lead within the site. A link to what the site lacks, such
 * as source code, becomes plain text, and an image from elsewhere becomes its description. Gives the project's files that
 * were asked for in vain.
 */
export function relink(page: Page, locate: Locate): string[] {
  const unpublished: string[] = [];
  for (const element of page.body.querySelectorAll("a[href], img[src]")) {
    if (element.getAttribute(FINAL.markup) !== null) {
      element.removeAttribute(FINAL.markup);
      continue;
    }
    const isImage = element.tagName === "IMG";
    const attribute = isImage ? "src" : "href";
    const address = element.getAttribute(attribute)!;
    let rewritten: string | undefined;
    if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(address)) {
      if (!isImage || address.startsWith("data:")) continue;
    } else {
      const [, file, fragment] = address.match(/^([^#]*)(?:#(.*))?$/s)!;
      const source = file ? posix.join(posix.dirname(page.source), decoded(file)).replace(/\/$/, "") : page.source;
      const target = locate(source);
      // Jupyter and GitHub spell a heading's anchor differently, so it is made anew. The explorer's holds its settings.
      const anchor = !fragment ? "" : `#${target === "explorer.html" ? fragment : slug(decoded(fragment))}`;
      if (target) rewritten = (file ? linkFrom(page.path, target) : "") + anchor;
      else unpublished.push(source);
    }
    if (rewritten) element.setAttribute(attribute, rewritten);
    else if (!isImage) element.removeAttribute(attribute);
    else element.outerHTML = markup`<em>${element.getAttribute("alt") ?? ""}</em>`.markup;
  }
  return unpublished;
}
