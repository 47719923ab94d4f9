// The peak memory of `navfault process`, report included, on a day of GNSS at 1 Hz and of an IMU at 200 Hz. The files
// take 1.8 GB. Run it with `deno run --allow-all tests/bench/imu_day.ts [HOURS]`.
import { join } from "node:path";
import { addSeconds } from "../../lib/earth/time.ts";
import { EARTH_RATE_RADPS, normalGravity, toGeodetic } from "../../lib/earth/wgs84.ts";
import { writeStreamed } from "../../lib/io/host/files.ts";
import { Random } from "../../lib/numeric/random.ts";
import { NAVFAULT_ARGS } from "../cli/run_cli.ts";
import { STATION_M, STATION_START } from "../recording/station.ts";
import { inTempFolder } from "../temp_folder.ts";
import { timed, writeStation } from "./recording.ts";

const RATE_HZ = 200;

/** An IMU that rests at the station, level and facing north. */
function writeRestingImu(path: string, durationS: number): Promise<void> {
  const { latitudeRad, heightM } = toGeodetic(STATION_M), [sin, cos] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
  const [force, rate] = [[0, 0, -normalGravity(sin, heightM)], [EARTH_RATE_RADPS * cos, 0, -EARTH_RATE_RADPS * sin]];
  const random = new Random(1),
    noisy = (values: number[], sigma: number, digits: number) =>
      values.map((value) => (value + sigma * random.normal()).toFixed(digits)).join();
  const readings = Array.from({ length: 100_003 }, () => `${noisy(force, 0.01, 4)},${noisy(rate, 0.001, 6)}`);
  return writeStreamed(path, (append) => {
    append("# headingDeg: 0\nweek,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,wz_radps\n");
    for (let k = -RATE_HZ; k <= durationS * RATE_HZ; k++) {
      const { week, towS } = addSeconds(STATION_START, k / RATE_HZ);
      append(`${week},${towS.toFixed(3)},${readings.at(k % readings.length)}\n`);
    }
  });
}

await inTempFolder(async (folder) => {
  const hours = Number(Deno.args[0] ?? 24), imu = join(folder, "imu.csv");
  const { observations, navigation } = await writeStation(folder, 3600 * hours, 1);
  await writeRestingImu(imu, 3600 * hours);
  const options = ["--obs", observations, "--nav", navigation, "--imu", imu, "--systems", "G", "--out", folder];
  const { cpuSeconds, peakMegabytes } = await timed([Deno.execPath(), ...NAVFAULT_ARGS, "process", ...options], folder);
  const inertial = (await Deno.readTextFile(join(folder, "epochs.csv"))).match(/,inertial,/g)?.length ?? 0;
  console.log(
    `${hours} h, ${inertial} inertial epochs: ${cpuSeconds?.toFixed(0)} s of CPU, ${peakMegabytes?.toFixed(0)} MB`,
  );
});
