// Links the first use of each of the glossary's terms on a page to its entry.
import { type Html, markup } from "./html.ts";
import { type Element, linkFrom, type Page, parseFragment, plainText, TEXT_NODE } from "./page.ts";

export const GLOSSARY = "docs/glossary.html";

export interface Term {
  id: string;
  /** The first sentence of its entry. */
  gist: string;
  pattern: RegExp;
}

/** Where a link would be in the way, or where words are not prose. */
const UNLINKED = /^(A|CODE|PRE|H\d|TH|SUMMARY|FIGURE|SCRIPT|STYLE|SVG|BUTTON)$/i;

/** A name as it may stand in a sentence: in the plural, and with a small or capital first letter unless an acronym. */
function spellings(name: string): string {
  const escaped = name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(" ", "\\s+");
  const isAcronym = /^.[A-Z/]/.test(name);
  const first = isAcronym ? name[0] : `[${name[0].toLowerCase()}${name[0].toUpperCase()}]`;
  return `${first}${escaped.slice(1)}(?:e?s)?`;
}

/** Each third-level heading lists a term's names, as in "Minimal detectable bias (MDB)" or "Fault, outlier". */
export function termsOf(glossary: Page): Term[] {
  return glossary.body.querySelectorAll("h3").map((heading) => {
    const names = plainText(heading).split(/[,()]/).map((name) => name.trim()).filter(Boolean);
    return {
      id: heading.getAttribute("id")!,
      gist: plainText(heading.nextElementSibling).split(/(?<=\.) /)[0],
      pattern: new RegExp(`(?<![\\p{L}\\p{N}_-])(?:${names.map(spellings).join("|")})(?![\\p{L}\\p{N}_-])`, "u"),
    };
  });
}

function proseIn(element: Element): Element[] {
  return [...element.childNodes].flatMap((node) => {
    if (node.nodeType === TEXT_NODE) return [node];
    return !node.tagName || UNLINKED.test(node.tagName) || node.getAttribute("class") === "katex" ? [] : proseIn(node);
  });
}

/** A term that the page's author has linked already is left alone. */
export function linkTerms({ path, body }: Page, terms: readonly Term[]): void {
  const glossary = linkFrom(path, GLOSSARY);
  const links = body.querySelectorAll("a").map((link) => link.getAttribute("href"));
  const waiting = new Set(terms.filter(({ id }) => !links.includes(`${glossary}#${id}`)));
  const linked = (text: string): Html | undefined => {
    // Of terms that overlap, such as "fault" and "fault detection", the first and longest wins.
    const [hit] = terms.flatMap((term) => {
      const match = term.pattern.exec(text);
      return match ? [{ term, words: match[0], at: match.index }] : [];
    }).sort((a, b) => a.at - b.at || b.words.length - a.words.length);
    if (!hit) return;
    const { term, words, at } = hit, isFirst = waiting.delete(term);
    const rest = text.slice(at + words.length), after = linked(rest);
    if (!isFirst && !after) return;
    const link = markup`<a class="term" href="${glossary}#${term.id}" title="${term.gist}">${words}</a>`;
    return markup`${text.slice(0, at)}${isFirst ? link : words}${after ?? rest}`;
  };
  for (const node of proseIn(body)) {
    const text = node.textContent;
    const html = [...waiting].some(({ pattern }) => pattern.test(text)) && linked(text);
    if (html) node.replaceWith(...parseFragment(html.markup).childNodes);
  }
}
