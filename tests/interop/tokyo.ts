// The drive in Tokyo: the paper's own case on real data, a car with an IMU and few satellites.
import type { RecordingConfig, RecordingFiles } from "../../lib/mod.ts";
import { Random } from "../../lib/numeric/random.ts";
import { filesOf, textOf } from "./recordings.ts";

export const SKIES = {
  all: undefined,
  six: ["G13", "G15", "G18", "G23", "G24", "J01"],
  five: ["G13", "G15", "G18", "G23", "G24"],
  four: ["G15", "G18", "G23", "G24"],
};

/** Drawn at random from the ten satellites that are usually in view: five, six and seven in turn. */
export const OTHER_SKIES: readonly string[][] = Array.from({ length: 24 }, (_, k) => {
  const random = new Random(k, "sky"), usual = [...SKIES.six, "G05", "G10", "G20", "J07"];
  return Array.from({ length: 5 + k % 3 }, () => usual.splice(random.below(usual.length), 1)[0]).sort();
});

const SATELLITES = [..."GJ"].flatMap((system) =>
  Array.from({ length: 32 }, (_, i) => system + String(i + 1).padStart(2, "0"))
);
/** The recording is of a Thursday. */
const MIDNIGHT_TOW_S = 4 * 86400;

export function tokyoConfig(sky: keyof typeof SKIES | readonly string[]): RecordingConfig {
  const used = typeof sky === "string" ? SKIES[sky] : sky;
  const ignore = SATELLITES.filter((label) => used && !used.includes(label));
  return { imu: { grade: "consumer", leverArmM: [0, 0, -0.7] }, ignore };
}

/** 30 s in every 100, once the car is under way. */
export function isInOutage(towS: number): boolean {
  return towS >= 364700 && (towS - 364700) % 100 < 30;
}

/** The files as text. `edit` is given each epoch's lines and its time of week. */
export function tokyoFiles(edit: (epoch: string, towS: number) => string = (epoch) => epoch): RecordingFiles & {
  imu: string;
} {
  const files = filesOf("tokyo-2020", true);
  const [header, ...epochs] = textOf(files.observations).split(/^(?=>)/m);
  const edited = epochs.map((epoch) => {
    const [hour, minute, second] = epoch.slice(13, 29).trim().split(/\s+/).map(Number);
    return edit(epoch, MIDNIGHT_TOW_S + 3600 * hour + 60 * minute + second);
  });
  return { ...files, observations: header + edited.join(""), imu: textOf(files.imu as Uint8Array) };
}

export function withOutages(): RecordingFiles {
  return tokyoFiles((epoch, towS) => isInOutage(towS) ? `${epoch.slice(0, 32)}  0\n` : epoch);
}
