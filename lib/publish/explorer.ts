// The explorer as one HTML file that needs nothing else.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkScenario, type Scenario } from "../sim/scenario_schema.ts";
import { IS_PACKAGED, PACKAGE_ROOT, VERSION } from "../io/host/package.ts";
import { runDeno } from "./run_deno.ts";

const FOLDER = new URL("../explorer/browser/", import.meta.url);

/** Where a package keeps the script, so that it needs no bundler. */
export const PREBUILT_BUNDLE = "lib/explorer/browser/bundle.js";

/** Makes the browser itself refuse any request. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; " +
  "worker-src blob:; img-src data:";

/** The explorer and the library as one script. On first use Deno fetches its bundler, esbuild, from npm. */
export async function bundleExplorer(): Promise<string> {
  if (IS_PACKAGED) return Deno.readTextFile(join(PACKAGE_ROOT, PREBUILT_BUNDLE));
  const scratch = await Deno.makeTempDir({ prefix: "navfault-explorer-" });
  try {
    const entry = fileURLToPath(new URL("../explorer/browser/main.ts", import.meta.url));
    const script = join(scratch, "explorer.js");
    const flags = ["--platform=browser", "--format=iife", "--minify", "--output", script];
    const { success, output } = await runDeno(["bundle", ...flags, entry], PACKAGE_ROOT);
    if (!success) throw new Error(`the explorer could not be bundled:\n${output}`);
    return await Deno.readTextFile(script);
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}

let bundled: string | undefined;

const WAY_BACK = '<a id="way-back" href="index.html">← navfault: front page</a>';

/** The explorer's page, opening on `scenario`. Within the site, it links to the front page. */
export async function explorerHtml(scenario: Scenario, isInSite: boolean = true): Promise<string> {
  // With no "<" in it, nothing in the scenario can end its element.
  const data = JSON.stringify(checkScenario(scenario)).replaceAll("<", "\\u003c");
  bundled ??= (await bundleExplorer()).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const [body, ...styles] = await Promise.all(
    ["page.html", "page.css", "controls.css"].map((name) => Deno.readTextFile(new URL(name, FOLDER))),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Fault explorer · navfault</title>
<link rel="icon" href="data:,">
<style>${styles.join("")}</style>
</head>
<body>
${body.replace("{version}", VERSION).replace("<!-- way back -->", isInSite ? WAY_BACK : "")}
<script type="application/json" id="scenario">${data}</script>
<script>${bundled}</script>
</body>
</html>
`;
}
