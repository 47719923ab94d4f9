export { InputError } from "./check/errors.ts";

export * from "./dia/mod.ts";

export * from "./integrity/mod.ts";
export {
  checkProtection,
  type ProtectionCheck,
  type ProtectionCheckOptions,
} from "./sim/monitoring/check_protection.ts";
export { compareMonitors, type ComparisonOptions, type MonitorComparison } from "./sim/monitoring/compare.ts";
export { type MonitoredEpoch, type MonitoredRunOptions, runMonitors } from "./sim/monitoring/monitored_run.ts";

export { chiSquareTail } from "./numeric/distributions.ts";

export type { ImuGrade } from "./ins/sensor_noise.ts";
export { STATE_LABELS } from "./ins/states.ts";
export { cityScenario } from "./sim/city.ts";
export type { ScenarioFault } from "./sim/faults.ts";
export { paperScenario, type ScenarioOverrides } from "./sim/scenario.ts";
export type { Scenario } from "./sim/scenario_schema.ts";
export { simulate, type SimulatedEpoch, simulateEpoch, type Simulation } from "./sim/simulate.ts";

export type { RecordingConfig } from "./recording/config.ts";
export type { EpochStatus, ProcessedEpoch } from "./recording/epoch.ts";
export { epochsCsv } from "./recording/epochs_csv.ts";
export { type ProcessedRecording, processRecording } from "./recording/process.ts";
export { type SimulatedRecording, simulateRecording } from "./recording/simulated.ts";
export type { RecordingFiles } from "./recording/sources.ts";
export { streamRecording } from "./recording/stream.ts";
export type { RecordingSummary } from "./recording/summary.ts";

export { sweep } from "./sweep/progress.ts";
export { summarizeSweep, type SweepSummary } from "./sweep/summary.ts";
export type { SweepOptions, SweepRow } from "./sweep/sweep.ts";
export type { Sweep, SweepValue } from "./sweep/sweep_schema.ts";
export { toCsv } from "./io/csv_writer.ts";
export * from "./series/mod.ts";
