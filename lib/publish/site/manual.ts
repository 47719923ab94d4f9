// The manual's pages, in the parts and the order that the README gives them.
import { join, posix } from "node:path";
import { listFiles } from "../../io/host/files.ts";
import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { isSolution } from "../notebook/find.ts";
import { Html, markup } from "./html.ts";
import { renderMarkdown } from "./markdown.ts";
import { outline, type Page, parseFragment, plainText, type SiteFiles } from "./page.ts";
import { describeSvg, unshrunk } from "./pictures.ts";

const MANUAL = "Manual";

/** The part of each file that the README's "Manual" section links to, in its order. Each subheading begins a part. */
export function manualParts(readme: string): Map<string, string> {
  const root = parseFragment(renderMarkdown(readme));
  const entries = root.querySelectorAll("h1, h2, h3, h4, td:first-child a[href], li a[href]");
  const parts = new Map<string, string>();
  let part: string | undefined;
  for (const entry of entries) {
    if (/^H[12]$/.test(entry.tagName)) part = plainText(entry) === MANUAL ? MANUAL : undefined;
    else if (part && entry.tagName !== "A") part = `${MANUAL}: ${plainText(entry)}`;
    else if (part) {
      const source = posix.normalize(entry.getAttribute("href")!.split("#")[0]);
      if (!parts.has(source)) parts.set(source, part);
    }
  }
  return parts;
}

/** On a phone, a drawing keeps the size of its text and scrolls, while a screenshot shrinks and opens at a tap. */
function withPictures(html: string, source: string, files: SiteFiles): Html {
  if (!html.includes("<img")) return new Html(html);
  const root = parseFragment(html);
  for (const image of root.querySelectorAll("p > img[src]")) {
    const address = image.getAttribute("src")!;
    const content = files.get(posix.join(posix.dirname(source), address));
    if (!content) continue;
    const linked = markup`<a class="picture" href="${address}">${new Html(image.outerHTML)}</a>`;
    const svg = address.endsWith(".svg") && describeSvg(new TextDecoder().decode(content as Uint8Array));
    image.outerHTML = (svg ? unshrunk(linked, svg.width) : linked).markup;
  }
  return new Html(root.innerHTML);
}

/** Pictures, and whatever else lies beside the pages and the notebooks, are copied to `files`. */
export async function manualPages(files: SiteFiles): Promise<Page[]> {
  const texts = new Map<string, string>();
  for (const folder of ["docs", "data", "notebooks"]) {
    for (const name of await listFiles(join(PACKAGE_ROOT, folder))) {
      if (name.endsWith(".ipynb") || isSolution(name)) continue;
      const source = `${folder}/${name}`, bytes = await Deno.readFile(join(PACKAGE_ROOT, source));
      if (name.endsWith(".md")) texts.set(source, new TextDecoder().decode(bytes));
      else files.set(source, bytes);
    }
  }
  const parts = manualParts(await Deno.readTextFile(join(PACKAGE_ROOT, "README.md")).catch(() => ""));
  const listed = [...parts.keys()].filter((source) => texts.has(source));
  // A page that the README leaves out joins its last part.
  const lastPart = parts.get(listed.at(-1) ?? "") ?? MANUAL;
  return [...new Set([...listed, ...texts.keys()])].map((source) => ({
    path: source.replace(/\.md$/, ".html"),
    source,
    part: parts.get(source) ?? lastPart,
    ...outline(withPictures(renderMarkdown(texts.get(source)!), source, files), posix.basename(source)),
  }));
}
