// Finished tasks, a line each: a checksum, a space, and [task, result] as JSON. A line counts only if its checksum
// holds, so whatever a kill or a power cut leaves half written is simply computed again.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { atPath, exists, explainFileError, writeStreamed } from "../../io/host/files.ts";
import type { TaskResult } from "../task.ts";
import type { Manifest } from "./manifest.ts";

export const JOURNAL = "journal.txt";

export type Results = Map<number, TaskResult>;

const SYNC_EVERY_MS = 5000;

export class Journal {
  readonly #path: string;
  /** Every checksum starts from the manifest's, so lines copied from another sweep or shard do not count. */
  readonly #salt: number;

  constructor(folder: string, { navfault, shard, sweep }: Manifest) {
    this.#path = join(folder, JOURNAL);
    this.#salt = crc32(JSON.stringify([navfault, shard, sweep]));
  }

  #checksum(json: string | Uint8Array): string {
    return crc32(json, this.#salt).toString(16).padStart(8, "0");
  }

  #line(task: number, result: TaskResult): string {
    const json = JSON.stringify([task, result]);
    return `${this.#checksum(json)} ${json}\n`;
  }

  /** `damaged` counts whole lines that do not hold. A last line without its end is what a kill leaves, and is not one. */
  async read(): Promise<{ results: Results; damaged: number }> {
    const results: Results = new Map();
    let damaged = 0;
    if (!await exists(this.#path)) return { results, damaged };
    const contents = await atPath(this.#path, () => Deno.readFile(this.#path));
    const bytes = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
    for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1) {
      const line = bytes.toString("utf8", start, end).trimEnd(), json = line.slice(9);
      if (line.slice(0, 8) === this.#checksum(json)) results.set(...JSON.parse(json) as [number, TaskResult]);
      else if (line) damaged++;
    }
    return { results, damaged };
  }

  /** Replaces the journal, whole or not at all, by these results in the order of their tasks. */
  rewrite(results: Results): Promise<void> {
    return writeStreamed(this.#path, (append) => {
      for (const task of [...results.keys()].sort((a, b) => a - b)) append(this.#line(task, results.get(task)!));
    });
  }

  /** Lets `work` add results. Each is with the operating system at once, and forced to the disk every few seconds. */
  async appending(work: (record: (task: number, result: TaskResult) => void) => Promise<void>): Promise<void> {
    using file = await atPath(this.#path, () => Deno.open(this.#path, { append: true }));
    let syncedAt = performance.now();
    await work((task, result) => {
      try {
        for (let bytes = Buffer.from(this.#line(task, result)); bytes.length > 0;) {
          bytes = bytes.subarray(file.writeSync(bytes));
        }
        if (performance.now() - syncedAt < SYNC_EVERY_MS) return;
        file.syncDataSync();
        syncedAt = performance.now();
      } catch (error) {
        throw explainFileError(error, this.#path);
      }
    });
  }
}
