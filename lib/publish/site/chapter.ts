import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { NARROW_SVG } from "../../charts/compose.ts";
import { counted } from "../../check/words.ts";
import { csvLine } from "../../io/csv_writer.ts";
import { forDownload } from "../notebook/download.ts";
import {
  type Bundle,
  type Cell,
  mediaOf,
  type Notebook,
  type Output,
  serializeNotebook,
  textOf,
} from "../notebook/format.ts";
import { Html, markup } from "./html.ts";
import { decoded } from "./links.ts";
import { highlight, renderMarkdown } from "./markdown.ts";
import { FINAL, linkFrom, outline, type Page, parseFragment, plainText, type SiteFiles } from "./page.ts";
import { describeSvg, type Picture, pictureHtml } from "./pictures.ts";

/** An executed notebook. */
export interface Chapter {
  /** Its path under notebooks/, with "/". */
  name: string;
  notebook: Notebook;
}

const LAST_CHAPTER_OF_PAPER = 9;
/** The extensions of the kinds of picture, the best first. */
const PICTURES = { "image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg", "image/gif": "gif" };

function pictureIn(data: Bundle): { type: string; extension: string; content: string | Uint8Array } | undefined {
  for (const [type, extension] of Object.entries(PICTURES)) {
    const stored = mediaOf(data, type);
    // An SVG is stored as text in an output, and mostly as base64 in an attachment.
    if (stored) return { type, extension, content: stored.includes("<") ? stored : Buffer.from(stored, "base64") };
  }
}

/** Renders one notebook's outputs, and keeps its charts and tables as files. */
class Outputs {
  private readonly counts = new Map<string, number>();
  private readonly anchors = new Set<string>();

  constructor(private readonly page: string, private readonly files: SiteFiles) {}

  render(output: Output): Html {
    if (output.output_type === "stream") return markup`<pre class="printed">${textOf(output.text)}</pre>`;
    const { data } = output;
    const [html, markdown, latex, plain] = ["html", "markdown", "latex", "plain"].map((type) =>
      mediaOf(data, `text/${type}`)
    );
    const figure = this.figure(data, output.metadata, plain ?? "");
    if (figure) return figure;
    if (html) return this.table(html);
    const text = markdown ?? latex;
    if (text !== undefined) return new Html(renderMarkdown(text));
    const json = Object.keys(data).find((type) => /[/+]json$/.test(type));
    return markup`<pre class="printed">${json ? new Html(highlight(mediaOf(data, json)!, "json")) : plain}</pre>`;
  }

  /** A text cell, with the pictures that are attached to it. */
  text({ source, attachments = {} }: Cell): Html {
    const html = renderMarkdown(textOf(source));
    if (!html.includes("attachment:")) return new Html(html);
    const root = parseFragment(html);
    for (const image of root.querySelectorAll('img[src^="attachment:"]')) {
      const name = image.getAttribute("src")!.slice("attachment:".length);
      const picture = pictureIn(attachments[decoded(name)] ?? attachments[name] ?? {});
      if (!picture) continue;
      image.setAttribute("src", this.keep("pictures", picture.extension, picture.content));
      image.setAttribute(FINAL.markup, "");
    }
    return new Html(root.innerHTML);
  }

  private keep(folder: string, extension: string, content: string | Uint8Array): string {
    const count = (this.counts.get(folder) ?? 0) + 1;
    this.counts.set(folder, count);
    const path = `${folder}/${this.page.replace(/\.html$/, "")}/${folder.slice(0, -1)}-${count}.${extension}`;
    this.files.set(path, content);
    return linkFrom(this.page, path);
  }

  /** The anchor of "Figure 3" or "Table 4", where a page first shows it. */
  private anchor(title: string): Html | undefined {
    const id = title.match(/^(Figure|Table) \d+/)?.[0].toLowerCase().replace(" ", "-");
    if (!id || this.anchors.has(id)) return;
    this.anchors.add(id);
    return markup` id="${id}"`;
  }

  private figure(data: Bundle, metadata: object, plain: string): Html | undefined {
    const stored = pictureIn(data);
    if (!stored) return;
    const { type, extension, content } = stored, link = this.keep("charts", extension, content);
    const { width } = (metadata as Record<string, { width?: number }>)[type] ?? {};
    const about = typeof content === "string" ? describeSvg(content) : { title: plain, width: width?.toString() };
    const narrowSvg = mediaOf(data, NARROW_SVG);
    const narrow: Picture | undefined = narrowSvg === undefined
      ? undefined
      : { ...describeSvg(narrowSvg), link: this.keep("narrow-charts", "svg", narrowSvg) };
    return markup`<figure${this.anchor(about.title)}>${pictureHtml({ ...about, link }, narrow)}
<a ${FINAL} class="download" href="${link}" download>Download ${extension.toUpperCase()}</a></figure>`;
  }

  private table(html: string): Html {
    const root = parseFragment(html);
    if (root.querySelectorAll("table").length !== 1) return new Html(html);
    // Spreadsheets read a hyphen as a minus sign, but not the typographic one.
    const cells = (row: typeof root) => row.querySelectorAll("th, td").map((c) => plainText(c).replace(/^−/, "-"));
    const link = this.keep("sheets", "csv", root.querySelectorAll("tr").map((row) => csvLine(cells(row))).join(""));
    return markup`<figure class="table"${this.anchor(plainText(root))}>${new Html(html)}
<a ${FINAL} class="download" href="${link}" download>Download CSV</a></figure>`;
  }
}

function renderCode(cell: Cell, open: boolean): Html {
  const source = textOf(cell.source).trimEnd();
  const lines = source.split("\n").length;
  const label = cell.metadata.tags?.includes("parameters") ? "Parameters" : "Code";
  return markup`<details class="code"${open && new Html(" open")}>
<summary>${label} <span>${counted(lines, "line")}</span></summary>
<pre><code>${new Html(highlight(source, "typescript"))}</code></pre></details>`;
}

/** The drawings for phones serve the site alone, and would double the size of a notebook. */
function withoutNarrowCharts(notebook: Notebook): Notebook {
  return JSON.parse(JSON.stringify(notebook, (key, value) => key === NARROW_SVG ? undefined : value));
}

/** The page of a notebook. The notebook itself, its charts and its tables are added to `files`. */
export function chapterPage({ name, notebook }: Chapter, files: SiteFiles): Page {
  const [path, source] = [name.replace(/\.ipynb$/, ".html"), `notebooks/${name}`];
  const isCourse = name.startsWith("course/");
  const outputs = new Outputs(path, files);
  const cells = notebook.cells.map((cell) => {
    if (cell.cell_type === "markdown") return outputs.text(cell);
    if (cell.cell_type === "raw" || !textOf(cell.source).trim()) return undefined;
    // In a lab, the code is the exercise.
    return [renderCode(cell, isCourse), (cell.outputs ?? []).map((output) => outputs.render(output))];
  });
  files.set(source, serializeNotebook(forDownload(withoutNarrowCharts(notebook), name)));
  const number = Number(posix.basename(name).match(/\d+/)?.[0]) || undefined;
  const part = isCourse ? "The course" : number && number <= LAST_CHAPTER_OF_PAPER ? "The paper" : "Beyond the paper";
  const page = {
    path,
    source,
    part,
    number,
    notebook: source,
    ...outline(markup`${cells}`, posix.basename(name, ".ipynb")),
  };
  // The lists of contents show the number themselves.
  return { ...page, title: page.title.replace(/^Lab \d+[:.] /, "") };
}
