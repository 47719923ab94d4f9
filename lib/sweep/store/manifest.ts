// What a results folder belongs to: one shard of one sweep, and the release that began it.
import { join } from "node:path";
import * as v from "valibot";
import { InputError } from "../../check/errors.ts";
import { formatVersion, integer, isRecord, validate } from "../../check/schema.ts";
import { exists, writeWhole } from "../../io/host/files.ts";
import { VERSION } from "../../io/host/package.ts";
import type { Plan, Shard } from "../plan.ts";
import { readJsonFile } from "../../io/host/json_file.ts";

export const MANIFEST = "manifest.json";
export const MOST_SHARDS = 100_000;

/** Every release from this one on computes the same rows. A release that changes them must put its own number here. */
const SAME_ROWS_SINCE = "0.1.0";

export interface Manifest {
  readonly version: 1;
  readonly navfault: string;
  readonly shard: Shard;
  readonly sweep: unknown;
}

const schema = v.object({
  version: formatVersion,
  navfault: v.string(),
  shard: v.pipe(
    v.object({ index: integer(1), count: integer(1, MOST_SHARDS) }),
    v.check(({ index, count }) => index <= count, "must have an index no larger than its count"),
  ),
  sweep: v.nonOptional(v.unknown()),
});

export function manifestOf({ sweep }: Plan, shard: Shard): Manifest {
  return { version: 1, navfault: VERSION, shard, sweep: JSON.parse(JSON.stringify(sweep)) };
}

export async function readManifest(folder: string): Promise<Manifest | undefined> {
  const path = join(folder, MANIFEST);
  return await exists(path) ? readJsonFile(path, (value) => validate(schema, value, "the manifest")) : undefined;
}

export function writeManifest(folder: string, manifest: Manifest): Promise<void> {
  return writeWhole(join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
}

export const shardName = ({ index, count }: Shard): string => `${index}/${count}`;

export function parseShard(text: string): Shard {
  const [index, count] = text.match(/^\s*(\d+)\s*\/\s*(\d+)\s*$/)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(
    `--shard must be I/N with I from 1 to N and N at most ${MOST_SHARDS}, such as 1/4, but is "${text}"`,
  );
}

function brief(value: unknown): string {
  const text = JSON.stringify(value) ?? "not set";
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

/** The order of axes and of named alternatives is the order of the rows, so there it counts. */
function firstDifference(a: unknown, b: unknown, path: string[] = []): string | undefined {
  const sameShape = isRecord(a) && isRecord(b) || Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  if (!sameShape) return a === b ? undefined : `${path.join(".") || "it"} is ${brief(a)}, not ${brief(b)}`;
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key of Object.keys({ ...first, ...second })) {
    const difference = firstDifference(first[key], second[key], [...path, key]);
    if (difference) return difference;
  }
  const reordered = path[0] === "vary" && Object.keys(first).join() !== Object.keys(second).join();
  return reordered ? `${path.join(".")} is in another order` : undefined;
}

const isBefore = (a: string, b: string): boolean => a.localeCompare(b, "en", { numeric: true }) < 0;

/** Refuses a folder whose rows may differ from this release's. What a later release computes is not known here. */
export function checkRelease(folder: string, { navfault }: Manifest, cure: string): void {
  if (navfault === VERSION || !isBefore(navfault, SAME_ROWS_SINCE) && isBefore(navfault, VERSION)) return;
  throw new InputError(`${folder} holds results of navfault ${navfault}, not ${VERSION}; ${cure}`);
}

/** Why the results under `found` do not go with those under `expected`, whatever their shards; or nothing. */
export function mismatch(found: Manifest, expected: Manifest): string | undefined {
  const difference = firstDifference(found.sweep, expected.sweep);
  return difference && `another sweep, in which ${difference}`;
}
