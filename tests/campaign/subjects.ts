// What the campaign is run on, and in which modes.
import { paperScenario, type RecordingConfig, simulateRecording } from "../../lib/mod.ts";
import { filesOf } from "../interop/recordings.ts";
import { tokyoConfig, tokyoFiles } from "../interop/tokyo.ts";
import { type Kind, kindsFor } from "./cases.ts";
import { ownFaultsOf, type Trial } from "./score.ts";

const SUB_FILTERS = { protection: { basis: "sub-filters" } } as const,
  SNAPSHOT = { protection: { basis: "snapshot" } } as const;

/** Only the inertial modes are given the IMU. */
export const MODES = {
  "none": { dynamics: "none" },
  "static": { dynamics: "static" },
  "static, sub-filters": { dynamics: "static", ...SUB_FILTERS },
  "kinematic": {},
  "kinematic, sub-filters": SUB_FILTERS,
  "kinematic, snapshot": SNAPSHOT,
  "inertial": {},
  "inertial, snapshot": SNAPSHOT,
} satisfies Record<string, RecordingConfig>;

export type Mode = keyof typeof MODES;

export type Loaded = Omit<Trial, "config"> & Partial<Trial>;

interface Subject {
  readonly modes: readonly Mode[];
  readonly hasDoppler: boolean;
  load(): Loaded | Promise<Loaded>;
}

/** The first three minutes of the paper's flight: a take-off and two turns. */
export function flight(satellites: 5 | 8, durationS = 180): Trial {
  const more = {
    SV6: { azimuthDeg: 240, elevationDeg: 25, sigmaM: 3 },
    SV7: { azimuthDeg: 20, elevationDeg: 15, sigmaM: 4 },
    SV8: { azimuthDeg: 130, elevationDeg: 70, sigmaM: 2 },
  };
  const gnss = satellites === 8 ? { rangeRates: true, satellites: more } : {};
  const { files, config, reference } = simulateRecording(paperScenario({ durationS, imu: { rateHz: 10 }, gnss }));
  return { files: { ...files, reference }, config, imuRowS: 0.1 };
}

/** The first 400 s: two minutes at rest, then streets. Its own reflections count as faults. */
async function tokyo(sky: "all" | "five"): Promise<Trial> {
  const files = tokyoFiles((epoch, towS) => towS < 364910 ? epoch : "");
  const config = tokyoConfig(sky);
  return { files, config, own: await ownFaultsOf(files, config) };
}

// The kinematic filter's levels rest on sub-filters where there is Doppler, so its second mode is the other basis.
const AT_REST: Mode[] = ["none", "static", "static, sub-filters", "kinematic"];
const WITH_IMU: Mode[] = ["inertial", "inertial, snapshot"];

/** G08 is 20 to 35 m long just after it is acquired. The RTK track lies apart from every code solution: this is RTKLIB's mean. */
const WALK = { own: [{ label: "G08", fromS: 4, toS: 13, text: "" }], offsetM: [7.13, 3.86, -0.18] } as const;

export const SUBJECTS = {
  "gsi-0759": {
    hasDoppler: false,
    modes: [...AT_REST, "kinematic, sub-filters"],
    load: () => ({ files: filesOf("gsi-0759") }),
  },
  "septentrio": {
    hasDoppler: true,
    modes: [...AT_REST, "kinematic, snapshot"],
    load: () => ({ files: filesOf("septentrio") }),
  },
  "rinex4-kms3": {
    hasDoppler: false,
    modes: [...AT_REST, "kinematic, snapshot"],
    load: () => ({ files: filesOf("rinex4-kms3") }),
  },
  "walk": {
    hasDoppler: true,
    modes: ["none", "kinematic", "kinematic, snapshot", ...WITH_IMU],
    load: () => ({ files: filesOf("walk", true), ...WALK }),
  },
  "flight-5": {
    hasDoppler: false,
    modes: ["none", "kinematic", "kinematic, sub-filters", ...WITH_IMU],
    load: () => flight(5),
  },
  "flight-8": {
    hasDoppler: true,
    modes: ["none", "kinematic", "kinematic, snapshot", ...WITH_IMU],
    load: () => flight(8),
  },
  "tokyo-2020": { hasDoppler: true, modes: ["kinematic", "inertial"], load: () => tokyo("all") },
  "tokyo-5": { hasDoppler: true, modes: ["kinematic", "inertial"], load: () => tokyo("five") },
} satisfies Record<string, Subject>;

export type SubjectName = keyof typeof SUBJECTS;

export function kindsOf(subject: SubjectName, mode: Mode): Kind[] {
  return kindsFor({ hasDoppler: SUBJECTS[subject].hasDoppler, hasImu: mode.startsWith("inertial") });
}

export function inMode({ files, config, ...rest }: Loaded, mode: Mode): Trial {
  const given = mode.startsWith("inertial") ? files : { ...files, imu: undefined };
  return { ...rest, files: given, config: { ...config, ...MODES[mode] } };
}
