// The filters and the monitors. Plain snapshot RAIM needs neither, and starts quicker for not loading this file.
import { InputError } from "../check/errors.ts";
import { adjustLinear } from "../dia/linear_form.ts";
import type { InertialSensor } from "../filter/inertial_navigator.ts";
import type { Sighting } from "../gnss/corrections.ts";
import type { NoiseModel } from "../gnss/range_noise.ts";
import { snapshotModel } from "../gnss/snapshot.ts";
import { BuiltInMonitor, monitor } from "../integrity/monitors/catalogue.ts";
import type { Monitor, MonitorReading } from "../integrity/monitors/monitor.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Settings } from "./config.ts";
import { FilterLoop, type LoopOptions } from "./filter_loop.ts";
import { MonitoredFilter } from "./monitored_filter.ts";

export interface FilterSetup {
  readonly loop?: FilterLoop;
  readonly readSnapshot?: (used: readonly Sighting[]) => MonitorReading | null;
  readonly monitorName?: string;
}

/** In m/s/√s. A car's manoeuvres will do where Doppler measures any sharper ones. Without it the filter would lag. */
const MANOEUVRES = { measured: 1.5, unmeasured: 3 };
const CURE = "choose static or kinematic dynamics";

function snapshotReader(chosen: Monitor): FilterSetup["readSnapshot"] {
  if (!(chosen instanceof BuiltInMonitor)) throw new InputError(`the monitor "${chosen.name}" needs a filter; ${CURE}`);
  const read = chosen.startSnapshots();
  return (used) => read(adjustLinear(snapshotModel(used)));
}

export function assemble(
  settings: Settings,
  { rules, noise }: { rules: TestRules; noise: NoiseModel },
  hasDoppler: boolean,
  inertial?: InertialSensor,
): FilterSetup {
  const { protection: { basis }, risk: { alpha } } = settings;
  const dynamics = inertial ? "kinematic" : settings.dynamics ?? "kinematic";
  const chosen = typeof settings.monitor === "string" ? monitor(settings.monitor, { alpha }) : settings.monitor;
  if (dynamics === "none") {
    if (basis === "sub-filters") throw new InputError(`protection levels from sub-filters need a filter; ${CURE}`);
    return { readSnapshot: chosen && snapshotReader(chosen), monitorName: chosen?.name };
  }
  const { horizontalMpsPerRootS = hasDoppler ? MANOEUVRES.measured : MANOEUVRES.unmeasured, verticalMpsPerRootS } =
    settings.motion;
  const motion = { horizontalMpsPerRootS, verticalMpsPerRootS };
  const startMonitor: LoopOptions["startMonitor"] = chosen && ((estimator) => new MonitoredFilter(chosen, estimator));
  const loop = new FilterLoop({ dynamics, inertial, motion, noise, rules, basis, startMonitor });
  return { loop, monitorName: chosen?.name };
}
