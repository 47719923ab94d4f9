// The solution notebooks as functions of the seed, so that they can be run for many students without a kernel.
import { join } from "node:path";
import type { Feedback } from "../../lib/course/mod.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { type Notebook, readNotebook, textOf } from "../../lib/publish/notebook/format.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";

export const COURSE: string = join(PACKAGE_ROOT, "notebooks", "course");
export const NAMES: string[] = await findNotebooks(join(COURSE, "solutions"));
export const SOLUTIONS: Notebook[] = await Promise.all(
  NAMES.map((name) => readNotebook(join(COURSE, "solutions", name))),
);

/** What each check said, by exercise, and the summary under "progress". */
export type Marks = Record<string, Feedback>;

/** The notebook's code without its charts and tables. */
export function codeOf({ cells }: Notebook): string {
  const isWork = (tags: string[] = []) => !tags.includes("figure") && !tags.includes("solution");
  const kept = cells.filter(({ cell_type, metadata }) => cell_type === "code" && isWork(metadata.tags));
  return kept.map(({ source }) => textOf(source)).join("\n");
}

export async function compile(code: string): Promise<(seed: number | string) => Marks> {
  const imports = /^import [^;]*;/gm;
  const body = code.replace(imports, "").replace(/^const seed = .*$/m, "")
    .replace(/\blab\.check\(("\w+"),/g, "marks[$1] = lab.check($1,").replace("lab.progress()", "marks.progress = $&")
    .replaceAll("await show(", "(");
  const header = code.match(imports)!.filter((line) => !line.includes("navfault/charts")).join("\n");
  const module =
    `${header}\nconst plotOverTime = () => {};\nexport default (seed) => {const marks = {};${body}\nreturn marks};`;
  return (await import(`data:application/typescript,${encodeURIComponent(module)}`)).default;
}
