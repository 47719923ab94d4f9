import { listed } from "../check/words.ts";
import { DISPLAY, type Displayable } from "./display.ts";
import { formatNumber } from "./text.ts";

/** Markdown that shows itself in a notebook. */
export interface Prose extends Displayable {
  readonly markdown: string;
}

/** What {@link prose} can insert. */
export type ProseValue = string | number | null | Prose | readonly ProseValue[];

function insert(value: ProseValue): string {
  if (value === null || value === undefined) return "–";
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "object") return "markdown" in value ? value.markdown : listed(value.map(insert));
  // MathJax finds a dollar sign even behind one backslash, so it stands alone in an element.
  return String(value).replace(/[\\`*_[\]<>&|~#]/g, "\\$&").replaceAll("$", "<span>\\$</span>");
}

/**
 * A template tag for Markdown with computed parts. Numbers are rounded to three significant digits, lists are joined
 * with commas and "and", strings stay text, and other prose is inserted as it is. TeX needs no doubled backslashes.
 *
 * @example
 * ```ts
 * import { prose } from "navfault/charts";
 *
 * prose`At $\alpha$ = ${0.001}, the tests of **${["SV1", "SV3"]}** exceed ${(10.828).toFixed(2)}.`;
 * ```
 */
export function prose(parts: TemplateStringsArray, ...values: readonly ProseValue[]): Prose {
  // The indentation of the code around a template would otherwise make a Markdown code block.
  const raw = parts.raw.map((part) => part.replaceAll("\\`", "`").replace(/\n[ \t]+/g, "\n"));
  const markdown = String.raw({ raw }, ...values.map(insert)).trim();
  return { markdown, [DISPLAY]: () => markdownBundle(markdown) };
}

/** Markdown as a notebook output. Its plain text has no bold marks and no escapes, but keeps its TeX. */
export function markdownBundle(markdown: string): Record<string, string> {
  const markup = /<span>\\(\$)<\/span>|(\$[^$]+\$)|\\([\\`*_[\]<>&|~#])|\*\*/g;
  return { "text/markdown": markdown, "text/plain": markdown.replace(markup, "$1$2$3") };
}
