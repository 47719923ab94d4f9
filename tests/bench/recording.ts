// `navfault process` beside RTKLIB's `rnx2rtkp -p 0` with the same systems and its exclusion on. Each is timed as a whole
// process, from its start to its output file.
import { join } from "node:path";
import { NAVFAULT_ARGS } from "../cli/run_cli.ts";
import { program } from "../interop/support.ts";
import { inTempFolder } from "../temp_folder.ts";
import { rtklibArguments } from "../interop/rtklib.ts";
import { writeStation } from "./station.ts";

export { writeStation };

export interface ProcessTiming {
  readonly seconds: number;
  /** These two are null without GNU time. */
  readonly cpuSeconds: number | null;
  readonly peakMegabytes: number | null;
  /** Epochs with a position in the output. */
  readonly solved: number;
}

export async function timed(command: string[], folder: string): Promise<Omit<ProcessTiming, "solved">> {
  const time = program("gtime", "time"), usage = join(folder, "usage.txt");
  const metered = time.found && (Deno.build.os === "linux" || time.path.endsWith("gtime"));
  const [path, ...args] = metered ? [time.path, "-f", "%U %S %M", "-o", usage, ...command] : command;
  const start = performance.now();
  // RTKLIB writes a line of progress for every epoch, and should not have to wait for a reader.
  const { success } = await new Deno.Command(path, { args, stdout: "null", stderr: "null" }).output();
  const seconds = (performance.now() - start) / 1000;
  if (!success) throw new Error(`failed: ${command.join(" ")}`);
  if (!metered) return { seconds, cpuSeconds: null, peakMegabytes: null };
  const [user, system, kibibytes] = (await Deno.readTextFile(usage)).split(" ").map(Number);
  return { seconds, cpuSeconds: user + system, peakMegabytes: kibibytes * 1024 / 1e6 };
}

async function countLines(path: string, counts: (line: string) => boolean): Promise<number> {
  let count = 0, rest = "";
  for await (const text of (await Deno.open(path)).readable.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    count += lines.filter(counts).length;
  }
  return count;
}

export interface Inputs {
  readonly observations: string;
  readonly navigation: string | readonly string[];
}

export function timeProcess({ observations, navigation }: Inputs, more: readonly string[]): Promise<ProcessTiming> {
  return inTempFolder(async (out) => {
    const options = [
      "--obs",
      observations,
      ...[navigation].flat().flatMap((one) => ["--nav", one]),
      ...more,
      "--out",
      out,
    ];
    const timing = await timed([Deno.execPath(), ...NAVFAULT_ARGS, "process", ...options], out);
    return { ...timing, solved: await countLines(join(out, "epochs.csv"), (line) => /^\d+,[\d.]+,[^,]/.test(line)) };
  });
}

/** Null if there is no `rnx2rtkp` on the path or in `NAVFAULT_RNX2RTKP`. It holds the whole file in memory. */
export async function timeRtklib(
  { observations, navigation }: Inputs,
  named = Deno.env.get("NAVFAULT_RNX2RTKP"),
): Promise<ProcessTiming | null> {
  const onPath = program("rnx2rtkp");
  if (!named && !onPath.found) return null;
  return await inTempFolder(async (folder) => {
    const { args, output } = await rtklibArguments(observations, navigation, folder);
    const timing = await timed([named ?? onPath.path, ...args], folder);
    return { ...timing, solved: await countLines(output, (line) => /^\d/.test(line)) };
  });
}
