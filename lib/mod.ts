export { InputError } from "./check/errors.ts";

export { adapt, type Adaptation } from "./dia/adaptation.ts";
export { adjust } from "./dia/adjust.ts";
export type { Adjustment } from "./dia/adjustment.ts";
export { type Analysis, analyze } from "./dia/analysis.ts";
export {
  type ChiSquareTest,
  globalTest,
  type SetTest,
  setTest,
  setTests,
  type TestOptions,
  type WTest,
  wTest,
  wTests,
} from "./dia/detection.ts";
export { type Identification, identify, type IdentifyOptions, type Status } from "./dia/identification.ts";
export { type Faults, type KalmanEpoch, type Label, type LinearModel, type Model, withFaults } from "./dia/model.ts";
export { detectionPower, minimalDetectableBias, multipleFaultMdb, noncentrality } from "./dia/reliability.ts";
export { type Risk, type Threshold, threshold } from "./dia/risk.ts";
export {
  type CanonicalCorrelations,
  canonicalCorrelations,
  correlation,
  correlationMatrix,
  multipleCorrelation,
  type TestVector,
  testVector,
} from "./dia/separability.ts";

export { confusionMatrix, type ConfusionOptions, type ConfusionRow, type Outcome } from "./dia/confusion.ts";
export { type ExternalReliability, externalReliability, type ReliabilityOptions } from "./dia/external_reliability.ts";
export { type IdentificationMap, identificationMap, type MapOptions } from "./dia/identification_map.ts";
export { type MdbEllipse, mdbEllipse } from "./dia/mdb_ellipse.ts";
export {
  type IdentifiableBias,
  type IdentifiableBiasOptions,
  minimalIdentifiableBias,
  minimalSeparableBias,
  type SeparableBias,
} from "./dia/minimal_biases.ts";
export {
  type IdentificationProbabilities,
  identificationProbabilities,
  type ProbabilityOptions,
} from "./dia/probabilities.ts";

export { monitor, type MonitorName, type MonitorOptions } from "./integrity/monitors/catalogue.ts";
export type { Monitor, MonitorEpoch, MonitorReading } from "./integrity/monitors/monitor.ts";
export { type ProtectionLevels, type ProtectionOptions, startProtection } from "./integrity/protection.ts";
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
