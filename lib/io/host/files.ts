import { basename, dirname, join } from "node:path";
import { InputError } from "../../check/errors.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder; check the path",
  EACCES: "permission is denied; check who may read and write there",
  EPERM: "permission is denied; check who may read and write there",
  EISDIR: "is a folder, but a file is needed",
  ENOTDIR: "a file stands where a folder is needed; choose another path",
  EEXIST: "a file stands where a folder is needed; choose another path",
  ENOTEMPTY: "is a folder, but a file is needed",
  ENOSPC: "the disk is full; free some space",
  EDQUOT: "the disk quota is used up; free some space",
  EROFS: "the file system is read-only; choose another folder",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "symbolic links lead in a circle",
  EBUSY: "another program has it open; close it there",
};

/** Deno opens these only for a program that has every permission, which navfault does not ask for. */
const SPECIAL_PLACE =
  "is in a place that Deno keeps closed, such as /dev or a Windows network path; use a local folder";

/** A file-system error as an {@link InputError} that names the path; any other error as it is. */
export function explainFileError(error: unknown, path?: string): unknown {
  const closed = error instanceof Error && error.name === "NotCapable" && error.message.match(/all access to "(.*)"/);
  if (closed) return new InputError(`${path ?? closed[1]}: ${SPECIAL_PLACE}`, { cause: error });
  if (!(error instanceof Error) || !("code" in error) || !Object.hasOwn(CAUSES, String(error.code))) return error;
  const named = path ?? error.message.match(/'(.*)'/)?.[1];
  const cause = CAUSES[String(error.code)];
  return new InputError(named ? `${named}: ${cause}` : `${error.message}: ${cause}`, { cause: error });
}

/** Runs `work`, naming `path` in any file-system error that it meets. */
export async function atPath<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** Whether anything is at `path`. */
export function exists(path: string): Promise<boolean> {
  return Deno.stat(path).then(() => true, () => false);
}

/** Makes a folder, and those above it. */
export function makeFolder(path: string): Promise<void> {
  return atPath(path, () => Deno.mkdir(path, { recursive: true }));
}

/** The files under `folder`, sorted, as relative paths with "/". Hidden files and folders are left out. */
export async function listFiles(folder: string): Promise<string[]> {
  const found: string[] = [];
  for await (const { name, isDirectory } of Deno.readDir(folder)) {
    if (name.startsWith(".") || name === "node_modules") continue;
    if (isDirectory) found.push(...(await listFiles(join(folder, name))).map((path) => `${name}/${path}`));
    else found.push(name);
  }
  return found.sort();
}

const unfinished = new Set<string>();

/** Removes the drafts of files that are still being written; for a process that is about to end. */
export function discardUnfinishedFiles(): void {
  for (const draft of unfinished) {
    try {
      Deno.removeSync(draft);
    } catch {
      // Already gone, or still open on Windows: a hidden draft does no harm.
    }
  }
  unfinished.clear();
}

const RENAME_ON_WINDOWS = { tries: 10, pauseMs: 50, codesOfUse: ["EPERM", "EACCES", "EBUSY"] };

/** Windows refuses to rename a file that is open, and a virus scanner often opens a new file for a moment. */
async function replace(draft: string, path: string): Promise<void> {
  const { tries, pauseMs, codesOfUse } = RENAME_ON_WINDOWS;
  for (let attempt = 1;; attempt++) {
    try {
      return await Deno.rename(draft, path);
    } catch (error) {
      if (Deno.build.os !== "windows" || !codesOfUse.includes((error as { code: string }).code)) throw error;
      if (attempt === tries) throw new InputError(`${path}: ${CAUSES.EBUSY}`, { cause: error });
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
  }
}

/** Adds to a file that is being written. It is buffered, so a call for every row is cheap. */
export type Append = (piece: string | Uint8Array) => void;

const BUFFER_CHARACTERS = 1 << 16;

/**
 * Writes a file piece by piece. It appears, replacing any earlier one, only once `produce` has returned; if that throws,
 * nothing changes. Missing folders are made.
 */
export async function writeStreamed<T>(path: string, produce: (append: Append) => T | Promise<T>): Promise<T> {
  await makeFolder(dirname(path));
  const draft = join(dirname(path), `.${basename(path).slice(0, 60)}.${crypto.randomUUID().slice(0, 8)}.part`);
  const file = await atPath(path, () => Deno.open(draft, { write: true, createNew: true }));
  unfinished.add(draft);
  const encoder = new TextEncoder();
  let pending = "";
  const write = (bytes: Uint8Array) => {
    try {
      while (bytes.length > 0) bytes = bytes.subarray(file.writeSync(bytes));
    } catch (error) {
      throw explainFileError(error, path);
    }
  };
  const flush = () => {
    write(encoder.encode(pending));
    pending = "";
  };
  try {
    let result: T;
    try {
      result = await produce((piece) => {
        if (typeof piece === "string") pending += piece;
        if (typeof piece !== "string" || pending.length >= BUFFER_CHARACTERS) flush();
        if (typeof piece !== "string") write(piece);
      });
      flush();
    } finally {
      file.close();
    }
    await atPath(path, () => replace(draft, path));
    return result;
  } catch (error) {
    await Deno.remove(draft).catch(() => {});
    throw error;
  } finally {
    unfinished.delete(draft);
  }
}

/** Writes a file whole or not at all, making missing folders. */
export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return writeStreamed(path, (append) => append(content));
}
