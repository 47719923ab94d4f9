// Faults on a simulated station: they are found, they end, and the filters never lock themselves out.
import { SPEED_OF_LIGHT_MPS } from "../../lib/earth/wgs84.ts";
import { add, scale, type Vector3 } from "../../lib/numeric/vector3.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { recordStation, STATION_M } from "./station.ts";
import { edited, errorM, exclusionsOf, solve, steadySatellites } from "./support.ts";

const EPOCHS = 60;
const station = recordStation(EPOCHS, 30), clean = await solve(station, { dynamics: "static" });
const satellites = steadySatellites(clean), [high, second, third] = satellites;
const FILTERS = ["static", "kinematic"] as const, ALL = ["none", ...FILTERS] as const;

/** What `excluded` should hold when `labels` are faulty from one epoch to another. */
function during(from: number, to: number, ...labels: string[]): string[] {
  return Array.from({ length: EPOCHS }, (_, i) => i >= from && i <= to ? labels.toSorted().join(" ") : "");
}

Deno.test("clean data are ok throughout, and every row says what could have gone unseen", async () => {
  for (const dynamics of ALL) {
    for (const epoch of await solve(station, { dynamics })) {
      assertEquals(epoch.status, "ok");
      assert(errorM(epoch) < 6 && epoch.stepMdbM! <= epoch.mdbM!);
      assert(epoch.reason.includes(`a bias of up to ${epoch.mdbM!.toFixed(1)} m`), epoch.reason);
    }
  }
});

Deno.test("a step on any satellite, of either sign, is excluded for exactly as long as it lasts", async () => {
  assert(satellites.length >= 6);
  for (const [i, label] of satellites.entries()) {
    const biasM = i % 2 ? 15 : -15;
    const epochs = await solve(station, { dynamics: "static", inject: [`${label}:${biasM}@300-900`] });
    assertEquals(exclusionsOf(epochs), during(10, 30, label));
    assert(Math.abs(epochs[10].sky().find((one) => one.label === label)!.biasM! - biasM) < 3);
  }
});

Deno.test("two faults at once, from the first epoch or later, and of any size, are both excluded", async () => {
  for (const dynamics of ALL) {
    for (const [from, sizeM] of [[0, 150], [10, 150], [0, 3e5], [10, 4e6]]) {
      const inject = [`${high}:+${sizeM}@${30 * from}-900`, `${third}:-${sizeM / 2}@${30 * from}-900`];
      const epochs = await solve(station, { dynamics, inject });
      assertEquals(exclusionsOf(epochs), during(from, 30, high, third), `${dynamics} ${inject}`);
      assert(epochs.every((epoch) => errorM(epoch) < 12), `${dynamics} ${inject}`);
    }
  }
});

Deno.test("a slow ramp is caught by the time it reaches the stated bias, and taken back out", async () => {
  for (const dynamics of FILTERS) {
    for (const label of satellites.slice(0, 4)) {
      const epochs = await solve(station, { dynamics, inject: [`${label}:+0.02/s`] });
      const caught = epochs.findIndex(({ excluded }) => excluded.length > 0);
      const { mdbM } = epochs[caught - 1].sky().find((one) => one.label === label)!;
      assert(0.02 * 30 * caught < 1.3 * mdbM!, `${dynamics} ${label} at epoch ${caught}`);
      assertEquals(exclusionsOf(epochs), during(caught, EPOCHS, label));
      assert(errorM(epochs.at(-1)!) < 6);
    }
  }
});

Deno.test("more faults than allowed are unresolved, spoil nothing, and are resolved if more are allowed", async () => {
  const inject = [`${high}:+90@300-600`, `${second}:-140@300-600`, `${third}:+200@300-600`];
  const epochs = await solve(station, { dynamics: "static", inject });
  assertEquals(epochs.map(({ status }) => status), during(10, 20, "unresolved").map((status) => status || "ok"));
  assert(epochs.every((epoch) => errorM(epoch) < 4));
  const allowed = await solve(station, { dynamics: "static", inject, maxFaults: 3 });
  assertEquals(exclusionsOf(allowed), during(10, 20, high, second, third));
});

Deno.test("an antenna that is moved is a state fault, and the static filter follows it", async () => {
  for (const distanceM of [12, 100, 50_000]) {
    const movedM: Vector3 = add(STATION_M, scale([-0.2, 0.98, 0], distanceM));
    const moved = recordStation(EPOCHS, 30, { receiverAt: (s) => s >= 600 ? { positionM: movedM } : {} });
    const epochs = await solve(moved, { dynamics: "static" });
    assertEquals(exclusionsOf(epochs), during(20, 20, "X Y Z"), `${distanceM} m`);
    assertMatch(epochs[20].reason, /^state fault/);
    assert(epochs.slice(20).every((epoch) => errorM(epoch, movedM) < 5));
  }
});

