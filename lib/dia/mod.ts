// What "navfault" exports of this folder.
export { adapt, type Adaptation } from "./adaptation.ts";
export { adjust } from "./adjust.ts";
export type { Adjustment } from "./adjustment.ts";
export type { Analysis } from "./analysis.ts";
export { analyze, type AnalyzeOptions } from "./analyze.ts";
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
} from "./detection.ts";
export { type Identification, identify, type IdentifyOptions, type Status } from "./identification.ts";
export { type Faults, type KalmanEpoch, type Label, type LinearModel, type Model, withFaults } from "./model.ts";
export { detectionPower, minimalDetectableBias, multipleFaultMdb, noncentrality } from "./reliability.ts";
export { type Risk, type Threshold, threshold } from "./risk.ts";
export {
  type CanonicalCorrelations,
  canonicalCorrelations,
  correlation,
  correlationMatrix,
  multipleCorrelation,
  type TestVector,
  testVector,
} from "./separability.ts";
export { confusionMatrix, type ConfusionOptions, type ConfusionRow, type Outcome } from "./confusion.ts";
export { type ExternalReliability, externalReliability, type ReliabilityOptions } from "./external_reliability.ts";
export { type IdentificationMap, identificationMap, type MapOptions } from "./identification_map.ts";
export { type MdbEllipse, mdbEllipse } from "./mdb_ellipse.ts";
export {
  type IdentifiableBias,
  type IdentifiableBiasOptions,
  minimalIdentifiableBias,
  minimalSeparableBias,
  type SeparableBias,
} from "./minimal_biases.ts";
export {
  type IdentificationProbabilities,
  identificationProbabilities,
  type ProbabilityOptions,
} from "./probabilities.ts";
