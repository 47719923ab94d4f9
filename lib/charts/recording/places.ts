// Where the antenna went, and where the satellites were.
import * as Plot from "@observablehq/plot";
import { enuAxes, toGeodetic } from "../../earth/wgs84.ts";
import { median } from "../../numeric/quantile.ts";
import { rotate, subtract, type Vector3 } from "../../numeric/vector3.ts";
import type { EpochSatellite, ProcessedEpoch } from "../../recording/epoch.ts";
import type { ChartOptions, Panel } from "../compose.ts";
import { skyplot } from "../skyplot.ts";
import { formatNumber } from "../text.ts";
import { COLORS } from "../theme.ts";
import { type Digested, lineOf, statusKeys, thinning, timeAxis, troubleDots } from "./series.ts";

const PLAN_HEIGHT = 330;
const PLAN_MARGINS = { marginTop: 26, marginRight: 16, marginBottom: 40, marginLeft: 56 };

function extent(values: readonly number[]): { middle: number; span: number } {
  const low = Math.min(0, ...values), high = Math.max(0, ...values);
  return { middle: (low + high) / 2, span: high - low };
}

export function trackChart({ summary, thinned }: Digested): ChartOptions {
  const epochs = thinned.gravest, solved = epochs.filter(({ solution }) => solution), axis = timeAxis(summary);
  const middle = (k: number): number => solved.length > 0 ? median(solved.map((e) => e.solution!.positionM[k])) : 0;
  const centre: Vector3 = [middle(0), middle(1), middle(2)], axes = enuAxes(toGeodetic(centre));
  const offsetsM = new Map(solved.map((e) => [e, rotate(axes, subtract(e.solution!.positionM, centre))]));
  const [east, north] = [0, 1].map((k) => extent(Array.from(offsetsM.values(), (offset) => offset[k])));
  const [unitM, unit] = Math.max(east.span, north.span) > 3000 ? [1000, "km"] : [1, "m"];
  const onPlan = (epoch: ProcessedEpoch): [number, number] | undefined => {
    const offset = offsetsM.get(epoch);
    return offset && [offset[0] / unitM, offset[1] / unitM];
  };
  const plan: Panel = (width) => {
    const { marginLeft, marginRight, marginTop, marginBottom } = PLAN_MARGINS;
    const across = width - marginLeft - marginRight, up = PLAN_HEIGHT - marginTop - marginBottom;
    const perPixel = 1.1 * Math.max(east.span / across, north.span / up, 1e-3);
    const domain = (at: number, pixels: number) => [-1, 1].map((side) => (at + side * perPixel * pixels / 2) / unitM);
    return {
      ...PLAN_MARGINS,
      title: "From above",
      height: PLAN_HEIGHT,
      x: { label: `east (${unit})`, domain: domain(east.middle, across), grid: true, ticks: 5 },
      y: { label: `north (${unit})`, domain: domain(north.middle, up), grid: true, ticks: 5 },
      marks: [
        Plot.line(epochs.map((epoch) => onPlan(epoch) ?? [NaN, NaN]), { stroke: COLORS.primary, strokeWidth: 1.2 }),
        troubleDots(epochs, onPlan),
      ],
    };
  };
  const height: Panel = {
    ...PLAN_MARGINS,
    title: "Height",
    height: PLAN_HEIGHT,
    x: { ...axis.scale, ticks: 5 },
    y: { label: "above the ellipsoid (m)", grid: true, nice: true },
    marks: [
      lineOf(epochs, axis, ({ solution }) => solution?.heightM, COLORS.primary),
      troubleDots(epochs, (epoch) => epoch.solution ? [axis.at(epoch), epoch.solution.heightM] : undefined),
    ],
  };
  const [latitude, longitude] = [toGeodetic(centre).latitudeRad, toGeodetic(centre).longitudeRad]
    .map((angle) => formatNumber(angle * 180 / Math.PI, 6));
  const origin = `East and north are from the median position, at latitude ${latitude}° and longitude ${longitude}°.`;
  return {
    title: "The track",
    caption: (solved.length > 0 ? origin : "No epoch has a position.") + thinning(thinned, "gravest"),
    columns: 2,
    keys: statusKeys(solved),
    panels: [plan, height],
  };
}

const TRACK_POINTS = 150;

export function skyChart({ summary, thinned }: Digested): ChartOptions {
  const every = Math.ceil(thinned.regular.length / TRACK_POINTS);
  const skies = thinned.regular.map((epoch) => epoch.sky()).filter((sky) => sky.length > 0)
    .filter((_, i, all) => i % every === 0 || i === all.length - 1);
  const labels = [...new Set(skies.flat().map(({ label }) => label))].sort();
  const satellites = labels.map((label) => {
    const seen: (EpochSatellite | undefined)[] = skies.map((sky) => sky.find((one) => one.label === label));
    const track = seen.map((one) => one ?? { azimuthDeg: NaN, elevationDeg: NaN });
    const color = summary.exclusions[label] ? COLORS.fault : COLORS.primary;
    return { ...seen.findLast((one) => one)!, track, color };
  });
  return {
    title: "The sky",
    caption: "The path of each satellite above the mask. Its dot is where it was last seen.",
    keys: [
      { label: "never excluded", color: COLORS.primary, symbol: "dot" },
      { label: "excluded at some time", color: COLORS.fault, symbol: "dot" },
    ],
    panels: [skyplot(satellites, { size: labels.length > 15 ? 560 : 400 })],
  };
}
