// The front page's picture: one faulty satellite, and the tests that look for it.
import { bars } from "../../charts/bars.ts";
import type { ChartOptions } from "../../charts/compose.ts";
import { skyplot } from "../../charts/skyplot.ts";
import { COLORS } from "../../charts/theme.ts";
import { listed } from "../../check/words.ts";
import { adjust } from "../../dia/adjust.ts";
import { wTests } from "../../dia/detection.ts";
import { type KalmanEpoch, withFaults } from "../../dia/model.ts";
import { DEFAULT_RISK, threshold } from "../../dia/risk.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import { unitOf } from "../../sim/faults.ts";

/** `epoch` is a simulated one, whose rows of H begin with the east, north and up direction from satellite to receiver. */
export function frontPicture(epoch: KalmanEpoch): ChartOptions {
  const clean = adjust(epoch);
  const among = clean.labels.slice(0, clean.measurementCount).filter((label) => unitOf(label) === "m");
  const before = wTests(clean, { among }), [{ label: faulty, mdb }] = before;
  // A round size that the test is all but sure to find.
  const sizeM = 5 * Math.ceil(1.5 * (mdb ?? 10) / 5);
  const after = wTests(adjust(withFaults(epoch, { [faulty]: sizeM })), { among });
  const color = (label: string) => label === faulty ? COLORS.fault : COLORS.primary;
  const satellites = among.map((label) => {
    const [east, north, up] = epoch.H[clean.labels.indexOf(label)].map((entry) => -entry);
    const [azimuthDeg, elevationDeg] = [Math.atan2(east, north), Math.atan2(up, Math.hypot(east, north))]
      .map((angleRad) => angleRad / RADIANS_PER_DEGREE);
    return { label, azimuthDeg: (azimuthDeg + 360) % 360, elevationDeg, color: color(label) };
  });
  const rows = after.map(({ label, statistic }, i) => (
    { label, value: statistic, baseline: before[i].statistic, color: color(label) }
  ));
  const over = after.filter(({ rejected }) => rejected).map(({ label }) => label);
  const keys = [
    { label: "without the fault", color: COLORS.neutral },
    { label: "faulty satellite", color: COLORS.fault },
    { label: "healthy satellite", color: COLORS.primary },
  ];
  const style = { quantity: "test value w²", threshold: threshold(1).critical, keys, height: 260 };
  return {
    caption: `One moment of a simulated flight. Noise alone takes a bar over the dashed line once in ${
      1 / DEFAULT_RISK.alpha
    } times. Over the line here: ${listed(over)}.`,
    columns: 2,
    widths: [2, 3],
    panels: [
      skyplot(satellites, { title: `The range to ${faulty} is ${sizeM} m too long`, size: 260 }),
      bars(rows, { title: "Each satellite has a test of its own", ...style }),
    ],
  };
}
