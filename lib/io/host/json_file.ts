import { InputError, inSource } from "../../check/errors.ts";
import { MAX_JSON_BYTES, parseJson } from "../json.ts";
import { atPath } from "./files.ts";
import { warn } from "./terminal.ts";

/** Reads a JSON file and hands its value to `interpret`. Every refusal, `interpret`'s too, names the file. */
export async function readJsonFile<T>(path: string, interpret: (value: unknown) => T): Promise<T> {
  const { size } = await atPath(path, () => Deno.stat(path));
  if (size > MAX_JSON_BYTES) {
    throw new InputError(`${path}: the file is larger than the ${MAX_JSON_BYTES / 2 ** 20} MiB allowed for JSON`);
  }
  const bytes = await atPath(path, () => Deno.readFile(path));
  return inSource(path, () => interpret(parseJson(bytes, (message) => warn(`${path}: ${message}`))));
}
