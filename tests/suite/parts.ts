// `deno test` starts each file afresh, and must then load and optimise the library again, which takes longer than most
// files' tests. So `deno task test` runs a few parts side by side, and each part loads many test files. Every file still
// runs by itself too: `deno test -A tests/dia/model_test.ts`.
import { fileURLToPath } from "node:url";
import { listFiles } from "../../lib/io/host/files.ts";

const TESTS = new URL("../", import.meta.url);

/** A file belongs to the first part that matches it. Files that need the same libraries are kept together. */
const PARTS = {
  notebooks: /^publish\/notebooks_test/,
  commands: /^(cli|publish\/notebook)\/|^course\/(mark|handout)_test/,
  pages: /^(charts|course|explorer|paper|publish)\/|notebook|^(examples|readme)_test/,
  navigation: /^(campaign|filter|integrity|recording|sim|sweep)\//,
  rest: /./,
};

/** Registers the tests of one part. They share their globals, so a test must restore any that it changes. */
export async function loadPart(part: keyof typeof PARTS): Promise<void> {
  const files = (await listFiles(fileURLToPath(TESTS))).filter((file) => /^(?!interop\/).*_test\.ts$/.test(file));
  for (const file of files) {
    if (Object.entries(PARTS).find(([, pattern]) => pattern.test(file))![0] !== part) continue;
    // A file that cannot be loaded fails by name, and the others still run.
    await import(new URL(file, TESTS).href).catch((error) => Deno.test(`${file} loads`, () => Promise.reject(error)));
  }
}
