import {
  cityScenario,
  compareMonitors,
  globalTest,
  InputError,
  type Monitor,
  monitor,
  runMonitors,
  type ScenarioFault,
  simulate,
  threshold,
} from "navfault";
import { chiSquareTail } from "../../../lib/numeric/distributions.ts";
import { recordReplay } from "../../../lib/sim/monitoring/replay.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../assert.ts";
import { shortFlight } from "./short_flight.ts";

const FROM_S = 20;
const RAMP: ScenarioFault = { label: "SV2", kind: "ramp", rateMps: 0.45, fromS: FROM_S };
const PUSH: ScenarioFault = { label: "Xv", kind: "step", sizeMps: 0.12, fromS: FROM_S };

const standardError = (p: number, runs: number): number => Math.sqrt(p * (1 - p) / runs);

Deno.test("a fault's replayed effect is its effect on the full filter", () => {
  const gnss = { rangeRates: true };
  const faults: ScenarioFault[] = [RAMP, PUSH, { label: "SV3rate", kind: "epoch", sizeMps: 2, fromS: 30 }];
  const replay = recordReplay(shortFlight({ gnss }), faults), clean = simulate(shortFlight({ gnss })).epochs;
  faults.forEach((fault, c) => {
    const faulty = simulate(shortFlight({ gnss, faults: [fault] })).epochs, cases = faults.length + 1;
    replay.forEach(({ errorShiftsM }, k) => {
      for (let axis = 0; axis < 3; axis++) {
        // The full filter is not quite linear: a fault also turns the attitude about which it is linearised.
        const shift = faulty[k].errors[axis] - clean[k].errors[axis];
        assertAlmostEquals(
          errorShiftsM.data[axis * cases + c + 1],
          shift,
          0.005 * (1 + Math.abs(shift)),
          `${fault.label} at epoch ${k}`,
        );
      }
    });
    assert(replay.some(({ errorShiftsM }) => Math.abs(errorShiftsM.data[c + 1]) > 0.1), "the fault has no effect");
  });
});

Deno.test("calibration and detection of a monitor without memory match the closed form", () => {
  const runs = 8000, falseAlarm = 0.1, scenario = shortFlight();
  const { calibrations: [calibration], detections: [detection] } = compareMonitors(scenario, {
    monitors: ["innovation"],
    faults: [RAMP],
    falseAlarm,
    runs,
    calibrationRuns: runs,
  });
  const critical = calibration.thresholdScale * threshold(6).critical;
  const watched = recordReplay(scenario, [RAMP]).filter(({ epoch }) => epoch.timeS >= FROM_S);
  const realised = 1 - (1 - chiSquareTail(critical, 6)) ** watched.length;
  assertAlmostEquals(realised, falseAlarm, 3.3 * standardError(falseAlarm, runs));
  assertAlmostEquals(calibration.falseAlarm, realised, 3.3 * standardError(falseAlarm, runs));

  const clean = simulate(scenario), faulty = simulate(shortFlight({ faults: [RAMP] }));
  let quiet = 1, medianS = NaN;
  for (const { epoch: { timeS } } of watched) {
    const [without, own] = [clean, faulty].map((run) => run.at(timeS).fit.space.misclosure);
    quiet *= 1 - chiSquareTail(critical, 6, own.reduce((sum, value, i) => sum + (value - without[i]) ** 2, 0));
    if (quiet <= 0.5) medianS ||= timeS - FROM_S;
  }
  assertAlmostEquals(detection.detected, 1 - quiet, 3.3 * standardError(quiet, runs));
  assertAlmostEquals(detection.timeToAlarmS!, medianS, 2);
});

