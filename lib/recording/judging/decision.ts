// What was decided at one epoch of a recording, in one form for the snapshot and for every filter.
import type { Status } from "../../dia/identification.ts";
import type { Label } from "../../dia/model.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import type { Sighting } from "../../gnss/corrections.ts";
import type { ProtectionLevels } from "../../integrity/protection.ts";
import type { MonitorReading } from "../../integrity/monitors/monitor.ts";
import type { Estimate } from "../../filter/navigator.ts";

/** The tests of the satellites that are used, in their order. */
export interface SatelliteTests {
  /** Null where a satellite is untestable. */
  readonly w: readonly (number | null)[];
  /** The largest bias that could have gone unseen, however it came. Infinite if any could. */
  readonly mdbM: readonly number[];
  /** The same for a bias that appears at this epoch. */
  readonly stepMdbM: readonly number[];
  correlation(i: number, j: number): number;
}

/** Why the filter's own states were blamed. */
export type StateFault = "position" | "velocity" | "contradicted" | "lost";

/** What happened on the way to a decision. */
export type LoopEvent =
  | { readonly kind: "clock step"; readonly stepM?: number }
  | { readonly kind: "state fault"; readonly fault: StateFault }
  | { readonly kind: "crept" | "held"; readonly label: Label }
  | { readonly kind: "started" | "aligned" | "no IMU" };

export interface Decision {
  readonly filter: "snapshot" | "static" | "kinematic" | "inertial";
  readonly status: Status;
  readonly estimate: Estimate;
  /** Of the position: east, north, up. */
  readonly sigmaM: Vector3;
  /** Everything above the mask. */
  readonly sightings: readonly Sighting[];
  readonly used: readonly Sighting[];
  /** The excluded satellites, each with how much too long its pseudorange is. */
  readonly biasesM: ReadonlyMap<Label, number>;
  readonly rivals: readonly (readonly Label[])[];
  /** Satellites whose Doppler failed its test. */
  readonly rejectedRates: readonly Label[];
  /** The global test of all pseudoranges, before any exclusion. */
  readonly statistic: number;
  readonly dof: number;
  readonly tests: SatelliteTests;
  readonly events: readonly LoopEvent[];
  readonly levels: ProtectionLevels | null;
  readonly reading?: MonitorReading | null;
}
