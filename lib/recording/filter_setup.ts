// The filters and the monitors. Plain snapshot RAIM needs neither, and starts quicker for not loading this file.
import { monitor } from "../integrity/monitors/catalogue.ts";
import { startLevels, startReading, watchSnapshots } from "../integrity/monitors/watch.ts";
import type { PointLevels } from "./judging/point_levels.ts";
import type { SnapshotWatch } from "./judging/snapshot_decision.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import { IntegrityLoop } from "./judging/loop.ts";
import type { Settings } from "./config.ts";

export interface FilterSetup {
  readonly loop?: IntegrityLoop;
  readonly snapshotWatch?: SnapshotWatch;
  readonly monitorName?: string;
}

/** Tracking loops and code smoothing leave little that is new within a second. */
const FAST_NOISE_S = 1;

export function assemble(
  settings: Settings,
  { rules, levels }: { rules: TestRules; levels: PointLevels },
  inertial?: InertialSensor,
): FilterSetup {
  const { protection, noise, motion, clock, risk: { alpha } } = settings;
  const dynamics = inertial ? "kinematic" : settings.dynamics ?? "kinematic";
  const chosen = typeof settings.monitor === "string" ? monitor(settings.monitor, { alpha }) : settings.monitor;
  if (dynamics === "none") {
    // This also refuses levels from sub-filters.
    const snapshotWatch = watchSnapshots(chosen ?? monitor("raim"), protection);
    return chosen ? { snapshotWatch, monitorName: chosen.name } : {};
  }
  const fromSnapshot = protection.basis === "snapshot";
  const loop = new IntegrityLoop({
    ...{ dynamics, inertial, motion, clock, rules, correlationTimeS: noise.correlationTimeS },
    fastNoiseS: noise.sigmaM === undefined ? FAST_NOISE_S : 0,
    levels: fromSnapshot ? levels : undefined,
    startWatch: () => ({
      read: chosen && startReading(chosen),
      protect: fromSnapshot ? undefined : startLevels(protection),
    }),
  });
  return { loop, monitorName: chosen?.name };
}
