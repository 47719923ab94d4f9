// A results folder: manifest.json says what it is for, journal.txt what is done, and results.csv appears at the end.
import { join } from "node:path";
import { InputError } from "../../check/errors.ts";
import { csvLine } from "../../io/csv_writer.ts";
import { atPath, exists, makeFolder, writeStreamed } from "../../io/host/files.ts";
import type { Plan, Shard } from "../plan.ts";
import { cellsInOrder } from "../rows.ts";
import { print, warn } from "../../io/host/terminal.ts";
import { JOURNAL, Journal, type Results } from "./journal.ts";
import {
  checkRelease,
  MANIFEST,
  type Manifest,
  manifestOf,
  mismatch,
  readManifest,
  shardName,
  writeManifest,
} from "./manifest.ts";

const RESULTS = "results.csv";
const LOCK = ".lock";

/**
 * The operating system frees the lock when its holder dies, so a kill leaves none behind. The lock has a file of its own
 * because Windows lets no one else read or replace a locked file.
 */
async function lock(file: Deno.FsFile, folder: string): Promise<void> {
  const isOurs = await file.tryLock(true).catch(() => {
    warn(`${folder}: this file system has no locks, so take care that only one run uses the folder`);
    return true;
  });
  if (!isOurs) throw new InputError(`${folder} is in use by another run; wait for it, or choose another --out`);
}

/** The folder's own manifest if it is for the same work as `wanted`, which a new folder is given. */
async function claim(folder: string, wanted: Manifest): Promise<Manifest> {
  const found = await readManifest(folder);
  if (!found) {
    for (const name of [RESULTS, JOURNAL]) {
      if (!await exists(join(folder, name))) continue;
      throw new InputError(`${folder} holds a ${name} but no ${MANIFEST}; move it away, or choose another --out`);
    }
    await writeManifest(folder, wanted);
    return wanted;
  }
  checkRelease(folder, found, "go on with that release, or choose another --out");
  const reason = mismatch(found, wanted);
  if (reason) throw new InputError(`${folder} holds ${reason}; choose another --out`);
  const [has, wants] = [found, wanted].map(({ shard }) =>
    shard.count > 1 ? `shard ${shardName(shard)}` : "a whole sweep"
  );
  if (has !== wants) throw new InputError(`${folder} holds ${has}, not ${wants}; give each its own --out`);
  return found;
}

/** Removes the hidden drafts of our own files, which a kill in the middle of writing leaves. */
async function removeDrafts(folder: string): Promise<void> {
  for await (const { name } of Deno.readDir(folder)) {
    const isDraft = name.endsWith(".part") && [RESULTS, JOURNAL, MANIFEST].some((file) => name.startsWith(`.${file}.`));
    if (isDraft) await Deno.remove(join(folder, name));
  }
}

/** Holds `folder` for one shard of `plan` while `produce` gets all its results, and then writes them. */
export async function fillFolder(
  folder: string,
  plan: Plan,
  shard: Shard,
  produce: (journal: Journal) => Results | Promise<Results>,
): Promise<void> {
  await makeFolder(folder);
  using lockFile = await atPath(folder, () => Deno.open(join(folder, LOCK), { write: true, create: true }));
  await lock(lockFile, folder);
  const journal = new Journal(folder, await claim(folder, manifestOf(plan, shard)));
  await removeDrafts(folder);
  const results = await produce(journal);
  await journal.rewrite(results);
  let rows = 0;
  await writeStreamed(join(folder, RESULTS), (append) => {
    append(csvLine(plan.columns));
    for (const cells of cellsInOrder(plan, results)) {
      append(csvLine(cells));
      rows++;
    }
  });
  const part = shard.count > 1 ? ` of shard ${shardName(shard)}` : "";
  print(`Wrote ${rows} row${rows === 1 ? "" : "s"}${part} to ${join(folder, RESULTS)}`);
}
