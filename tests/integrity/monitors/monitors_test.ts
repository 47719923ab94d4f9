import { inv, multiply } from "mathjs";
import {
  adjust,
  globalTest,
  InputError,
  monitor,
  type MonitorEpoch,
  type MonitorReading,
  threshold,
  wTests,
} from "navfault";
import {
  BuiltInMonitor,
  MONITOR_NAMES,
  type MonitorName,
  type MonitorOptions,
} from "../../../lib/integrity/monitors/catalogue.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../../assert.ts";
import { SATELLITES, type SmallEpoch, smallFilter } from "./small_filter.ts";

function readings(name: MonitorName, epochs: readonly MonitorEpoch[], options?: MonitorOptions): MonitorReading[] {
  const read = monitor(name, options).start();
  return epochs.map((epoch) => read(epoch)!);
}

const changingSky = (satellite: string, timeS: number): boolean =>
  !(satellite === "G2" && timeS > 12 || satellite === "G5" && timeS < 8 || satellite === "G7" && timeS % 5 === 0);

Deno.test("snapshot RAIM is the global test of the measurements alone, and so is blind to the states", () => {
  const epochs = smallFilter({ epochs: 20, visible: changingSky });
  const shaken = smallFilter({ epochs: 20, visible: changingSky, bias: (label) => label === "X" ? 1000 : 0 });
  const ofShaken = readings("raim", shaken);
  readings("raim", epochs).forEach((reading, k) => {
    const { H, R, z } = epochs[k].model, alone = globalTest(adjust({ A: H, D: R, l: z }));
    assertAlmostEquals(reading.statistic, alone.statistic!, 1e-9);
    assertEquals(reading.threshold, alone.critical);
    assertAlmostEquals(ofShaken[k].statistic, reading.statistic, 1e-8);
  });
});

Deno.test("with four satellites RAIM has nothing to test, but the innovations do", () => {
  const epochs = smallFilter({ epochs: 2, visible: (satellite) => satellite < "G5" });
  assertEquals<unknown>(readings("raim", epochs), [null, null]);
  assertEquals(readings("innovation", epochs)[1].threshold, threshold(4).critical);
});

Deno.test("the innovation, residual and DIA statistics all equal the weighted squares of the stacked residuals", () => {
  const epochs = smallFilter({ epochs: 10, bias: (label, timeS) => label === "G3" ? timeS : 0 });
  const form = (v: number[], C: readonly (readonly number[])[]): number =>
    multiply(v, multiply(inv(C as number[][]), v)) as unknown as number;
  for (const name of ["innovation", "residual", "dia"] as const) {
    readings(name, epochs).forEach(({ statistic }, k) => {
      const { model: { H, R, Pbar, z, xbar }, estimate } = epochs[k];
      const fitted = multiply(H as number[][], estimate) as number[];
      const expected = form(z.map((value, i) => value - fitted[i]), R) +
        form(xbar.map((value, j) => value - estimate[j]), Pbar);
      assertAlmostEquals(statistic, expected, 1e-8, name);
    });
  }
});

Deno.test("DIA, the w-tests and solution separation name the faulty element", () => {
  const faulty = (label: string) =>
    smallFilter({ epochs: 30, bias: (at, timeS) => at === label && timeS === 30 ? 40 : 0 });
  for (const name of ["dia", "w-test", "separation"] as const) {
    const { statistic, threshold, suspects } = readings(name, faulty("G4")).at(-1)!;
    assert(statistic > threshold, name);
    assertEquals(suspects, ["G4"], name);
  }
  const epochs = faulty("Y");
  assertEquals(readings("dia", epochs).at(-1)!.suspects, ["Y"]);
  const largest = Math.max(...wTests(epochs[29].fit).map(({ statistic }) => statistic!));
  assertAlmostEquals(readings("w-test", epochs).at(-1)!.statistic, largest, 1e-8);
});

/** AIME as it is usually printed, with each epoch's S⁻¹ set among the satellites that the window holds. */
function printedAime(window: SmallEpoch[]): { statistic: number; dof: number } {
  const labels = SATELLITES.filter((label) => window.some(({ model }) => model.labels.includes(label)));
  const sum = labels.map(() => 0), information = labels.map(() => labels.map(() => 0));
  for (const { model } of window) {
    const H = model.H as number[][], at = model.z.map((_, i) => labels.indexOf(model.labels[i]));
    const HP = multiply(H, model.Pbar as number[][]) as number[][];
    const weight = inv(HP.map((hp, i) => H.map((h, j) => model.R[i][j] + hp.reduce((s, x, c) => s + x * h[c], 0))));
    const predicted = multiply(H, model.xbar as number[]) as number[];
    at.forEach((row, i) =>
      at.forEach((col, j) => {
        information[row][col] += weight[i][j];
        sum[row] += weight[i][j] * (model.z[j] - predicted[j]);
      })
    );
  }
  const mean = multiply(inv(information), sum) as number[];
  return { statistic: multiply(mean, multiply(information, mean)) as unknown as number, dof: labels.length };
}

