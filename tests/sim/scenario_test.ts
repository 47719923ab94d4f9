import { InputError, paperScenario } from "../../lib/mod.ts";
import { imuErrors } from "../../lib/ins/sensor_noise.ts";
import { parseScenario } from "../../lib/sim/scenario.ts";
import { assertEquals, assertThrows } from "../assert.ts";

Deno.test("any part is overridden in one line, and the rest stays", () => {
  const paper = paperScenario();
  assertEquals(paperScenario({ risk: { alpha: 0.01 } }), { ...paper, risk: { ...paper.risk, alpha: 0.01 } });
  assertEquals(paperScenario({ seed: 2 }, { seed: 3, durationS: 200 }), { ...paper, seed: 2, durationS: 200 });
  assertEquals(parseScenario(JSON.parse(JSON.stringify(paper))), paper);
});

Deno.test("a list replaces the satellites; labels alter, add and remove them", () => {
  const [first, second] = paperScenario().gnss.satellites;
  const low = { azimuthDeg: 1, elevationDeg: 2, sigmaM: 3 };
  assertEquals(paperScenario({ gnss: { satellites: [low] } }).gnss.satellites, [{ label: "SV1", ...low }]);
  const changed = paperScenario({
    gnss: { satellites: { SV2: { sigmaM: 9 }, SV3: null, SV4: null, SV5: null, G07: low } },
  });
  assertEquals(changed.gnss.satellites, [first, { ...second, sigmaM: 9 }, { label: "G07", ...low }]);
});

Deno.test("naming a grade sets aside earlier figures, but not those beside it", () => {
  const base = { imu: { gyroBiasDegPerHour: 5, accelBiasMicroG: 6 } };
  const { gyroBiasDegPerHour, accelBiasMicroG } = imuErrors(
    paperScenario({ imu: { grade: "navigation", accelBiasMicroG: 7 } }, base).imu,
  );
  assertEquals([gyroBiasDegPerHour, accelBiasMicroG], [0.01, 7]);
});

Deno.test("a bad scenario is refused by name", () => {
  const fault = { label: "SV1", kind: "step", fromS: 10 };
  const identity = Array.from({ length: 5 }, (_, i) => Array.from({ length: 5 }, (_, j) => i === j ? 1 : 0));
  const cases: [unknown, string][] = [
    [[], "the scenario must be an object"],
    [{ sed: 1 }, 'unknown key "sed"; did you mean "seed"?'],
    [JSON.parse('{ "__proto__": { "seed": 1 } }'), 'unknown key "__proto__"'],
    [{ seed: 1.5 }, "seed must be a whole number"],
    [{ version: 2 }, "newer navfault"],
    [{ imu: { gyroBias: 1 } }, 'imu has an unknown key "gyroBias"'],
    [{ imu: { grade: "good" } }, "imu.grade must be"],
    [{ imu: { accelBiasMicroG: -1 } }, "imu.accelBiasMicroG must not be negative"],
    [{ imu: { rateHz: 12.5 } }, "whole multiple"],
    [{ gnss: { satellites: { SV2: { sigmaM: -3 } } } }, "gnss.satellites[1].sigmaM must be greater than 0, but is -3"],
    [{ gnss: { satellites: { SV2: { sigma: 3 } } } }, 'did you mean "sigmaM"?'],
    [{ gnss: { satellites: { SV6: { sigmaM: 3 } } } }, "gnss.satellites[5].azimuthDeg is missing"],
    [{ gnss: { satellites: { SV9: null } } }, 'no "SV9"'],
    [{ gnss: { satellites: [] } }, "at least one"],
    [{ gnss: { correlation: [[1]] } }, "must be 5 × 5"],
    [
      { gnss: { correlation: identity.map((row) => row.map((one) => one || -0.5)) } },
      "gnss.correlation is not a covariance",
    ],
    [{ durationS: 10 }, "after durationS"],
    [{ epochS: 1.5 }, "every 1 s"],
    [{ durationS: 86400, imu: { rateHz: 2000 } }, "limit"],
    [{ faults: [fault] }, 'faults[0]: a fault of kind "step" on SV1 needs "sizeM"'],
    [{ faults: [{ ...fault, label: "Xv", sizeM: 1 }] }, 'needs "sizeMps", not "sizeM"'],
    [{ faults: [{ ...fault, label: "SV1rate", sizeMps: 1 }] }, "set gnss.rangeRates"],
    [{ faults: [{ ...fault, label: "clok", sizeM: 1 }] }, 'did you mean "clock"?'],
    [{ faults: [{ ...fault, sizeM: 1, toS: 5 }] }, "before fromS"],
    [{ faults: [{ ...fault, sizeM: 1, fromS: 700 }] }, "after the end"],
  ];
  for (const [contents, message] of cases) assertThrows(() => parseScenario(contents), InputError, message);
});
