// Every system's orbits, clocks, group delays and health against RTKLIB's, on real and simulated recordings.
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { cityScenario, simulate, simulateRecording } from "../../lib/mod.ts";
import { addSeconds, secondsBetween } from "../../lib/earth/time.ts";
import { enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../../lib/earth/wgs84.ts";
import { ionosphereDelayM, troposphereMapping, zenithTroposphereM } from "../../lib/gnss/atmosphere.ts";
import { inArrivalFrame, satelliteState } from "../../lib/gnss/orbit.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { ALL_SYSTEMS, satelliteName, systemOf, systemsOf } from "../../lib/gnss/systems.ts";
import { type CalendarTime, gpsTimeOf } from "../../lib/io/calendar.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { readObservations } from "../../lib/io/rinex/observations.ts";
import { norm, RADIANS_PER_DEGREE, rotate, scale, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { loadNavigation } from "../../lib/recording/navigation_input.ts";
import { assert, assertEquals } from "../assert.ts";
import { inTempFolder } from "../temp_folder.ts";
import { program, recording, run, testWith } from "./support.ts";

const RNX2RTKP = program("rnx2rtkp");
const MASKS: Record<string, number> = { G: 1, R: 4, E: 8, J: 16, C: 32 };
/** RTKLIB numbers all satellites in one row. */
const FIRST_NUMBERS = [["C", 106], ["J", 96], ["E", 60], ["R", 33], ["G", 1]] as const;

function nameOf(number: number): string {
  const [system, first] = FIRST_NUMBERS.find(([, first]) => number >= first)!;
  return satelliteName(system, number - first + 1);
}

/** The words of each line of the solution, of the residuals and of the trace. */
function runRtklib(observations: string, navigation: string[], systems: string, settings: string[], trace = 0) {
  return inTempFolder(async (folder) => {
    const inputs = [observations, ...navigation].map((text, i) => {
      Deno.writeTextFileSync(join(folder, `${i}.rnx`), text);
      return `${i}.rnx`;
    });
    const mask = [...systems].reduce((sum, system) => sum + MASKS[system], 0);
    const all = [`pos1-navsys=${mask}`, "pos1-ionoopt=brdc", "out-solformat=xyz", "out-timeform=tow", ...settings];
    Deno.writeTextFileSync(join(folder, "settings"), `${all.join("\n")}\n`);
    await run(RNX2RTKP, ["-k", "settings", "-p", "0", "-y", "2", "-x", `${trace}`, "-o", "out", ...inputs], folder);
    const lines = (name: string) => Deno.readTextFileSync(join(folder, name)).split("\n");
    return {
      solutions: lines("out").filter((line) => /^\d/.test(line)).map((line) => line.split(/ +/).map(Number)),
      residuals: lines("out.stat").filter((line) => line.startsWith("$SAT")).map((line) => line.split(",")),
      states: trace ? lines("out.trace").filter((line) => / sat=.* rs=.* dts=/.test(line)) : [],
    };
  });
}

/** RTKLIB 2.4.3 does not read RINEX 4, whose ephemerides are those of RINEX 3 under a heading. */
function asRinex3(text: string): string {
  const [header, ...records] = text.split(/^> /m);
  if (records.length === 0) return text;
  const lines = (record: string) => record.split("\n").slice(1, record[4] === "R" ? 5 : 9).join("\n");
  return header.replace(/4\.0\d/, "3.04") +
    records.filter((one) => /^EPH [^S]/.test(one)).map((one) => `${lines(one)}\n`).join("");
}

async function load(folder: string, observationName: string, every: number, edit = (navigation: string) => navigation) {
  const text = (name: string) => {
    const bytes = Deno.readFileSync(join(folder, name));
    return new TextDecoder().decode(name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  };
  const names = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) =>
    /(\.nav|\dn|MN.*)$/.test(name)
  );
  const files = names.sort().map((name) => ({ name, content: edit(text(name)) }));
  const read = await readObservations(text(observationName), { systems: ALL_SYSTEMS });
  const epochs = read.epochs.filter((_, i) => i % every === 0);
  const { store, klobuchar } = await loadNavigation(files, epochs[0].time, false, ALL_SYSTEMS);
  const navigation = files.map(({ content }) => asRinex3(content));
  return { epochs, store, klobuchar, navigation, observations: writeObservations(epochs) };
}

const RECORDINGS = [
  ["gsi-0759", "07590920.05o", 7, "G"],
  ["berlin-2016", "rover.obs", 97, "GR"],
  ["hong-kong-2019", "rover.obs", 59, "GC"],
  ["hong-kong-2020-static", "rover.obs", 53, "GREC"],
  ["septentrio", "base.obs", 29, "GRECJ"],
  ["rinex4-kms3", "KMS300DNK_R_20221591000_01H_30S_MO.crx", 2, "GRECJ"],
] as const;

for (const [name, observationName, every, systems] of RECORDINGS) {
  const folder = recording(name);
  testWith(`orbits, clocks and health in ${name} are RTKLIB's`, [folder, RNX2RTKP], async () => {
    const { epochs, store, observations, navigation } = await load(folder.path, observationName, every);
    const worst = new Map<string, { count: number; orbitM: number; clockM: number }>();
    for (const line of (await runRtklib(observations, navigation, ALL_SYSTEMS, [], 4)).states) {
      const numbers = line.slice(2).match(/-?[\d.]+/g)!.map(Number), [number, x, y, z, clockNs] = numbers.slice(6);
      if (x === 0) continue;
      const sent = gpsTimeOf(...numbers.slice(0, 6) as CalendarTime), satellite = nameOf(number);
      const { time, observations } = epochs.find(({ time }) => Math.abs(secondsBetween(sent, time)) < 0.5)!;
      // At the very instant of a Galileo issue's reference time, RTKLIB still takes the issue before.
      const ephemeris = store.choose(satellite, addSeconds(time, systemOf(satellite) === "E" ? -1e-4 : 0)),
        flags = parseInt(line.split("svh=")[1], 16);
      if (ephemeris === "unhealthy") assert(flags !== 0, `${satellite} is healthy`);
      else assertEquals(flags & (systemOf(satellite) === "J" ? 0xfe : 0xff), 0, `${satellite} is unhealthy`);
      if (typeof ephemeris === "string") continue;
      const { positionM } = toSignal(observations.find((one) => one.satellite === satellite)!, time, ephemeris);
      const clockM = Math.abs(satelliteState(ephemeris, sent).clockS - 1e-9 * clockNs) * SPEED_OF_LIGHT_MPS;
      const before = worst.get(systemOf(satellite)) ?? { count: 0, orbitM: 0, clockM: 0 };
      worst.set(systemOf(satellite), {
        count: before.count + 1,
        orbitM: Math.max(before.orbitM, norm(subtract(positionM, [x, y, z]))),
        clockM: Math.max(before.clockM, clockM),
      });
    }
    console.table(Object.fromEntries(worst));
    assertEquals(systemsOf(worst.keys()), systems);
    // The trace has three decimals of a metre and of a nanosecond.
    for (const [system, { orbitM, clockM }] of worst) assert(orbitM < 0.003 && clockM < 0.001, system);
  });
}

/** RTKLIB takes a satellite's group delay from its first record, whichever is in force. */
function firstRecords(navigation: string): string {
  const records = navigation.split(/^(?=[A-Z]\d\d )/m);
  return records.filter((record, i) => records.findIndex((other) => other.startsWith(record.slice(0, 3))) === i).join(
    "",
  );
}

const septentrio = recording("septentrio");
testWith(
  "group delays and the ionosphere on each frequency leave RTKLIB's residuals",
  [septentrio, RNX2RTKP],
  async () => {
    const { epochs, store, klobuchar, observations, navigation } = await load(
      septentrio.path,
      "base.obs",
      299,
      firstRecords,
    );
    const { solutions, residuals } = await runRtklib(observations, navigation, ALL_SYSTEMS, ["pos1-elmask=15"]);
    const antennaM = solutions[1].slice(2, 5) as unknown as Vector3, place = toGeodetic(antennaM), { time } = epochs[1];
    // What is left over must be the receiver's clock for that system.
    const clocks = residuals.filter(([, , towS]) => +towS === solutions[1][1]).map(
      ([, , , satellite, , , , residualM]) => {
        const ephemeris = store.choose(satellite, time);
        assert(typeof ephemeris !== "string", satellite);
        const signal = toSignal(epochs[1].observations.find((one) => one.satellite === satellite)!, time, ephemeris);
        const travelS = norm(subtract(signal.positionM, antennaM)) / SPEED_OF_LIGHT_MPS;
        const line = subtract(inArrivalFrame(signal.positionM, travelS), antennaM);
        const delayM = ionosphereDelayM(
          klobuchar,
          place,
          scale(rotate(enuAxes(place), line), 1 / norm(line)),
          time.towS,
        );
        return { satellite, clockM: signal.pseudorangeM - norm(line) - signal.ionosphereScale * delayM - +residualM };
      },
    );
    assertEquals(systemsOf(clocks.map(({ satellite }) => satellite)), ALL_SYSTEMS);
    for (const [system, some] of Map.groupBy(clocks, ({ satellite }) => systemOf(satellite).replace("J", "G"))) {
      const values = some.map(({ clockM }) => clockM), spreadM = Math.max(...values) - Math.min(...values);
      assert(values.length >= 3 && spreadM < 0.002, `${system}: ${values}`);
    }
  },
);

testWith("RTKLIB solves a simulated recording from each system alone, and from all", [RNX2RTKP], async () => {
  const sky = cityScenario().gnss.satellites.map((satellite) => ({ ...satellite, sigmaM: 0.001 }));
  // Across the end of a week, and changes of every system's ephemerides.
  const scenario = cityScenario({
    ...{ durationS: 2400, start: { towS: 604000 }, streets: [], imu: { rateHz: 1 } },
    gnss: { rateHz: 0.02, skyAtS: 2000, satellites: sky },
  });
  const { files, truth } = simulateRecording(scenario), flown = simulate(scenario).epochs;
  // RTKLIB maps the troposphere in another way, which would hide errors of a metre. So it is taken out.
  const zenithM = zenithTroposphereM({ latitudeRad: 22.3 * RADIANS_PER_DEGREE, longitudeRad: 0, heightM: 10 });
  const epochs = (await readObservations(files.observations, { systems: ALL_SYSTEMS })).epochs.map((epoch, k) => ({
    ...epoch,
    observations: epoch.observations.map((one, i) => {
      const mapping = troposphereMapping(Math.sin(flown[k].sky[i].elevationDeg * RADIANS_PER_DEGREE));
      return { ...one, pseudorangeM: one.pseudorangeM - zenithM * mapping };
    }),
  }));
  const worstM = async (observations: string, systems: string, ...settings: string[]) => {
    const { solutions } = await runRtklib(observations, [files.navigation], systems, settings);
    assertEquals(solutions.length, truth.length, systems);
    return Math.max(
      ...solutions.map(([, , x, y, z], k) => Math.hypot(x - truth[k].x_m, y - truth[k].y_m, z - truth[k].z_m)),
    );
  };
  for (const systems of [..."GREC", "GJ", ALL_SYSTEMS]) {
    const errorM = await worstM(writeObservations(epochs), systems, "pos1-elmask=3");
    console.log(`${systems}: at most ${errorM.toFixed(3)} m from the truth`);
    assert(errorM < 0.05, systems);
  }
  assert(await worstM(files.observations, ALL_SYSTEMS, "pos1-tropopt=saas", "pos1-elmask=15") < 0.5);
});
