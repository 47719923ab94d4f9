import type { Range } from "../../lib/integrity/range_normals.ts";
import { testRules } from "../../lib/integrity/test_rules.ts";
import { DEFAULT_RISK } from "../../lib/dia/risk.ts";
import type { Random } from "../../lib/numeric/random.ts";

/** Satellites spread over the sky, dealt out among the first `systems` systems, with misclosures of zero. */
export function randomSky(random: Random, count: number, systems = 1): Range[] {
  return Array.from({ length: count }, (_, i) => {
    const azimuth = 2.4 * i + random.uniform(), elevation = 0.2 + 1.2 * (i + random.uniform()) / count;
    return {
      label: `${"GREC"[i % systems]}${String(i + 1).padStart(2, "0")}`,
      clock: i % systems,
      towards: [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)],
      misclosure: 0,
      sigma: 1 + 2 * random.uniform(),
    };
  });
}

export function withErrors(sky: readonly Range[], error: (range: Range, i: number) => number): Range[] {
  return sky.map((range, i) => ({ ...range, misclosure: error(range, i) }));
}

export function rulesWith(changes: Partial<Parameters<typeof testRules>[0]> = {}) {
  const usual = { maxFaults: 2, odds: 20, integrityRisk: 1e-5, systemFaults: false, maxWidening: 6, memoryS: 1800 };
  return testRules({ risk: DEFAULT_RISK, ...usual, ...changes });
}