Deno.test("a healed satellite returns even if the odds are set to even", async () => {
  const noise = { sigmaM: 1.5, slowSigmaM: 0 }, white = recordStation(EPOCHS, 1, { fastSigmaM: 0.5, slowSigmaM: 0 });
  const epochs = await solve(white, { dynamics: "static", odds: 1, noise, inject: [`${high}:+50@10-30`] });
  assertEquals(exclusionsOf(epochs), during(10, 30, high));
});

Deno.test("with five satellites a fault from the start is ambiguous, and a wrong guess does not outlive it", async () => {
  const five = edited(station, (all) => all.filter(({ satellite }) => satellites.slice(0, 5).includes(satellite)));
  for (const label of satellites.slice(0, 5)) {
    const epochs = await solve(five, { dynamics: "static", inject: [`${label}:+400@0-120`] });
    assertEquals(epochs[0].status, "ambiguous");
    assert([epochs[0].excluded, ...epochs[0].rivals].flat().includes(label));
    assert(epochs.slice(12).every((epoch) => epoch.status === "ok" && errorM(epoch) < 15), label);
  }
});

Deno.test("an exclusion that persists is evidence against rivals that the snapshot cannot rule out", async () => {
  const fewer = edited(
    station,
    (all, i) => all.filter((one) => i < 15 || satellites.slice(0, 5).includes(one.satellite)),
  );
  const inject = [`${second}:+200@300`];
  assertEquals((await solve(fewer, { dynamics: "none", inject }))[30].status, "ambiguous");
  const epochs = await solve(fewer, { dynamics: "kinematic", inject });
  assertEquals([epochs[30].status, exclusionsOf(epochs)], ["adapted", during(10, EPOCHS, second)]);
});

Deno.test("clock jumps, steps and steering exclude nothing and hide nothing", async () => {
  const clocks = [
    (s: number) => 400 * s - SPEED_OF_LIGHT_MPS / 1000 * Math.floor(s / 20),
    (s: number) => (9 * s) % 53,
    (s: number) => s < 30 ? 0 : 700,
  ];
  for (const dynamics of FILTERS) {
    for (const [i, clockM] of clocks.entries()) {
      const driftMps = [400, 9, 0][i];
      const record = recordStation(EPOCHS, 1, { receiverAt: (s) => ({ clockM: clockM(s), driftMps }) });
      const epochs = await solve(record, { dynamics, inject: [`${high}:+25@35`] });
      assertEquals(exclusionsOf(epochs), during(35, EPOCHS, high), `${dynamics}, clock ${i}`);
      assert(epochs.every((epoch) => errorM(epoch) < 6));
      if (i === 0) assertMatch(epochs[20].reason, /clock jumped by -1.000 ms/);
    }
  }
});

Deno.test("a faulty Doppler is set aside by itself, and reversed ones do not spoil the position", async () => {
  const quick = recordStation(EPOCHS, 1), epochs = await solve(quick, { inject: [`${high}rate:+3@20-29`] });
  assertEquals(epochs.map(({ excludedDoppler }) => excludedDoppler.join()), during(20, 29, high));
  assert(epochs.every(({ status, used }) => status === "ok" && used.includes(high)));
  const reversed = await solve(edited(quick, (all) => all.map((one) => ({ ...one, dopplerHz: -one.dopplerHz! }))));
  assert(reversed.every((epoch) => epoch.status === "ok" && errorM(epoch) < 6));
});

Deno.test("gross faults beyond maxFaults, and a static filter that moves, do not pass for reflections", async () => {
  const inject = [`${high}:+1e6@10-50`, `${second}:-3e5@10-50`, `${third}:+7e5@10-50`];
  const gross = await solve(recordStation(EPOCHS, 1), { inject });
  assert(gross.slice(10, 51).every(({ status }) => status === "unresolved"));
  assert(gross.slice(52).every((epoch) => epoch.status === "ok" && errorM(epoch) < 6));
  const moving = recordStation(EPOCHS, 1, { receiverAt: (s) => ({ positionM: add(STATION_M, [0, 10 * s, 0]) }) });
  const epochs = await solve(moving, { dynamics: "static" });
  assert(epochs.every((epoch, s) => epoch.reflectionM === 0 && errorM(epoch, add(STATION_M, [0, 10 * s, 0])) < 25));
});

Deno.test("a faulty satellite that drops out for a moment is not cleared by that", async () => {
  const seven = satellites.slice(0, 7);
  const blinking = edited(
    recordStation(30, 1),
    (all, i) => all.filter(({ satellite }) => seven.includes(satellite) && (i !== 10 || satellite !== high)),
  );
  for (const other of seven.slice(1)) {
    for (const { status, excluded } of await solve(blinking, { inject: [`${high}:-200`, `${other}:-200`] })) {
      assert(
        status !== "adapted" || excluded.every((label) => label === high || label === other),
        `${other} ${excluded}`,
      );
    }
  }
});
