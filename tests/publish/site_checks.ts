import { join, posix } from "node:path";
import { listFiles } from "../../lib/io/host/files.ts";
import { findNotebooks, isSolution } from "../../lib/publish/notebook/find.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { parseFragment, type SiteFiles } from "../../lib/publish/site/page.ts";
import { assertEquals } from "../assert.ts";

export async function readSite(folder: string): Promise<SiteFiles> {
  return new Map((await listFiles(folder)).map((name) => [name, Deno.readFileSync(join(folder, name))]));
}

export function textIn(site: SiteFiles, path: string): string {
  const content = site.get(path)!;
  return typeof content === "string" ? content : new TextDecoder().decode(content);
}

/** Links and anchors that lead nowhere, anything loaded from the network, and TeX that was not typeset. */
export function siteProblems(site: SiteFiles): string[] {
  const problems: string[] = [];
  const check = (from: string, address: string, isLoaded: boolean) => {
    if (address.startsWith("data:")) return;
    if (/^(\w+:|\/)/.test(address)) {
      if (isLoaded || !/^(https?|mailto):/.test(address)) problems.push(`${from} reaches outside for ${address}`);
      return;
    }
    const [file, anchor] = address.split("#").map(decodeURIComponent);
    const target = file ? posix.join(posix.dirname(from), file) : from;
    const isThere = site.has(target) &&
      (!anchor || target === "explorer.html" || textIn(site, target).includes(` id="${anchor}"`));
    if (!isThere) problems.push(`${from} has a broken link to ${address}`);
  };
  for (const path of site.keys()) {
    if (path.endsWith(".css")) {
      for (const [, address] of textIn(site, path).matchAll(/url\(["']?([^)"']+)/g)) check(path, address, true);
    } else if (path.endsWith(".html")) {
      const page = parseFragment(textIn(site, path).replace(/<!DOCTYPE html>|<\/?(html|head|body)\b[^>]*>/gi, ""));
      for (const element of page.querySelectorAll("[href], [src]")) {
        check(path, element.getAttribute("href") ?? element.getAttribute("src")!, element.tagName !== "A");
      }
      for (const element of page.querySelectorAll("[srcset], [action]")) {
        check(path, element.getAttribute("srcset") ?? element.getAttribute("action")!, true);
      }
      // KaTeX paints what it cannot typeset in this red.
      for (const wrong of page.querySelectorAll('.katex-html [style*="#cc0000"], .katex-error')) {
        problems.push(`${path} has bad TeX: ${wrong.textContent}`);
      }
    }
  }
  return problems;
}

/** Asserts that a site holds all that `reproduce` promises, and nothing broken. */
export async function assertWholeSite(site: SiteFiles): Promise<void> {
  const notebooks = (await findNotebooks(join(PACKAGE_ROOT, "notebooks"))).filter((name) => !isSolution(name));
  const promised = [
    ...["index.html", "explorer.html", "claims.json", "epoch.json", "tables/table-3.csv", "tables/table-4.csv"],
    ...Array.from({ length: 12 }, (_, i) => `figures/figure-${String(i + 1).padStart(2, "0")}.svg`),
    ...notebooks.flatMap((name) => [`notebooks/${name}`, name.replace(/ipynb$/, "html")]),
  ];
  assertEquals(promised.filter((path) => !site.get(path)?.length), []);
  assertEquals([...site.keys()].filter((path) => /solution/.test(path)), []);
  assertEquals(siteProblems(site), []);
}
