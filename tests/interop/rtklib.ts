// RTKLIB's single-point positioning, set up like navfault's defaults: all five systems, a 10° mask, Klobuchar, Saastamoinen
// and fault exclusion.
import { join } from "node:path";
import type { Vector3 } from "../../lib/numeric/vector3.ts";
import { type Need, program, run } from "./support.ts";
import { inTempFolder } from "../temp_folder.ts";

export const RNX2RTKP: Need = program("rnx2rtkp");

/** RTKLIB-EX, which weighs by signal strength and does much better in cities, if `NAVFAULT_RTKLIB_EX` names its rnx2rtkp. */
export const RTKLIB_EX: string | undefined = Deno.env.get("NAVFAULT_RTKLIB_EX");
export const BY_SIGNAL_STRENGTH = ["stats-errsnr=0.005", "stats-snrmax=52"];

const SETTINGS = [
  "pos1-posmode=single",
  "pos1-elmask=10",
  "pos1-ionoopt=brdc",
  "pos1-tropopt=saas",
  "pos1-navsys=61",
  "pos1-posopt5=on",
  "out-solformat=xyz",
  "out-timeform=tow",
];

/** Writes the settings to `folder`, and returns the arguments of `rnx2rtkp` and the file that it will write. */
export async function rtklibArguments(
  observations: string,
  navigation: string | readonly string[],
  folder: string,
  more: readonly string[] = [],
): Promise<{ args: string[]; output: string }> {
  const settings = join(folder, "single.conf"), output = join(folder, "rtklib.pos");
  await Deno.writeTextFile(settings, `${[...SETTINGS, ...more].join("\n")}\n`);
  return { args: ["-p", "0", "-k", settings, "-o", output, observations, navigation].flat(), output };
}

export interface RtklibEpoch {
  /** Corrected for the receiver's clock. */
  readonly towS: number;
  readonly positionM: Vector3;
  readonly used: readonly string[];
}

/** The epochs that RTKLIB solves in the given RINEX text. */
export function solveWithRtklib(
  files: { observations: string; navigation: string | readonly string[] },
  { path = RNX2RTKP.path, settings = [] as readonly string[] } = {},
): Promise<RtklibEpoch[]> {
  return inTempFolder(async (folder) => {
    const [observations, ...navigation] = [files.observations, files.navigation].flat().map((text, i) => {
      const name = join(folder, i === 0 ? "input.obs" : `input${i}.nav`);
      Deno.writeTextFileSync(name, text);
      return name;
    });
    const more = ["out-outstat=residual", ...settings];
    const { args, output } = await rtklibArguments(observations, navigation, folder, more);
    await run(path, args);
    const rows = async (path: string) => (await Deno.readTextFile(path)).split("\n").map((line) => line.split(/[ ,]+/));
    // The status file lists the satellites that are used.
    const satellites = Map.groupBy(
      (await rows(`${output}.stat`)).filter(([kind]) => kind === "$SAT"),
      (row) => +row[2],
    );
    return (await rows(output)).filter(([week]) => /^\d/.test(week)).map(([, tow, x, y, z]) => ({
      towS: +tow,
      positionM: [+x, +y, +z],
      used: satellites.get(+tow)?.map((row) => row[3]) ?? [],
    }));
  });
}
