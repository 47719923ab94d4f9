// Several systems, in open sky and between buildings.
import { cityScenario, epochsCsv, processRecording, simulateRecording } from "../../lib/mod.ts";
import { quantile } from "../../lib/numeric/quantile.ts";
import { assert, assertEquals } from "../assert.ts";
import { isBeyond } from "./support.ts";

const open = simulateRecording(cityScenario({ streets: [], durationS: 30, epochS: 10, imu: { rateHz: 10 } }));
const openFiles = { ...open.files, imu: undefined, reference: open.reference };
const clean = (await processRecording(openFiles, open.config)).epochs;
const galileo = clean[0].used.filter((label) => label[0] === "E");

Deno.test("each system has its own clock, and any of its satellites can be faulted, ignored or chosen", async () => {
  assertEquals([...new Set(clean[0].used.map((label) => label[0]))].sort().join(""), "CEGJR");
  assert(clean.every((epoch) => epoch.errorHM! < 4 && epoch.faultsCovered === 2 && !isBeyond(epoch)));
  const [glonass, beidou] = ["R", "C"].map((system) => clean[0].used.find((label) => label[0] === system)!);
  const config = { ...open.config, inject: [`${beidou}:+40@10`, `${glonass}:-40@10`], ignore: [galileo[0]] };
  const last = (await processRecording(openFiles, config)).epochs.at(-1)!;
  assertEquals([last.status, last.excluded], ["adapted", [beidou, glonass]]);
  assertEquals(last.unused.find(({ label }) => label === galileo[0])?.cause, "ignored");
  const { epochs } = await processRecording(openFiles, { ...open.config, systems: "e", dynamics: "none" });
  assertEquals(epochs[0].used, galileo);
});

Deno.test("a whole system that is wrong is covered and excluded only if protection.systemFaults says so", async () => {
  // Its satellites agree with each other on a place 60 m to the north.
  const inject = clean[0].sky().filter(({ label }) => galileo.includes(label)).map((
    { label, azimuthDeg, elevationDeg },
  ) =>
    `${label}:${(-60 * Math.cos(azimuthDeg * Math.PI / 180) * Math.cos(elevationDeg * Math.PI / 180)).toFixed(2)}@10`
  );
  for (const dynamics of ["none", "kinematic"] as const) {
    const config = { ...open.config, dynamics, inject };
    const without = (await processRecording(openFiles, config)).epochs.slice(10);
    assert(without.every(({ status }) => status === "unresolved"));
    const epochs = (await processRecording(openFiles, { ...config, protection: { systemFaults: true } })).epochs.slice(
      10,
    );
    assert(epochs.every((epoch) => epoch.hplM! < 20 && !isBeyond(epoch) && epoch.errorHM! < 4));
    assert(epochs.every(({ excluded }) => excluded.join() === galileo.toSorted().join()));
  }
});

Deno.test("between buildings, with and without an IMU, reflections are down-weighted and the levels hold", async () => {
  const { files, reference, truth } = simulateRecording(
    cityScenario({ durationS: 150, epochS: 10, imu: { rateHz: 20 } }),
  );
  for (const imu of [undefined, files.imu]) {
    const { epochs, summary } = await processRecording({ ...files, imu, reference });
    assertEquals([epochs.filter(isBeyond).length, summary.exclusions.X], [0, undefined]);
    // The first street begins at 40 s, and there is no level until its reflections have been learnt.
    assert(epochs.slice(60).filter(({ hplM }) => hplM === null).length <= 3);
    assert(quantile(epochs.map(({ errorHM }) => errorHM!), 0.95) < 10);
    const named = epochs.flatMap(({ downWeighted }, k) =>
      downWeighted.map((label) => truth[k].reflected!.includes(label))
    );
    assert(named.length > 100 && named.filter(Boolean).length > 0.85 * named.length, `${named.length}`);
  }
});

Deno.test("past the epochs from which the noise is first learnt, no row depends on what comes later", async () => {
  const { files } = simulateRecording(cityScenario({ durationS: 90, epochS: 10, imu: { rateHz: 1 } }));
  const cut = files.observations.split(/^(?=>)/m).slice(0, 1 + 70).join("");
  const table = async (observations: string) =>
    epochsCsv((await processRecording({ ...files, observations, imu: undefined })).epochs.slice(0, 70));
  assertEquals(await table(cut), await table(files.observations));
});

Deno.test("a satellite below the mask is listed as unused", async () => {
  const read = (name: string) => Deno.readFile(new URL(`../fixtures/cases_rinex/${name}`, import.meta.url));
  const { epochs } = await processRecording({
    observations: await read("base.obs"),
    navigation: await read("base.nav"),
  });
  const [heading, ...rows] = epochsCsv(epochs).trim().split("\n");
  assert(
    heading.split(",").includes("unused") && rows.length === 12 && rows.every((row) => row.includes(",G08:mask,")),
  );
});

Deno.test("a system that has healed returns", async () => {
  const inject = galileo.slice(0, 3).map((label, i) => `${label}:${[30, -40, 70][i]}@8-15`);
  const { epochs } = await processRecording(openFiles, { ...open.config, inject, protection: { systemFaults: true } });
  assertEquals(epochs[12].reason, "excluded all of Galileo, and the rest agree");
  assert(epochs.slice(17).every(({ status }) => status === "ok"));
});
