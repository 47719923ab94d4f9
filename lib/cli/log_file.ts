// A model file or a filter's log, as the commands that take one open it.
import { InputError, inSource } from "../check/errors.ts";
import { integer } from "../check/schema.ts";
import { type Label, labelsOf, type Model } from "../dia/model.ts";
import { checkedNames, type LoggedEpoch, readLog } from "../io/arrays/log.ts";
import { chunksOf } from "../io/host/file_chunks.ts";
import { atPath, explainFileError } from "../io/host/files.ts";
import { warn } from "../io/host/terminal.ts";

export const LOG_OPTIONS = {
  map: {
    type: "string",
    value: "KEY=NAME",
    multiple: true,
    help: "the file's own name for an array, such as Pbar=P_minus or innovation=kf.v",
  },
  epoch: { type: "number", value: "N", schema: integer(1), help: "take only this epoch of a series, counted from 1" },
} as const;

export interface LogFile {
  readonly path: string;
  /** Those of the first epoch. */
  readonly labels: readonly Label[];
  /** The epoch, if the file holds only one or one was chosen. Its `within` also names the file. */
  readonly only?: LoggedEpoch & { readonly model: Model };
  /** The epochs from the start. It may be called again. */
  epochs(): AsyncIterable<LoggedEpoch>;
  /** What the reader has warned of so far. */
  readonly warnings: ReadonlySet<string>;
}

function mappedNames(texts: readonly string[]): Record<string, string> {
  const pairs = texts.flatMap((text) => text.split(",")).map((text) => {
    const [, key, name] = text.match(/^\s*(\w+)\s*=\s*(\S.*?)\s*$/) ?? [];
    if (!name) throw new InputError(`--map takes KEY=NAME, such as Pbar=P_minus, but is "${text}"`);
    return [key, name];
  });
  const repeated = pairs.find(([key], i) => pairs.findIndex(([other]) => other === key) !== i);
  if (repeated) throw new InputError(`--map names ${repeated[0]} twice; keep one`);
  return Object.fromEntries(pairs);
}

async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  yield* chunksOf(await Deno.open(path));
}

/** Runs `work`, naming `path` in any refusal that does not name a file yet. */
export async function inFile<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw explainFileError(error, path);
    if (error.cause instanceof Error && "code" in error.cause) throw error;
    throw new InputError(`${path}: ${error.message}`, { cause: error });
  }
}

export async function openLog(path: string, options: { map: readonly string[]; epoch?: number }): Promise<LogFile> {
  const names = checkedNames(mappedNames(options.map)), warnings = new Set<string>();
  const { size: sizeBytes } = await atPath(path, () => Deno.stat(path));
  const warnOnce = (message: string) => {
    if (!warnings.has(message)) warn(`${path}: ${message}`);
    warnings.add(message);
  };
  const read = () => readLog(() => bytesOf(path), { names, sizeBytes, warn: warnOnce });

  let begun: AsyncGenerator<LoggedEpoch> | undefined = read();
  const first = await inFile(path, async () => {
    let last = 0;
    for (let next; !(next = await begun!.next()).done; last++) {
      if (next.value.number !== (options.epoch ?? 1)) continue;
      if (next.value.model || (next.value.count !== 1 && !options.epoch)) return next.value;
      throw new InputError(`${options.epoch ? `epoch ${options.epoch}` : "the model"} has no measurement`);
    }
    throw new InputError(
      last === 0 ? "the log holds no epoch" : `there is no epoch ${options.epoch}; the last is ${last}`,
    );
  });
  const isOnly = first.count === 1 || options.epoch !== undefined;
  if (isOnly) await begun.return(undefined);
  const within = <T>(work: () => T) => inSource(path, () => first.within(work));
  return {
    path,
    labels: first.model ? labelsOf(first.model) : [],
    only: isOnly ? { ...first, model: first.model!, within } : undefined,
    warnings,
    async *epochs() {
      const rest = begun;
      begun = undefined;
      if (isOnly || rest) yield first;
      if (!isOnly) yield* rest ?? read();
    },
  };
}
