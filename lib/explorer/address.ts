// A view as the part of an address after "#". docs/explorer.md describes the keys.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { between, fields, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import { gradeSchema } from "../ins/sensor_noise.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { elementsOf, type Group, GROUPS } from "./elements.ts";
import { figurePresets } from "./presets.ts";
import { changed, defaultView, MOST_SATELLITES, scenarioOf, type View } from "./view.ts";

const LONGEST_ADDRESS = 8000;
const LONGEST_MESSAGE = 300;

/** Every setting is written, so that the address means the same when a page's defaults differ. */
export function addressOf(view: View): string {
  const list = (rows: (string | number)[][]) => rows.map((row) => row.map(encodeURIComponent).join(":")).join(",");
  const labels = elementsOf(view);
  const entries = {
    v: 1,
    faults: list([...view.faults].sort(([a], [b]) => labels.indexOf(a) - labels.indexOf(b))),
    compare: view.group,
    arrows: view.arrows,
    epoch: view.epochS,
    seed: view.seed,
    imu: view.grade,
    alpha: view.alpha,
    rates: view.rangeRates ? "on" : "off",
    rateSigma: view.rangeRateSigmaMps,
    sky: list(view.satellites.map((one) => [one.label, one.azimuthDeg, one.elevationDeg, one.sigmaM])),
  };
  return `#${Object.entries(entries).map(([key, value]) => `${key}=${value}`).join("&")}`;
}

// A "+" in an address arrives as a space.
const NUMBER = /^[ +-]?(\d+(\.\d*)?|\.\d+)(e[ +-]?\d+)?$/i;
const toNumber = (text: string): number => Number(text.replaceAll(" ", "+"));
const number = v.pipe(v.string(), v.regex(NUMBER, "must be a number"), v.transform(toNumber));

/** Items such as `example`, separated by commas: a label, then numbers. */
function labelledNumbers(example: string): v.GenericSchema<string, { label: string; numbers: number[] }[]> {
  const items = (text: string) => text === "" ? [] : text.split(",").map((item) => item.split(":"));
  const isLikeExample = (parts: string[]) =>
    parts.length === example.split(":").length && parts.slice(1).every((part) => NUMBER.test(part));
  return v.pipe(
    v.string(),
    v.check((text) => items(text).every(isLikeExample), `must be a list of items such as ${example}`),
    v.check(
      (text) => new Set(items(text).map(([label]) => label)).size === items(text).length,
      "must not repeat a label",
    ),
    v.transform((text) => items(text).map(([label, ...rest]) => ({ label, numbers: rest.map(toNumber) }))),
  );
}

const schema = fields({
  v: v.optional(v.literal("1", "must be 1 (an address from a newer navfault needs that release)")),
  figure: v.optional(v.string()),
  faults: v.optional(labelledNumbers("SV1:15")),
  compare: v.optional(v.picklist(Object.keys(GROUPS) as Group[])),
  arrows: v.optional(v.picklist(["singles", "pairs"])),
  epoch: v.optional(number),
  seed: v.optional(number),
  imu: v.optional(gradeSchema),
  alpha: v.optional(number),
  rates: v.optional(v.picklist(["on", "off"])),
  rateSigma: v.optional(number),
  sky: v.optional(labelledNumbers("SV1:180:45:3")),
});

function entriesOf(text: string): Record<string, string> {
  if (text.length > LONGEST_ADDRESS) throw new InputError(`it is longer than ${LONGEST_ADDRESS} characters`);
  const entries = new URLSearchParams(text);
  const repeated = [...entries.keys()].find((key) => entries.getAll(key).length > 1);
  if (repeated !== undefined) throw new InputError(`"${repeated}" is given twice`);
  return Object.fromEntries(entries);
}

function figureView(base: Scenario, id: string): View {
  const figures = figurePresets(base);
  const preset = figures.find(({ number }) => String(number) === id)?.opening ??
    figures.flatMap(({ panels }) => panels).find((panel) => panel.id === id);
  if (!preset) throw new InputError(`figure must be one of 3 to 12, or a panel such as 7b, but is "${id}"`);
  return preset.view;
}

function parse(base: Scenario, text: string): View {
  const given = validate(schema, entriesOf(text), "it");
  const start = given.figure === undefined ? defaultView(base) : figureView(base, given.figure);
  const most = Math.max(MOST_SATELLITES, start.satellites.length);
  if (given.sky && given.sky.length > most) throw new InputError(`sky must hold at most ${most} satellites`);
  const alpha = given.alpha ?? start.alpha;
  if (alpha !== start.alpha) validate(between(1e-12, 0.5), alpha, "alpha");
  const faults = given.faults?.map(({ label, numbers: [size] }) => [label, size] as const);
  const view = changed(start, {
    satellites: given.sky?.map(({ label, numbers: [azimuthDeg, elevationDeg, sigmaM] }) => (
      { label, azimuthDeg, elevationDeg, sigmaM }
    )) ?? start.satellites,
    epochS: given.epoch ?? start.epochS,
    seed: given.seed ?? start.seed,
    grade: given.imu ?? start.grade,
    rangeRates: given.rates ? given.rates === "on" : start.rangeRates,
    rangeRateSigmaMps: given.rateSigma ?? start.rangeRateSigmaMps,
    alpha,
    faults: new Map(faults ?? start.faults),
    group: given.compare ?? start.group,
    arrows: given.arrows ?? start.arrows,
  });
  scenarioOf(base, view);
  const labels = elementsOf(view);
  const [stray] = faults?.find(([label]) => !labels.includes(label)) ?? [];
  if (stray !== undefined) {
    throw new InputError(`faults names "${stray}", which is not there; ${suggest(stray, labels)}`);
  }
  return view;
}

/** The view at an address; what it leaves out is the default. A malformed one gives the default view and a `problem`. */
export function viewAt(base: Scenario, address: string): { view: View; problem?: string } {
  try {
    return { view: parse(base, address.replace(/^#/, "")) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message } = error;
    const cause = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
    return { view: defaultView(base), problem: `The address could not be read, so this is the default view: ${cause}` };
  }
}
