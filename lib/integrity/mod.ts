// What "navfault" exports of this folder.
export { type Araim, araim, type AraimMode, type AraimOptions } from "./araim.ts";
export {
  errorDistribution,
  type ErrorDistributionOptions,
  type ErrorDraw,
  type ErrorProbability,
  errorProbability,
  type ErrorProbabilityOptions,
} from "./dia_estimator.ts";
export type { CoveredLevels, ProtectionLevels } from "./hypotheses.ts";
export { monitor, type MonitorName, type MonitorOptions } from "./monitors/catalogue.ts";
export type { Monitor, MonitorEpoch, MonitorReading } from "./monitors/monitor.ts";
export {
  type ProtectionLevelOptions,
  protectionLevels,
  type ProtectionOptions,
  startProtection,
} from "./protection.ts";
