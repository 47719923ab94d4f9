import { type LogSource, readLog } from "../../lib/io/arrays/log.ts";

/** Every epoch of a log as `{ t, ...model }`, and the warnings. */
export async function epochsOf(
  source: LogSource,
  names = {},
  warnings: string[] = [],
): Promise<Record<string, unknown>[]> {
  const epochs = await Array.fromAsync(readLog(source, { names, warn: (message) => warnings.push(message) }));
  return epochs.map(({ t, model }) => ({ ...t !== undefined && { t }, ...model }));
}