Deno.test("AIME matches its printed form while satellites rise and set", () => {
  const epochs = smallFilter({ epochs: 30, visible: changingSky, bias: (label, t) => label === "G1" ? t / 5 : 0 });
  for (const windowS of [1, 6]) {
    readings("aime", epochs, { windowsS: [windowS] }).forEach((reading, k) => {
      const { statistic, dof } = printedAime(epochs.slice(Math.max(0, k + 1 - windowS), k + 1));
      assertAlmostEquals(reading.statistic, statistic, 1e-7);
      assertEquals(reading.threshold, threshold(dof).critical);
    });
  }
});

Deno.test("AIME forgets a huge fault once it has left the window", () => {
  const burst = { epochs: 12, bias: (label: string, t: number) => label === "G1" && t === 3 ? 3e5 : 0 };
  const epochs = smallFilter({ ...burst, excluded: (timeS) => timeS === 3 ? ["G1"] : [] });
  const all = readings("aime", epochs, { windowsS: [5] });
  assert(all[6].statistic > 1e9);
  assertAlmostEquals(all[11].statistic, printedAime(epochs.slice(7)).statistic, 1e-6);
});

Deno.test("no monitor raises false alarms more often than alpha, and the single tests do so at alpha", () => {
  const alpha = 0.1, runs = 250, spread = 3.3 * Math.sqrt(alpha * (1 - alpha) / runs);
  const histories = Array.from({ length: runs }, (_, seed) => smallFilter({ epochs: 9, seed, visible: changingSky }));
  for (const name of MONITOR_NAMES) {
    const options = name === "aime" ? { alpha, windowsS: [6] } : { alpha };
    const last = histories.map((epochs) => readings(name, epochs, options).at(-1)!);
    const rate = last.filter(({ statistic, threshold }) => statistic > threshold).length / runs;
    // Tests that share alpha reject together at least as often as one of them does.
    const least = name === "w-test" ? alpha / 11 : name === "separation" ? alpha / 21 : alpha - spread;
    assert(rate < alpha + spread && rate > least, `${name}: ${rate}`);
  }
});

Deno.test("bad names, options and epochs are refused by cause", () => {
  const [first, second] = smallFilter({ epochs: 2 });
  assertThrows(() => monitor("AIME" as MonitorName), InputError, 'did you mean "aime"');
  assertThrows(() => monitor("raim", { windowsS: [10] }), InputError, 'windowsS is for the monitor "aime"');
  assertThrows(() => monitor("aime", { windowsS: [] }), InputError, "at least one window");
  assertThrows(() => monitor("dia", { alpha: 1 }), InputError, "alpha");
  assertThrows(() => readings("aime", [second, first]), InputError, "call start() again");
  assertThrows(() => readings("separation", [first, { ...second, Phi: undefined }]), InputError, "Phi");
  assertThrows(() => readings("separation", [first, { ...second, Phi: [[1], [1], [1], [1]] }]), InputError, "4 × 4");
  assertThrows(() => readings("raim", [first.model as never]), InputError, "{ timeS, model, fit }");
  assertThrows(() => readings("raim", [{ ...first, excluded: ["G9"] }]), InputError, "G9");
});

Deno.test("fixes without a filter are read by the monitors that can, and the others say so", () => {
  const [{ model: { H, R, z } }] = smallFilter({ epochs: 1, bias: (label) => label === "G3" ? 30 : 0 });
  const fit = adjust({ A: H, D: R, l: z, labels: z.map((_, i) => `G${i + 1}`) });
  for (const name of ["raim", "residual", "dia", "w-test", "separation"] as const) {
    const { statistic, threshold, suspects } = new BuiltInMonitor(name, {}).startSnapshots()(fit)!;
    assert(statistic > threshold, name);
    assertEquals(suspects, name === "raim" || name === "residual" ? undefined : ["G3"]);
  }
  assertThrows(() => new BuiltInMonitor("aime", {}).startSnapshots(), InputError, "raim, residual, dia");
});
