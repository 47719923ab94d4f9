// What the campaign is run on, and in which modes.
import { paperScenario, type RecordingConfig, type RecordingFiles, simulateRecording } from "../../lib/mod.ts";
import type { Trial } from "./score.ts";
import { filesOf } from "../interop/recordings.ts";

const SUB_FILTERS = { protection: { basis: "sub-filters" } } as const,
  SNAPSHOT = { protection: { basis: "snapshot" } } as const;

/** The mode "inertial" is the only one that is given the IMU. */
export const MODES = {
  "none": { dynamics: "none" },
  "static": { dynamics: "static" },
  "static, sub-filters": { dynamics: "static", ...SUB_FILTERS },
  "kinematic": {},
  "kinematic, sub-filters": SUB_FILTERS,
  "kinematic, snapshot": SNAPSHOT,
  "inertial": {},
  "inertial, sub-filters": SUB_FILTERS,
} satisfies Record<string, RecordingConfig>;

export type Mode = keyof typeof MODES;

interface Subject {
  readonly modes: readonly Mode[];
  load(): Omit<Trial, "config"> & Partial<Trial>;
}

/** The first three minutes of the paper's flight: a take-off and two turns. */
export function flight(satellites: 5 | 8, durationS = 180): { files: RecordingFiles; config: RecordingConfig } {
  const more = {
    SV6: { azimuthDeg: 240, elevationDeg: 25, sigmaM: 3 },
    SV7: { azimuthDeg: 20, elevationDeg: 15, sigmaM: 4 },
    SV8: { azimuthDeg: 130, elevationDeg: 70, sigmaM: 2 },
  };
  const gnss = satellites === 8 ? { rangeRates: true, satellites: more } : {};
  const { files, config, reference } = simulateRecording(paperScenario({ durationS, imu: { rateHz: 10 }, gnss }));
  return { files: { ...files, reference }, config };
}

// The kinematic filter's levels rest on sub-filters where there is Doppler, so its second mode is the other basis.
const AT_REST: Mode[] = ["none", "static", "static, sub-filters", "kinematic"];
const WITH_IMU: Mode[] = ["inertial", "inertial, sub-filters"];

/** G08 is 20 to 35 m long just after it is acquired. The RTK track lies apart from every code solution: this is RTKLIB's mean. */
const WALK = { own: [{ label: "G08", fromS: 4, toS: 13, text: "" }], offsetM: [7.13, 3.86, -0.18] } as const;

export const SUBJECTS = {
  "gsi-0759": { modes: [...AT_REST, "kinematic, sub-filters"], load: () => ({ files: filesOf("gsi-0759") }) },
  "septentrio": { modes: [...AT_REST, "kinematic, snapshot"], load: () => ({ files: filesOf("septentrio") }) },
  "rinex4-kms3": { modes: [...AT_REST, "kinematic, snapshot"], load: () => ({ files: filesOf("rinex4-kms3") }) },
  "walk": {
    modes: ["none", "kinematic", "kinematic, snapshot", ...WITH_IMU],
    load: () => ({ files: filesOf("walk", true), ...WALK }),
  },
  "flight-5": { modes: ["none", "kinematic", "kinematic, sub-filters", ...WITH_IMU], load: () => flight(5) },
  "flight-8": { modes: ["none", "kinematic", "kinematic, snapshot", ...WITH_IMU], load: () => flight(8) },
} satisfies Record<string, Subject>;

export type SubjectName = keyof typeof SUBJECTS;

export function inMode({ files, config, ...rest }: ReturnType<Subject["load"]>, mode: Mode): Trial {
  const given = mode.startsWith("inertial") ? files : { ...files, imu: undefined };
  return { ...rest, files: given, config: { ...config, ...MODES[mode] } };
}
