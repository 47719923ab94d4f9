#!/usr/bin/env node
// The `navfault` command of an installed package. Node runs it, and it runs the CLI in the Deno that npm installed.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

function findDeno(): string {
  try {
    // This also works where npm was told not to run install scripts.
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch {
    // npm has no Deno for this system, or was told to leave out optional packages.
    return "deno";
  }
}

const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
const main = fileURLToPath(new URL("./main.ts", import.meta.url));
const permissions: string[] = JSON.parse(readFileSync(config, "utf8")).tasks.navfault.match(/--\S+/g);
const args = ["run", "--quiet", "--no-prompt", "--config", config, ...permissions, main, ...process.argv.slice(2)];
const deno = spawn(findDeno(), args, { stdio: "inherit" });

// Windows gives Ctrl-C to Deno too, and there `kill` would end it before it could tidy up.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.platform === "win32" || deno.kill(signal));
}
deno.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal!]));
deno.on("error", ({ message }) => {
  console.error(`navfault: Deno could not be started (${message}); install Deno 2.9 or later and put it on the PATH`);
  process.exit(2);
});
