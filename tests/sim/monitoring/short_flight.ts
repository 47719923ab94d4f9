import { paperScenario, type Scenario, type ScenarioOverrides } from "navfault";

const SKY = [[10, 80], [50, 30], [130, 45], [200, 20], [250, 55], [320, 25]];

/** A minute under six satellites, quick enough to run through the full filter hundreds of times. */
export function shortFlight(overrides: ScenarioOverrides = {}): Scenario {
  const satellites = SKY.map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg, sigmaM: 3 }));
  return paperScenario(overrides, {
    seed: 1,
    durationS: 60,
    epochS: 60,
    imu: { grade: "tactical", rateHz: 2 },
    gnss: { rateHz: 0.5, skyAtS: 0, satellites },
    clock: { biasNoiseMPerRootS: 0.5, driftNoiseMpsPerRootS: 0.05 },
    initialSigma: { positionM: 5, velocityMps: 0.1, tiltDeg: 0.03, headingDeg: 0.3, clockM: 30, driftMps: 1 },
    filter: { covarianceRateHz: 2 },
  });
}
