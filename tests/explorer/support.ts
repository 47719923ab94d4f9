import { type Readout, readOut } from "../../lib/explorer/readout.ts";
import { backgroundOf, type View } from "../../lib/explorer/view.ts";
import { paperScenario, type Scenario, type ScenarioOverrides, simulateEpoch } from "../../lib/mod.ts";

/** A short flight under a sky of its own, so that these tests do not depend on the paper's fitted values. */
export function shortScenario(overrides: ScenarioOverrides = {}): Scenario {
  const satellites = [[0, 80], [40, 30], [130, 45], [220, 25], [310, 50]]
    .map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg, sigmaM: 3 }));
  return paperScenario(overrides, { seed: 1, epochS: 20, gnss: { skyAtS: 20, satellites } });
}

export function readoutOf(base: Scenario, view: View): Readout {
  return readOut(base, view, simulateEpoch(backgroundOf(base, view)));
}

function diagonal(variances: number[]): number[][] {
  return variances.map((variance, i) => variances.map((_, j) => i === j ? variance : 0));
}

/** One quantity, measured several times with the same σ. */
export function repeated(l: number[], sigma: number) {
  return { A: l.map(() => [1]), D: diagonal(l.map(() => sigma ** 2)), l };
}

const AWKWARD = [
  '<img src="x">',
  "__proto__",
  "a, b: c and d",
  "7",
  "Ω北",
  "height of the antenna above the old pillar",
];

/** A fix from `count` satellites, the first of which have labels that could break a page. */
export function awkwardModel(count: number) {
  const indices = Array.from({ length: count }, (_, i) => i);
  const A = indices.map((i) => {
    const [azimuth, elevation] = [2.4 * i, 0.2 + 1.3 * i / count];
    return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation), 1];
  });
  const labels = indices.map((i) => AWKWARD[i] ?? `G${String(i).padStart(2, "0")}`);
  return { labels, A, D: diagonal(indices.map((i) => 9 - 8 * i / count)), l: indices.map((i) => Math.sin(7 * i)) };
}
