// The paper's own case on a real drive, and other skies of it beside the plain filter.
import { processRecording } from "../../lib/mod.ts";
import { median, quantile } from "../../lib/numeric/quantile.ts";
import { assert, assertEquals } from "../assert.ts";
import { horizontalErrorsM, isBeyond } from "../recording/support.ts";
import { besidePlain } from "./plain_filter.ts";
import { filesOf } from "./recordings.ts";
import { recording, testWith } from "./support.ts";
import { isInOutage, OTHER_SKIES, tokyoConfig, withOutages } from "./tokyo.ts";

const NEEDS = [recording("tokyo-2020")];

for (const [sky, targetM] of [["all", 2.5], ["six", 5.5], ["five", 7], ["four", 9]] as const) {
  testWith(`tokyo-2020 on ${sky}: 95 % to ${targetM} m, never 25 m, and the IMU is kept`, NEEDS, async () => {
    const { epochs } = await processRecording(filesOf("tokyo-2020", true), tokyoConfig(sky));
    const errors = horizontalErrorsM(epochs),
      aligned = epochs.slice(epochs.findIndex(({ filter }) => filter === "inertial"));
    assert(quantile(errors, 0.95) <= targetM && Math.max(...errors) <= 25, `${quantile(errors, 0.95)}`);
    assert(aligned.length > 3500 && aligned.every(({ filter }) => filter === "inertial"));
    assert(epochs.filter(isBeyond).length <= 0.005 * errors.length);
    const levelsM = epochs.flatMap(({ hplM }) => hplM ?? []);
    if (sky === "five") assert(levelsM.length >= 0.95 * epochs.length && median(levelsM) <= 75, `${median(levelsM)}`);
  });
}

testWith("tokyo-2020 on five: 15 m on one satellite or two leaves less than 15 m", NEEDS, async () => {
  for (const labels of [["G24"], ["G15"], ["G23", "G24"]]) {
    const inject = labels.map((label) => `${label}:+15@300-360`);
    const { epochs } = await processRecording(filesOf("tokyo-2020", true), { ...tokyoConfig("five"), inject });
    const errors = horizontalErrorsM(epochs.filter(({ elapsedS }) => elapsedS >= 300 && elapsedS <= 360));
    assert(errors.length > 100 && Math.max(...errors) < 15, `${labels}: ${Math.max(...errors)}`);
  }
});

testWith("tokyo-2020: 30 s without satellites leave less than 25 m, under a level", NEEDS, async () => {
  const { epochs } = await processRecording(withOutages(), tokyoConfig("all"));
  const outages = epochs.filter(({ time, used }) => isInOutage(time.towS) && used.length === 0);
  assert(
    outages.length > 950 && Math.max(...horizontalErrorsM(outages)) < 25,
    `${Math.max(...horizontalErrorsM(outages))}`,
  );
  assertEquals(outages.filter((epoch) => epoch.hplM === null || epoch.imuCovered || isBeyond(epoch)).length, 0);
});

testWith("tokyo-2020 on other skies: within 1.2 times the plain filter, and no level fails", NEEDS, async () => {
  for (const sky of OTHER_SKIES.slice(0, 4)) {
    const { epochs, plainM } = await besidePlain(filesOf("tokyo-2020"), { ignore: tokyoConfig(sky).ignore });
    assert(quantile(horizontalErrorsM(epochs), 0.95) <= 1.2 * quantile(plainM, 0.95), `${sky}`);
    assertEquals(epochs.filter(isBeyond).length, 0);
  }
});
