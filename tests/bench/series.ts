// `navfault analyze --out` on JSON lines of 17 states and 10 measurements, with every digit written, as a whole process.
import { join } from "node:path";
import { writeStreamed } from "../../lib/io/host/files.ts";
import { Random } from "../../lib/numeric/random.ts";
import { NAVFAULT_ARGS } from "../cli/run_cli.ts";
import { randomEpoch } from "../dia/random_models.ts";
import { inTempFolder } from "../temp_folder.ts";
import { timed } from "./recording.ts";
import { addTo, fromRows, multiplyVector, sandwich } from "../../lib/numeric/matrix.ts";
import { cholesky } from "../../lib/numeric/cholesky.ts";

/** Every matrix is full, which is the slowest case, and one epoch in twenty has a fault. */
export function writeSeries(path: string, epochs: number): Promise<void> {
  const random = new Random(1, "series");
  const geometries = Array.from({ length: 50 }, (_, seed) => {
    const { H, R, Pbar } = randomEpoch(seed, 10, 17);
    const root = cholesky(addTo(sandwich(fromRows(H), fromRows(Pbar)), fromRows(R)))!;
    return { root, text: JSON.stringify({ H, R, Pbar }).slice(1) };
  });
  return writeStreamed(path, (append) => {
    for (let t = 0; t < epochs; t++) {
      const { root, text } = geometries[t % geometries.length];
      const innovation = multiplyVector(root, random.fillNormal(new Float64Array(10)));
      if (t % 1000 < 50) innovation[3] += 200;
      append(`{"t":${t},"innovation":[${innovation}],${text}\n`);
    }
  });
}

/** The target is 30 s for 100,000 epochs, in memory that does not grow with their number. */
export function timeSeries(epochs: number): ReturnType<typeof timed> {
  return inTempFolder(async (folder) => {
    const path = join(folder, "log.jsonl");
    await writeSeries(path, epochs);
    return await timed(
      [Deno.execPath(), ...NAVFAULT_ARGS, "analyze", path, "--states", "x1,x2,x3", "--out", folder],
      folder,
    );
  });
}
