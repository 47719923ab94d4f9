// The page's script. It runs twice: in the page, and in the worker that simulates for it.
import type { Scenario } from "../../sim/scenario_schema.ts";
import { addressOf } from "../address.ts";
import { settingsInWords } from "../cards.ts";
import { scenarioOf } from "../view.ts";
import { App } from "./app.ts";
import { download, find, notify } from "./dom.ts";
import { HAS_ADDRESS } from "./history.ts";
import { serveFlights, startSimulator } from "./simulator.ts";

async function copyLink(app: App): Promise<void> {
  const link = location.href.split("#")[0] + addressOf(app.view);
  try {
    await navigator.clipboard.writeText(link);
    notify("The link to this view is copied.");
  } catch {
    notify(`Copy this link: ${link}`);
  }
}

function saveJson(name: string, contents: unknown): void {
  // A matrix is easier to read with one row on a line.
  const text = JSON.stringify(contents, null, 2).replace(/\[\n[-+.,\de\s]*\]/g, (row) => row.replace(/\n */g, " "));
  download(name, "application/json", `${text}\n`);
}

function saveModel({ readout }: App): void {
  if (!readout) return;
  saveJson("navfault.model.json", { version: 1, ...readout.model, description: settingsInWords(readout.view) });
}

function start(): void {
  const pageScenario: Scenario = JSON.parse(find("#scenario").textContent!);
  const app = new App(pageScenario, startSimulator(document.currentScript!.textContent!));
  const actions: Record<string, () => void> = {
    "#reset": () => app.reset(app.view.file),
    "#close-file": () => app.reset(),
    "#copy-link": () => copyLink(app),
    "#dismiss": () => notify(),
    "#save-scenario": () => saveJson("navfault.scenario.json", scenarioOf(app.base, app.view)),
    "#save-model": () => saveModel(app),
  };
  for (const [id, action] of Object.entries(actions)) find(id).addEventListener("click", action);
  find("#copy-link").hidden = !HAS_ADDRESS;
  addEventListener("hashchange", () => app.open(location.hash));
  app.open(location.hash);
}

if ("WorkerGlobalScope" in globalThis) serveFlights();
else if (globalThis.document) start();
