// The folders of lib, in the order in which they may import each other.
import { dirname, join, relative } from "node:path";
import { PACKAGE_ROOT } from "../lib/io/host/package.ts";
import { assertEquals } from "./assert.ts";

// deno-fmt-ignore
const ORDER = [
  "check", "numeric", "dia", "integrity", "earth", "gnss", "ins", "filter", "io", "sim", "sweep", "recording", "series",
  "charts", "paper", "course", "explorer", "publish", "mod.ts", "cli",
];
const NEEDS_A_HOST = /^(cli|publish|io\/host|sweep\/store)\/|^sweep\/progress\.ts$/;

const LIB = join(PACKAGE_ROOT, "lib");
const inLib = (path: string) => relative(LIB, path).replaceAll("\\", "/");

function* sourcesIn(folder: string): Generator<{ path: string; code: string; imports: string[] }> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = join(folder, name);
    if (isDirectory) yield* sourcesIn(path);
    if (!name.endsWith(".ts")) continue;
    const code = Deno.readTextFileSync(path).replace(/^\s*(\/\/|\/?\*).*$/gm, "");
    const imports = Array.from(code.matchAll(/"(\.\.?\/[^"]+\.ts)"/g), ([, to]) => inLib(join(dirname(path), to)));
    yield { path: inLib(path), code, imports };
  }
}

const sources = [...sourcesIn(LIB)];
const rank = (path: string) => ORDER.indexOf(path.split("/")[0]);

Deno.test("every folder of lib has its place, and imports only from those before it", () => {
  assertEquals(sources.map(({ path }) => path).filter((path) => rank(path) < 0), []);
  const backwards = sources.flatMap(({ path, imports }) =>
    imports.filter((to) => rank(to) > rank(path)).map((to) => `${path} imports ${to}`)
  );
  assertEquals(backwards, []);
});

Deno.test("outside the commands, the publisher and the sweep's store, lib needs neither Deno nor Node", () => {
  const offenders = sources.filter(({ path, code, imports }) =>
    !NEEDS_A_HOST.test(path) && path !== "mod.ts" &&
    (/(?<!await )\bDeno\.|"node:/.test(code) || imports.some((to) => NEEDS_A_HOST.test(to)))
  );
  assertEquals(offenders.map(({ path }) => path), []);
});
