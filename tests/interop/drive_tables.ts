// The tables of docs/accuracy.md for the drive in Tokyo, and for faults that really happened.
import { type ProcessedEpoch, processRecording } from "../../lib/mod.ts";
import { median, quantile } from "../../lib/numeric/quantile.ts";
import { horizontalErrorsM, isBeyond } from "../recording/support.ts";
import { besidePlain } from "./plain_filter.ts";
import { filesOf } from "./recordings.ts";
import { each, listed, percent, printTable } from "./tables.ts";
import { isInOutage, OTHER_SKIES, SKIES, tokyoConfig, withOutages } from "./tokyo.ts";

const HEADING = ["95 % (largest), m", "with a level", "HPL (m)", "beyond"];

const errorCell = (errors: number[]): string =>
  `${quantile(errors, 0.95).toFixed(1)} (${Math.max(...errors).toFixed(0)})`;

function cells(epochs: readonly ProcessedEpoch[]): (string | number)[] {
  const levelsM = epochs.flatMap(({ hplM }) => hplM ?? []);
  const hplM = levelsM.length > epochs.length / 2 ? median(levelsM) : null;
  return [
    errorCell(horizontalErrorsM(epochs)),
    percent(levelsM.length / epochs.length),
    listed([hplM], 0),
    epochs.filter(isBeyond).length,
  ];
}

async function threeWays(sky: Parameters<typeof tokyoConfig>[0]) {
  const config = tokyoConfig(sky);
  const { epochs: kinematic, plainM } = await besidePlain(filesOf("tokyo-2020"), { ignore: config.ignore });
  return { inertial: (await processRecording(filesOf("tokyo-2020", true), config)).epochs, kinematic, plainM };
}

export async function tokyo(): Promise<void> {
  const skies = await each(Object.keys(SKIES) as (keyof typeof SKIES)[], async (sky) => {
    const { inertial, kinematic, plainM } = await threeWays(sky);
    return [[sky, "inertial", ...cells(inertial)], ["", "kinematic", ...cells(kinematic)], [
      "",
      "plain",
      errorCell(plainM),
      "–",
      "–",
      "–",
    ]];
  });
  const faults = await each([["G24"], ["G15"], ["G23", "G24"]], async (labels) => {
    const inject = labels.map((label) => `${label}:+15@300-360`);
    const { epochs } = await processRecording(filesOf("tokyo-2020", true), { ...tokyoConfig("five"), inject });
    const during = epochs.filter(({ elapsedS }) => elapsedS >= 300 && elapsedS <= 360);
    return [`five, +15 m on ${labels.join(", ")}`, "inertial", ...cells(during)];
  });
  const { epochs } = await processRecording(withOutages(), tokyoConfig("all"));
  const outages = [
    "all, in outages",
    "inertial",
    ...cells(epochs.filter(({ time, used }) => isInOutage(time.towS) && used.length === 0)),
  ];
  printTable(["satellites", "solver", ...HEADING], [...skies.flat(), ...faults, outages]);
}

/** The error at 95 % over the plain filter's. */
export async function skies(): Promise<void> {
  printTable(
    ["satellites", "plain", "kinematic", "ratio", "inertial", "ratio", "beyond"],
    await each(OTHER_SKIES, async (sky) => {
      const { inertial, kinematic, plainM } = await threeWays(sky);
      const ours = [kinematic, inertial].map(horizontalErrorsM)
        .flatMap((errors) => [errorCell(errors), listed([quantile(errors, 0.95) / quantile(plainM, 0.95)])]);
      return [sky.join(" "), errorCell(plainM), ...ours, [...kinematic, ...inertial].filter(isBeyond).length];
    }),
  );
}

export async function realFaults(): Promise<void> {
  printTable(
    ["recording", "epochs", "adapted", "ambiguous", ...HEADING],
    await each(["toulouse-2024", "storm-2003/AMC2", "storm-2003/GARL"] as const, async (site) => {
      const { epochs, summary: { statuses } } = await processRecording(filesOf(site));
      return [site, epochs.length, statuses.adapted, statuses.ambiguous, ...cells(epochs)];
    }),
  );
}
