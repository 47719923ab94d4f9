import { chart } from "../../charts/chart.ts";
import type { KalmanEpoch } from "../../dia/model.ts";
import { BOOK_TITLE, SCENARIO_FILE } from "./frame.ts";
import { frontPicture } from "./front_picture.ts";
import { GLOSSARY } from "./glossary.ts";
import { Html, markup } from "./html.ts";
import { renderMarkdown } from "./markdown.ts";
import { linkFrom, outline, type Page, type SiteFiles } from "./page.ts";
import { describeSvg, PHONE_WIDTH, pictureHtml } from "./pictures.ts";

/** What the front page shows of the paper. Files are named by their paths within the site. */
export interface Results {
  findings: readonly { headline: string; markdown: string }[];
  /** The fault-free epoch behind the figures. */
  epoch: KalmanEpoch;
  figures: readonly { number: number; file: string; title: string; svg: string }[];
  tables: readonly { number: number; file: string; title: string; csv: string }[];
}

const FRONT = "index.html";
const FIRST_LIVE_FIGURE = 3;

function withoutNumber(title: string): string {
  return title.replace(/^(Figure|Table) \d+[.:]?\s*/, "");
}

/** The address of a figure or table in the first chapter that shows it. */
function placeOf(id: string, pages: readonly Page[]): string | undefined {
  const page = pages.find(({ body, notebook }) =>
    notebook && body.children.some((child) => child.getAttribute("id") === id)
  );
  return page && `${linkFrom(FRONT, page.path)}#${id}`;
}

function introduction({ epoch }: Results, files: SiteFiles): Html {
  const options = frontPicture(epoch);
  const [wide, narrow] = [undefined, PHONE_WIDTH].map((width) => {
    const link = `charts/index/${width ? "narrow-" : ""}chart-1.svg`, { svg } = chart({ ...options, width });
    files.set(link, svg);
    return { ...describeSvg(svg), link };
  });
  return markup`<p>A GPS receiver finds its position from its distances to satellites. If one distance is wrong, the
position is wrong too, and nothing says so. navfault shows when such a fault can be noticed, and when the guilty
satellite can be named.</p>
<p>A navigation filter has more measurements than it needs, and it also predicts what each should be. So it can check
each measurement against all the rest. That check is the w-test: a number that stays small while there is only noise,
and grows with a fault.</p>
<figure>${pictureHtml(wide, narrow)}</figure>
<p>A fault can also raise the tests of healthy satellites, so that the wrong one is blamed, and a small fault is often
missed. This book works out how often each of these happens. It first reproduces a paper on one and two faults in a GPS/INS
filter, by Almagbile, Al-Rawabdeh and Hazaymeh (2023), and then goes on to real recordings and to your own filter. Every
chapter is a Jupyter notebook that you can change and run.</p>`;
}

function whereToBegin(pages: readonly Page[]): Html {
  const chapter = (number: number) => pages.find((page) => page.number === number && !page.path.includes("/"))?.path;
  const page = (path: string) => pages.find((page) => page.path === path)?.path;
  const ways: [path: string | undefined, name: string, detail: string][] = [
    ["explorer.html", "Try it", "Move a slider to add a fault, and watch the tests. There is nothing to install."],
    [chapter(1), "Learn the method", "Start at chapter 1. You need some linear algebra and probability."],
    [chapter(9), "Check the paper", "Each of its claims, beside what we computed."],
    [chapter(16), "Test your own filter", "Log its matrices from Python or MATLAB, and get a report."],
    [chapter(10), "Test a recording", "Look for faulty satellites in a receiver’s RINEX file."],
    [page("docs/teaching.html"), "Teach it", "Labs with exercises that check themselves."],
  ];
  const items = ways.map(([path, name, detail]) =>
    path && markup`<li><a href="${linkFrom(FRONT, path)}"><strong>${name}</strong> ${detail}</a></li>`
  );
  return markup`<h2>Where to begin</h2><ul class="ways">${items}</ul>
<p>A word with a dotted line under it leads to the <a href="${GLOSSARY}">glossary</a>.</p>`;
}