Deno.test("false alarms, detections, times and errors agree with brute force through the full filter", () => {
  const monitors = [monitor("raim"), monitor("w-test"), monitor("aime", { windowsS: [10, 40] }), monitor("separation")];
  const seeds = 100, faults = [RAMP, PUSH];
  const { calibrations, detections } = compareMonitors(shortFlight(), {
    monitors,
    faults,
    falseAlarm: 0.2,
    runs: 3000,
  });
  const agrees = (hits: boolean[], p: number, what: string): void => {
    const spread = 3.3 * standardError(p, hits.length) + 1 / hits.length;
    assertAlmostEquals(hits.filter(Boolean).length / hits.length, p, spread, what);
  };
  for (const fault of [undefined, ...faults]) {
    const flights = Array.from(
      { length: seeds },
      (_, seed) =>
        runMonitors(shortFlight({ seed, faults: fault ? [fault] : [] }), { monitors, maxFaults: 1 }).filter((
          { timeS },
        ) => timeS >= FROM_S),
    );
    for (const { monitor: name, thresholdScale, falseAlarm } of calibrations) {
      const alarms = flights.map((flight) =>
        flight.find(({ readings }) => readings[name]!.statistic > thresholdScale * readings[name]!.threshold)
      );
      const row = detections.find(({ monitor, label }) => monitor === name && label === fault?.label);
      agrees(alarms.map(Boolean), row?.detected ?? falseAlarm, `${name} on ${fault?.label}`);
      if (!row) continue;
      const errorsM = alarms.flatMap((at) => at ? [Math.hypot(at.error.horizontalM, at.error.verticalM)] : []);
      agrees(errorsM.map((errorM) => errorM <= row.errorAtAlarmM!), 0.5, `error at the alarm of ${name}`);
      if (row.timeToAlarmS === null) continue;
      const byS = (offsetS: number): number =>
        alarms.filter((at) => at && at.timeS - FROM_S <= row.timeToAlarmS! + offsetS).length / seeds;
      const spread = 3.3 * standardError(0.5, seeds);
      assert(byS(-1) < 0.5 + spread && byS(0) > 0.5 - spread, `time to the alarm of ${name}`);
    }
  }
});

Deno.test("a user's monitor gets the very runs that the built-in ones get", () => {
  const own: Monitor = {
    name: "own",
    start: () => ({ fit }) => {
      const { statistic, critical } = globalTest(fit);
      return { statistic: statistic!, threshold: critical! };
    },
  };
  const wrapped: Monitor = { name: "wrapped", start: () => monitor("separation").start() };
  const options = { faults: [RAMP], falseAlarm: 0.25, runs: 12, calibrationRuns: 20 };
  const { detections } = compareMonitors(shortFlight(), { ...options, monitors: [own, "dia", wrapped, "separation"] });
  const [a, b, c, d] = detections.map((row) => ({ ...row, monitor: "" }));
  assertEquals(a, b);
  assertEquals(c, d);
});

Deno.test("a comparison that cannot be fair is refused by cause", () => {
  const refused = (options: object, words: string): void =>
    assertThrows(() => compareMonitors(shortFlight(), { faults: [RAMP], runs: 5, ...options }), InputError, words);
  refused({ faults: [RAMP, { ...PUSH, fromS: 30 }] }, "same fromS");
  refused({ faults: [{ ...RAMP, label: "SV9" }] }, "SV9");
  refused({ faults: [] }, "at least one fault");
  refused({ calibrationRuns: 20 }, "at least 100");
  refused({ monitors: ["aime", monitor("aime", { alpha: 0.01 })] }, "different names");
  refused({ monitors: ["rain"] }, 'did you mean "raim"');
  refused({ monitors: [() => 1] }, "{ name, start }");
  refused(
    { monitors: [{ name: "broken", start: () => () => ({ statistic: NaN, threshold: 1 }) }] },
    '"broken" must return',
  );
});

Deno.test("a monitor with nothing to test never raises an alarm", () => {
  const scenario = shortFlight({ gnss: { satellites: { SV5: null, SV6: null } } });
  const { calibrations, detections } = compareMonitors(scenario, { monitors: ["raim"], faults: [RAMP], runs: 10 });
  assertEquals([calibrations[0].thresholdScale, calibrations[0].falseAlarm], [1, 0]);
  assertEquals([detections[0].detected, detections[0].timeToAlarmS, detections[0].errorAtAlarmM], [0, null, null]);
});

Deno.test("streets are refused, since the drawn noise would leave out their reflections", () => {
  assertThrows(() => compareMonitors(cityScenario(), { faults: [{ ...RAMP, label: "X" }] }), InputError, "reflections");
});
