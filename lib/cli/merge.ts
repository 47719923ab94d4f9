import { basename, dirname, join } from "node:path";
import { InputError, inSource } from "../check/errors.ts";
import { atPath } from "../io/host/files.ts";
import { type Plan, planSweep, tasksOf, WHOLE } from "../sweep/plan.ts";
import { defineCommand } from "./command.ts";
import { fillFolder } from "../sweep/store/folder.ts";
import { Journal, type Results } from "../sweep/store/journal.ts";
import { checkRelease, MANIFEST, type Manifest, mismatch, readManifest, shardName } from "../sweep/store/manifest.ts";

interface Part {
  readonly folder: string;
  readonly manifest: Manifest;
}

const MOST_NAMED = 20;

function some(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The shells of Windows hand over `shards/*` as it is written. */
async function expandStar(path: string): Promise<string[]> {
  if (basename(path) !== "*") return [path];
  const parent = dirname(path), entries = await atPath(parent, () => Array.fromAsync(Deno.readDir(parent)));
  const folders = entries.filter(({ name, isFile }) => !isFile && !name.startsWith("."));
  if (folders.length === 0) throw new InputError(`${parent} holds no folders; run the shards first`);
  return folders.map(({ name }) => join(parent, name)).sort();
}

async function readPart(folder: string): Promise<Part> {
  await atPath(folder, () => Deno.stat(folder));
  const manifest = await readManifest(folder);
  if (manifest) return { folder, manifest };
  throw new InputError(`${folder} has no ${MANIFEST}; name the folders that sweep was given as --out`);
}

function checkAlike(parts: readonly Part[]): void {
  const [first] = parts;
  for (const { folder, manifest } of parts) {
    checkRelease(folder, manifest, "merge with that release");
    const [own, other] = [manifest, first.manifest].map(({ shard }) => shardName(shard));
    const reason = mismatch(manifest, first.manifest) ??
      (manifest.shard.count !== first.manifest.shard.count && `shard ${own}, of another split than ${other}`);
    if (reason) throw new InputError(`${folder} does not match ${first.folder}: it holds ${reason}`);
  }
}

function checkEachOnce(parts: readonly Part[]): void {
  const { count } = parts[0].manifest.shard, folders = new Map<number, string>();
  for (const { folder, manifest: { shard } } of parts) {
    const other = folders.get(shard.index);
    if (other) throw new InputError(`shard ${shardName(shard)} is given twice, as ${other} and ${folder}; drop one`);
    folders.set(shard.index, folder);
  }
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !folders.has(index));
  if (missing.length === 0) return;
  const names = some(missing.map((index) => shardName({ index, count })));
  throw new InputError(
    missing.length > 1
      ? `shards ${names} are missing; run them, and name their folders too`
      : `shard ${names} is missing; run it, and name its folder too`,
  );
}

async function gather(plan: Plan, parts: readonly Part[]): Promise<Results> {
  const all: Results = new Map(), unfinished: string[] = [];
  for (const { folder, manifest } of parts) {
    const { results, damaged } = await new Journal(folder, manifest).read();
    const tasks = tasksOf(plan, manifest.shard), done = tasks.filter((task) => results.has(task));
    for (const task of done) all.set(task, results.get(task)!);
    if (done.length === tasks.length) continue;
    const state = `${done.length} of ${tasks.length} simulations${damaged > 0 ? ", journal damaged" : ""}`;
    unfinished.push(`${shardName(manifest.shard)} in ${folder} (${state})`);
  }
  if (unfinished.length === 0) return all;
  const shards = unfinished.length > 1 ? "shards" : "shard";
  throw new InputError(`unfinished ${shards} ${some(unfinished)}; the same sweep command goes on where it stopped`);
}

export default defineCommand({
  details: `The result is what one unsharded sweep would have written, byte for byte. Missing, doubled, unfinished and
    mismatched shards are refused.`,
  operands: [{ name: "DIR", help: "the folder of every shard, in any order", many: true }],
  options: { out: { type: "string", value: "DIR", required: true, help: "the folder for the joined results" } },
  examples: ["navfault merge shards/1 shards/2 shards/3 --out study"],
  async run({ out }, paths) {
    const parts: Part[] = [];
    for (const path of paths) for (const folder of await expandStar(path)) parts.push(await readPart(folder));
    checkAlike(parts);
    checkEachOnce(parts);
    const plan = inSource(parts[0].folder, () => planSweep(parts[0].manifest.sweep));
    const results = await gather(plan, parts);
    await fillFolder(out, plan, WHOLE, () => results);
  },
});
