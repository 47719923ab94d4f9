import { VERSION } from "../../io/host/package.ts";
import { GLOSSARY } from "./glossary.ts";
import { Html, markup } from "./html.ts";
import { linkFrom, type Page } from "./page.ts";
import { SEARCH_PAGE } from "./search.ts";

export const BOOK_TITLE = "Which faults can a navigation filter detect, and which can it tell apart?";
export const SCENARIO_FILE = "scenario-used.json";

/** What made this edition of the book. */
export interface Imprint {
  /** The scenario file's name; undefined for the paper's own scenario. */
  scenarioName?: string;
  seed: number;
}

const TOGGLE_CODE = `
const toggle = document.querySelector(".toggle-code"), cells = [...document.querySelectorAll("details.code")];
const allOpen = () => cells.every((cell) => cell.open);
const label = () => toggle.textContent = allOpen() ? "Hide all code" : "Show all code";
toggle.onclick = () => {
  const open = !allOpen();
  for (const cell of cells) cell.open = open;
};
for (const cell of cells) cell.addEventListener("toggle", label);
label();
toggle.hidden = false;`;

/** The browser itself then refuses any request to another machine. */
const POLICY = "default-src 'self' file: data: 'unsafe-inline'";

/** The course and the manual are in folders of their own, and their lists unfold only while one reads them. */
function isInMainText({ path }: Page): boolean {
  return !path.includes("/");
}

function contents(page: Page, pages: readonly Page[]): Html {
  const entry = (other: Page) => {
    const here = other === page;
    const sections = here && page.sections.map(({ id, title }) => markup`<li><a href="#${id}">${title}</a></li>`);
    return markup`<li><a href="${linkFrom(page.path, other.path)}"${here && new Html(' aria-current="page"')}>\
<span class="number">${other.number}</span>${other.title}</a>${sections && markup`<ul>${sections}</ul>`}</li>`;
  };
  const parts = [...Map.groupBy(pages, ({ part }) => part)].map(([part, members]) => {
    const open = part === page.part || (isInMainText(page) && isInMainText(members[0]));
    return markup`<details${open && new Html(" open")}><summary>${part}</summary><ol>${
      members.map(entry)
    }</ol></details>`;
  });
  const to = (target: string) => linkFrom(page.path, target);
  const search = page.path !== SEARCH_PAGE && markup`<form role="search" class="search" action="${to(SEARCH_PAGE)}">\
<input type="search" name="q" placeholder="Search" aria-label="Search this site" required></form>`;
  return markup`${search}<p class="shortcuts"><a href="${to("index.html")}">Front page</a>
<a href="${to("explorer.html")}">Live explorer</a><a href="${to(GLOSSARY)}">Glossary</a></p>${parts}`;
}

function kicker(page: Page): Html {
  const chapter = isInMainText(page) && page.number && ` · Chapter ${page.number}`;
  const actions = page.notebook && markup`<span class="actions"><button class="toggle-code" hidden></button>
<a href="${linkFrom(page.path, page.notebook)}" download>Download notebook</a></span>`;
  return markup`<div class="kicker"><span>${page.part}${chapter}</span>${actions}</div>`;
}

function neighbours(page: Page, pages: readonly Page[]): Html {
  const at = pages.indexOf(page);
  const link = (other: Page | undefined, rel: string, word: string) =>
    other && markup`<a rel="${rel}" href="${linkFrom(page.path, other.path)}"><small>${word}</small>${other.title}</a>`;
  return markup`<nav class="neighbours" aria-label="Previous and next">
${link(pages[at - 1], "prev", "Previous")}${link(pages[at + 1], "next", at < 0 ? "Start reading" : "Next")}</nav>`;
}

/** A whole document: the page within the navigation and the imprint. The front page and the search are not among `pages`. */
export function frame(page: Page, pages: readonly Page[], { scenarioName, seed }: Imprint): string {
  const to = (target: string) => linkFrom(page.path, target);
  const isFront = page.path === "index.html";
  const brand = markup`<a class="brand" href="${to("index.html")}">navfault</a>`;
  const navigation = contents(page, pages);
  return markup`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="description" content="${page.summary}">
<title>${page.title} · navfault</title>
<link rel="icon" href="${to("assets/icon.svg")}">
<link rel="stylesheet" href="${to("assets/katex.css")}">
<link rel="stylesheet" href="${to("assets/book.css")}">
<link rel="stylesheet" href="${to("assets/content.css")}">
${isFront && markup`<link rel="stylesheet" href="${to("assets/front.css")}">`}
<link rel="stylesheet" href="${to("assets/print.css")}" media="print">
</head>
<body>
<a class="skip" href="#text">Skip to the text</a>
<nav class="sidebar" aria-label="Contents">${brand}${navigation}</nav>
<header class="topbar">${brand}<details class="menu"><summary>Contents</summary>
<nav aria-label="Contents">${navigation}</nav></details></header>
<main id="text">
${pages.includes(page) && kicker(page)}
<article class="${isFront ? "front" : "chapter"}">
${new Html(page.body.innerHTML)}
</article>
${page.path !== SEARCH_PAGE && neighbours(page, pages)}
<footer>Made by navfault ${VERSION} from
<a href="${to(SCENARIO_FILE)}">${scenarioName ?? "the paper’s reconstructed scenario"}</a> with seed ${seed}.
Research software, not certified for safety of life.</footer>
</main>
${page.notebook && markup`<script type="module">${new Html(TOGGLE_CODE)}</script>`}
</body>
</html>
`.markup;
}