function findings({ findings }: Results, pages: readonly Page[]): Html {
  const ledger = pages.findLast(({ part }) => part === "The paper");
  return markup`<h2>What the reproduction found</h2>
<p>Our copy of the paper lacks its settings, so we reconstructed them. The numbers below were computed as this book was
built, and they hold for one simulated scenario. ${
    ledger && markup`<a href="${linkFrom(FRONT, ledger.path)}">The conclusions</a> go through every claim.`
  }</p>
<ol class="findings">${
    findings.map(({ headline, markdown }) => markup`<li><h3>${headline}</h3>${new Html(renderMarkdown(markdown))}</li>`)
  }</ol>`;
}

function gallery({ figures }: Results, pages: readonly Page[]): Html {
  const live = (number: number) =>
    number >= FIRST_LIVE_FIGURE && markup`<a class="download" href="explorer.html#figure=${number}">Try it live</a>`;
  const items = figures.map(({ number, file, title, svg }) =>
    markup`<li><a href="${placeOf(`figure-${number}`, pages) ?? file}">\
<img src="${file}" alt="${describeSvg(svg).description || title}"></a>
<strong>Figure ${number}.</strong> ${withoutNumber(title)}
<span><a class="download" href="${file}" download>Download SVG</a>${live(number)}</span></li>`
  );
  return markup`<h2>The paper’s figures, computed again</h2><ul class="gallery">${items}</ul>`;
}

function contents(pages: readonly Page[]): Html {
  const entry = ({ path, number, title, sections, notebook }: Page) => {
    const link = linkFrom(FRONT, path);
    const within = sections.map(({ id, title }) => markup`<a href="${link}#${id}">${title}</a>`);
    const detail = notebook && markup`<p>${within}</p>`;
    return markup`<li><span class="number">${number}</span><a href="${link}">${title}</a>${detail}</li>`;
  };
  const parts = [...Map.groupBy(pages, ({ part }) => part)].map(([part, members]) =>
    markup`<h3>${part}</h3><ol class="${members[0].notebook ? "contents" : "manual"}">${members.map(entry)}</ol>`
  );
  return markup`<h2>Contents</h2>${parts}`;
}

function downloads({ tables }: Results, pages: readonly Page[]): Html {
  const row = (file: string, holds: Html | string) =>
    markup`<tr><td><a href="${file}" download>${file}</a></td><td>${holds}</td></tr>`;
  const tableRows = tables.map(({ number, file, title }) =>
    row(
      file,
      markup`<a href="${placeOf(`table-${number}`, pages) ?? file}">Table ${number}</a>. ${withoutNumber(title)}`,
    )
  );
  return markup`<h2>Tables and data</h2>
<table><thead><tr><th>File</th><th>Holds</th></tr></thead><tbody>${tableRows}
${row("claims.json", "Every claim: published, computed, verdict")}
${
    row(
      "epoch.json",
      markup`The fault-free epoch behind the figures, as a model for <code>navfault analyze</code> or the explorer`,
    )
  }
${row(SCENARIO_FILE, markup`Every setting behind this book, for <code>navfault reproduce --scenario</code>`)}
</tbody></table>
<p>Every chapter is a Jupyter notebook that you can download from its page. To change and run one, put it in a folder
made by <code>navfault init</code>; see <a href="docs/install.html">Install</a>.</p>`;
}

/** The title page. Its picture is added to `files`. */
export function frontPage(results: Results, pages: readonly Page[], files: SiteFiles, scenarioName?: string): Page {
  const body = markup`<h1>${BOOK_TITLE}</h1>
${introduction(results, files)}
${
    scenarioName && markup`<blockquote><p>This edition was computed from <strong>${scenarioName}</strong>. Published
values describe the paper’s own scenario, so they may well differ.</p></blockquote>`
  }
${[whereToBegin(pages), findings(results, pages), gallery(results, pages), contents(pages), downloads(results, pages)]}
<h2>Source</h2>
<p>Almagbile, Al-Rawabdeh and Hazaymeh (2023). Analysis of Single and Double Faults Direction and Magnitude in
Measurement and State Models of Tight GPS/INS System. <em>International Journal of Geoinformatics</em> 19(7).
<a href="https://doi.org/10.52939/ijg.v19i7.2745">doi:10.52939/ijg.v19i7.2745</a>.</p>`;
  return { path: FRONT, source: "README.md", part: "", ...outline(body, BOOK_TITLE) };
}
