// Charts and other pictures, shown so that their text stays readable on a phone.
import { type Html, markup } from "./html.ts";
import { FINAL, parseFragment, plainText } from "./page.ts";

/** A chart is laid out a second time at this width, which is that of a small phone. */
export const PHONE_WIDTH = 360;
/** Screens on which a chart of the usual width would have to shrink. content.css has the same limit. */
const NARROW_SCREENS = "screen and (max-width: 759px)";

/** A picture's size and what it says of itself. */
export interface About {
  title: string;
  description?: string;
  width?: string;
  height?: string;
}

/** A picture and its address from the page that shows it. */
export interface Picture extends About {
  link: string;
}

export function describeSvg(svg: string): About {
  const head = parseFragment(svg.match(/<svg\b[^>]*>(?:\s*<(title|desc)>[^<]*<\/\1>)*/)?.[0] ?? "");
  const attribute = (name: string) => head.querySelector("svg")?.getAttribute(name) ?? undefined;
  const title = attribute("aria-label") ?? plainText(head.querySelector("title"));
  const description = plainText(head.querySelector("desc"));
  return { title, description, width: attribute("width"), height: attribute("height") };
}

/** Lets a drawing that has no layout for phones scroll sideways there, in place of shrinking. */
export function unshrunk(drawing: Html, width: string | undefined): Html {
  if (!(Number(width) > PHONE_WIDTH)) return drawing;
  return markup`<span class="scrolls unshrunk" style="--width: ${Number(width)}px">${drawing}</span>`;
}

function size({ width, height }: About): Html {
  return markup`${width && markup` width="${width}"`}${width && height && markup` height="${height}"`}`;
}

/** A picture that links to its own file. Narrow screens get `narrow` in its place. */
export function pictureHtml(picture: Picture, narrow?: Picture): Html {
  const { title, description, link } = picture;
  const alternative = [...new Set([title, description])].filter(Boolean).join(". ") || "Chart";
  const image = markup`<img ${FINAL} src="${link}" alt="${alternative}"${size(picture)}>`;
  const linked = (content: Html) => markup`<a ${FINAL} class="picture" href="${link}">${content}</a>`;
  if (!narrow) return link.endsWith(".svg") ? unshrunk(linked(image), picture.width) : linked(image);
  return linked(
    markup`<picture><source media="${NARROW_SCREENS}" srcset="${narrow.link}"${size(narrow)}>${image}</picture>`,
  );
}
