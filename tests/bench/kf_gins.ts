// KF-GINS on the paper's flight: the same 129,800 IMU increments, with true positions as its GNSS fixes.
import { join } from "node:path";
import { toEuler } from "../../lib/ins/attitude.ts";
import { type Geodetic, toEcef } from "../../lib/earth/wgs84.ts";
import { norm, RADIANS_PER_DEGREE, subtract } from "../../lib/numeric/vector3.ts";
import { paperScenario } from "../../lib/sim/scenario.ts";
import { type SensorData, sensorData } from "../../lib/sim/sensors.ts";
import { program } from "../interop/support.ts";
import { inTempFolder } from "../temp_folder.ts";
import { median } from "../../lib/numeric/quantile.ts";

const START_S = 1000;

const degrees = (radians: number) => radians / RADIANS_PER_DEGREE;
const geodetic = (place: Geodetic) => [degrees(place.latitudeRad), degrees(place.longitudeRad), place.heightM];
const thrice = (value: number) => [value, value, value];

async function writeInputs(folder: string, { imu, truth, initialState }: SensorData): Promise<string> {
  const [imupath, gnsspath, config] = ["imu.txt", "gnss.txt", "kf-gins.yaml"].map((name) => join(folder, name));
  const lines = (rows: number[][]) => rows.map((values) => values.join(" ") + "\n").join("");
  const samples = Array.from(
    imu.timeS.subarray(1),
    (timeS, k) => [START_S + timeS, ...imu.increments.subarray(6 * k, 6 * k + 6)],
  );
  await Deno.writeTextFile(imupath, lines(samples));
  await Deno.writeTextFile(
    gnsspath,
    lines(truth.map(({ place }, k) => [START_S + k, ...geodetic(place), ...thrice(3)])),
  );
  const { rollRad, pitchRad, headingRad } = toEuler(initialState.attitude);
  // JSON is also YAML.
  await Deno.writeTextFile(
    config,
    JSON.stringify({
      ...{
        imupath,
        gnsspath,
        outputpath: folder,
        imudatalen: 7,
        imudatarate: 200,
        starttime: START_S + 0.005,
        endtime: -1,
      },
      ...{
        initpos: geodetic(initialState.place),
        initvel: thrice(0),
        initatt: [rollRad, pitchRad, headingRad].map(degrees),
      },
      ...Object.fromEntries(
        ["initgyrbias", "initaccbias", "initgyrscale", "initaccscale", "antlever"].map((key) => [key, thrice(0)]),
      ),
      ...{ initposstd: thrice(5), initvelstd: thrice(0.3), initattstd: [0.2, 0.2, 1] },
      imunoise: {
        arw: thrice(0.1),
        vrw: thrice(0.06),
        gbstd: thrice(1),
        abstd: thrice(1000),
        gsstd: thrice(10),
        asstd: thrice(10),
        corrtime: 1,
      },
    }),
  );
  return config;
}

/** Throws unless KF-GINS really navigated: a run that gave up early would flatter it. */
async function checkResult(folder: string, { truth }: SensorData): Promise<void> {
  const last = (await Deno.readTextFile(join(folder, "KF_GINS_Navresult.nav"))).trim().split("\n").at(-1)!;
  const [latitude, longitude, heightM] = last.trim().split(/\s+/).slice(2).map(Number);
  const place = { latitudeRad: latitude * RADIANS_PER_DEGREE, longitudeRad: longitude * RADIANS_PER_DEGREE, heightM };
  const errorM = norm(subtract(toEcef(place), toEcef(truth.at(-1)!.place)));
  if (!(errorM < 5)) throw new Error(`KF-GINS ended ${errorM} m from the truth`);
}

/**
 * Median seconds of the whole process, and of its engine if the program prints that as `engine SECONDS s`. Null if
 * there is no `KF-GINS` on the path or in `NAVFAULT_KF_GINS`.
 */
export async function timeKfGins(repeats = 5): Promise<{ process: number; engine: number | null } | null> {
  const onPath = program("KF-GINS"), path = Deno.env.get("NAVFAULT_KF_GINS") ?? (onPath.found ? onPath.path : null);
  if (!path) return null;
  return await inTempFolder(async (folder) => {
    const data = sensorData(paperScenario()), config = await writeInputs(folder, data);
    const whole: number[] = [], engine: number[] = [];
    for (let run = 0; run < repeats; run++) {
      const start = performance.now();
      const { stdout } = await new Deno.Command(path, { args: [config] }).output();
      whole.push((performance.now() - start) / 1000);
      const reported = new TextDecoder().decode(stdout).match(/^engine ([\d.]+) s/m);
      if (reported) engine.push(Number(reported[1]));
    }
    await checkResult(folder, data);
    return { process: median(whole), engine: engine.length > 0 ? median(engine) : null };
  });
}
