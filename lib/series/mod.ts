// What "navfault" exports of this folder.
export { analyzeSeries, type SeriesAnalysis, type SeriesOptions } from "./analysis.ts";
export type { SeriesEpoch } from "./epoch.ts";
