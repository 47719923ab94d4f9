// What "navfault" exports of this folder.
export { monitor, type MonitorName, type MonitorOptions } from "./monitors/catalogue.ts";
export type { Monitor, MonitorEpoch, MonitorReading } from "./monitors/monitor.ts";
export { type ProtectionLevels, type ProtectionOptions, startProtection } from "./protection.ts";
