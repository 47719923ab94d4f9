/**
 * Charts, tables and computed sentences that show themselves in a notebook.
 *
 * @module
 */
export * as Plot from "@observablehq/plot";
export { angleDials, type TestPair } from "./angle_dials.ts";
export { type Bar, type BarOptions, bars } from "./bars.ts";
export { chart } from "./chart.ts";
export type { Chart, ChartOptions, Panel, PanelOptions } from "./compose.ts";
export { confusionGrid } from "./confusion_grid.ts";
export { type Curve, type CurveOptions, curves } from "./curves.ts";
export { detectionCurves } from "./detection_curves.ts";
export { show } from "./display.ts";
export { identificationPlane, type PlaneOptions } from "./identification_plane.ts";
export type { LegendEntry } from "./legend.ts";
export { thresholdMark } from "./marks.ts";
export { correlationGrid } from "./matrix.ts";
export { outcomeBands } from "./outcome_bands.ts";
export { type Prose, prose, type ProseValue } from "./prose.ts";
export { recordingChart, recordingReport, recordingTable } from "./recording/views.ts";
export { skyMap } from "./sky_map.ts";
export { type SkyDirection, skyplot, type SkySatellite } from "./skyplot.ts";
export { stanfordDiagram, type StanfordPoint } from "./stanford_diagram.ts";
export { type Column, type Table, table, type TableOptions } from "./table.ts";
export { formatNumber, formatPercent } from "./text.ts";
export { COLORS, PALETTE } from "./theme.ts";
export { type Arrow, vectorDiagram, type VectorDiagramOptions } from "./vector_diagram.ts";
