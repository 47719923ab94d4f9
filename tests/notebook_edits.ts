// Runs a notebook as a reader would after changing its parameters cell, as one module and without a kernel.
import { join } from "node:path";
import { DISPLAY } from "../lib/charts/display.ts";
import { PACKAGE_ROOT } from "../lib/io/host/package.ts";
import type { ScenarioOverrides } from "../lib/mod.ts";
import { Random } from "../lib/numeric/random.ts";
import { readNotebook, textOf } from "../lib/publish/notebook/format.ts";

/**
 * New values for the constants of a parameters cell, by name. Two keys are special: `scenario` is laid over the cell's
 * own scenario, and `uncomment: true` turns on every setting that the cell offers as `// key: value,`.
 */
export type Edit = { scenario?: ScenarioOverrides; uncomment?: boolean; [constant: string]: unknown };

function edited(source: string, { uncomment, ...constants }: Edit): string {
  if (uncomment) source = source.replace(/^(\s+)\/\/ (\w+: .*,)$/gm, "$1$2");
  for (const [name, value] of Object.entries(constants)) {
    const declaration = new RegExp(`^(const ${name}\\b[^=]*= )([^]*?);( *//.*)?$`, "m");
    if (!declaration.test(source)) throw new Error(`the parameters cell has no constant "${name}"`);
    const json = JSON.stringify(value);
    source = source.replace(
      declaration,
      (_, head, old) => `${head}${name === "scenario" ? `paperScenario(${json}, ${old})` : json};`,
    );
  }
  return source;
}

/** The text of a chart or table, as {@link runEdited} gives it. */
export function withoutMarkup(markup: string): string {
  return markup.replace(/(<[^>]*>\s*)+/g, " ").trim();
}

let runs = 0;

/**
 * What the notebook shows after an edit: the text of each output, without markup. Throws if a cell does, or if an output
 * holds a value that failed to compute.
 */
export async function runEdited(notebook: string, edit: Edit = {}): Promise<string[]> {
  const { cells } = await readNotebook(join(PACKAGE_ROOT, "notebooks", notebook));
  const code = cells.filter(({ cell_type }) => cell_type === "code").map(({ source, metadata }) =>
    metadata.tags?.includes("parameters") ? edited(textOf(source), edit) : textOf(source)
  ).join("\n").replaceAll("await show(", "shown.push(");
  const module = `export const shown = []; // run ${runs++}\n${code}`;
  const context = `${notebook} with ${JSON.stringify(edit)}`;
  const { shown } = await import(`data:application/typescript,${encodeURIComponent(module)}`).catch((error) => {
    // The stack would quote the whole module in each of its lines.
    throw new Error(`${context}: ${String(error.stack).replace(/data:application\S*?(:\d+:\d+)/g, "cells$1")}`);
  });
  return (await Promise.all(shown)).map((value) => {
    const bundle: Record<string, string> = Object(value)[DISPLAY]?.() ?? { "text/plain": Deno.inspect(value) };
    const markup = bundle["image/svg+xml"] ?? bundle["text/html"];
    const whole = (markup ?? bundle["text/markdown"] ?? bundle["text/plain"]).replace(
      /<script[^]*?<\/script>|srcdoc="[^"]*"/g,
      "",
    );
    const broken = whole.match(/.{0,60}(NaN|\bundefined\b|\bInfinity\b|\[object ).{0,20}/);
    if (broken) throw new Error(`${context} shows "${broken[0]}"`);
    return markup ? withoutMarkup(whole) : whole;
  });
}

/** `count` edits that go through each constant's choices in a seeded order, so that enough of them use every choice. */
export function seededEdits(choices: Record<string, readonly unknown[]>, count: number, seed = 1): Edit[] {
  const random = new Random(seed, "notebook edits");
  const shuffled = (values: readonly unknown[]) =>
    values.map((value) => ({ value, key: random.uniform() })).sort((a, b) => a.key - b.key).map(({ value }) => value);
  const columns = Object.entries(choices).map(([name, values]) => {
    const rounds = Array.from({ length: Math.ceil(count / values.length) }, () => shuffled(values));
    return [name, rounds.flat()] as const;
  });
  return Array.from({ length: count }, (_, i) => Object.fromEntries(columns.map(([name, order]) => [name, order[i]])));
}

const OWN_SKY = ["G07", "G12", "E03", "G25", "R09", "C21", "G30"].map((label, i) => (
  { label, azimuthDeg: 103 * i % 360, elevationDeg: 15 + 11 * i, sigmaM: 4 - i / 3 }
));
const QUICK = { durationS: 40, imu: { rateHz: 10 } };

/** Scenarios that readers try, each on a short flight with a slow IMU so that it runs quickly. */
export const EDITED_SCENARIOS: readonly ScenarioOverrides[] = [
  { ...QUICK, seed: 2, gnss: { satellites: { SV1: null } } },
  { ...QUICK, gnss: { satellites: OWN_SKY, rangeRates: true }, risk: { alpha: 0.05, method: "baarda" } },
  { ...QUICK, epochS: 40, imu: { rateHz: 10, grade: "consumer" }, risk: { alpha: 1e-7, power: 0.99 } },
];
