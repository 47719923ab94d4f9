import { parseHTML } from "linkedom";
import { posix } from "node:path";
import { Html } from "./html.ts";

/** The site's files by their paths within it, written with "/". */
export type SiteFiles = Map<string, string | Uint8Array>;

/** Links that already lead within the site carry this, so that they are not read as links within the project. */
export const FINAL: Html = new Html("data-final");

/** One page of the book, before it is given its frame. */
export interface Page {
  /** Its place in the site. */
  path: string;
  /** Where it comes from in the project, which is where its relative links start. */
  source: string;
  /** The part of the book that it belongs to. */
  part: string;
  /** The chapter's number. */
  number?: number;
  title: string;
  /** Its opening paragraph. */
  summary: string;
  /** Its sections, for the navigation. */
  sections: { id: string; title: string }[];
  /** Parsing is the slowest step of making the site, so later steps change this tree in place. */
  body: Element;
  /** The notebook to download, as a path within the site. */
  notebook?: string;
}

/** The little that we use of a DOM element. */
export interface Element {
  textContent: string;
  innerHTML: string;
  outerHTML: string;
  readonly tagName: string;
  readonly nodeType: number;
  readonly childNodes: Element[];
  readonly children: Element[];
  readonly nextElementSibling: Element | null;
  getAttribute(name: string): string | null;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  querySelector(selector: string): Element | null;
  querySelectorAll(selector: string): Element[];
  replaceWith(...nodes: Element[]): void;
}

export function parseFragment(html: string): Element {
  return (parseHTML(`<html><body>${html}</body></html>`) as unknown as { document: { body: Element } }).document.body;
}

export const TEXT_NODE = 3;
/** KaTeX writes each formula three times. The others are the site's own controls. */
const UNREAD_CLASSES = ["katex-html", "code", "download"];
const BLOCK = /^(P|LI|T[DH]|DIV|PRE|H\d)$/;

function wordsIn(node: Element): string {
  if (node.nodeType === TEXT_NODE) return node.textContent;
  if (!node.tagName || /^(annotation|script|style)$/i.test(node.tagName)) return "";
  if (UNREAD_CLASSES.includes(node.getAttribute("class") ?? "")) return "";
  if (node.tagName === "IMG") return ` ${node.getAttribute("alt") ?? ""} `;
  return node.childNodes.map(wordsIn).join("") + (BLOCK.test(node.tagName) ? " " : "");
}

/** An element's words, with each formula once and each picture as its description. */
export function plainText(element: Element | null): string {
  return element ? wordsIn(element).replace(/\s+/g, " ").trim() : "";
}

/** The anchor that GitHub gives a heading. */
export function slug(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
}

/** The address of one of the site's files as seen from another. */
export function linkFrom(page: string, target: string): string {
  return posix.relative(`/${posix.dirname(page)}`, `/${target}`).split("/").map(encodeURIComponent).join("/");
}

/** Gives headings their anchors and tables room to scroll, and reads the title, summary and sections. */
export function outline(content: Html, untitled: string): Pick<Page, "title" | "summary" | "sections" | "body"> {
  const root = parseFragment(
    content.markup.replace(/<table\b/g, '<div class="scrolls">$&').replaceAll("</table>", "$&</div>"),
  );
  const uses = new Map<string, number>();
  for (const heading of root.querySelectorAll("h1, h2, h3, h4, h5, h6")) {
    const id = slug(plainText(heading));
    const earlier = uses.get(id) ?? 0;
    uses.set(id, earlier + 1);
    heading.setAttribute("id", earlier > 0 ? `${id}-${earlier}` : id);
  }
  return {
    title: plainText(root.querySelector("h1")) || untitled,
    summary: plainText(root.querySelector("h1 + p")),
    sections: root.querySelectorAll("h2").map((h2) => ({ id: h2.getAttribute("id")!, title: plainText(h2) })),
    body: root,
  };
}
