import { adjust, InputError } from "../../lib/mod.ts";
import { readLog } from "../../lib/io/arrays/log.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { epochsOf } from "./logs.ts";

const fixture = (name: string) => Deno.readFileSync(new URL(`../fixtures/logs/${name}`, import.meta.url));
const SERIES = JSON.parse(new TextDecoder().decode(fixture("series.json")));
const lines = (records: unknown[]) => records.map((record) => `${JSON.stringify(record)}\n`).join("");
const encode = (text: string) => new TextEncoder().encode(text);
const refused = (source: object | string, words: string, names = {}) =>
  assertRejects(() => epochsOf(source, names), InputError, words);

/** A stream that reuses one small buffer, as a file's does. */
const streamed = (bytes: Uint8Array, size: number) =>
  async function* () {
    const buffer = new Uint8Array(size);
    for (let at = 0; at < bytes.length; at += size) {
      const piece = bytes.subarray(at, at + size);
      buffer.set(piece);
      yield buffer.subarray(0, piece.length);
    }
  };

const BINARY = ["numpy.npz", "records.npy", "cells-v6.mat", "arrays-v7.mat"];
const H = [[1, 0], [0, 1], [1, 1]], EYE = [[1, 0], [0, 1]];
const ONE = {
  H,
  R: [[4, 0, 0], [0, 4, 0], [0, 0, 4]],
  Pbar: EYE,
  z: [1, 2, 3],
  xbar: [0, 0],
  labels: ["z1", "z2", "z3", "x1", "x2"],
};

Deno.test("every format gives the same series, whole or in pieces", async () => {
  for (const bytes of [...BINARY.map(fixture), fixture("series.json"), encode(lines(SERIES))]) {
    assertEquals(await epochsOf(bytes), SERIES);
    assertEquals(await epochsOf(streamed(bytes, 37)), SERIES);
  }
  assertEquals((await epochsOf(fixture("last-v4.mat")))[0].labels, ["a", "bb", "c", "x1", "x2"]);
});

Deno.test("one epoch may come in any of a filter's forms and names", async () => {
  for (
    const form of [
      { H, R: 4, Pbar: [1, 1], z: [[1], [2], [3]], xbar: [[0, 0]] },
      { H, R: [4, 4, 4], P_prior: 1, z: Float32Array.of(1, 2, 3), x_prior: [[0], [0]], P: 7, x: [9, 9] },
      { H, R: [[4]], PMinus: EYE, innovation: [1, 2, 3], z: [7, 7, 7], xbar: [5, 5] },
      { H, R: 4, Pbar: 1, y: [1, 2, 3], A: EYE, states: [[0.1, 0.2]] },
      [{ H, R: 4, Pbar: 1, dz: [1, 2, 3] }],
      { kf: { H, R: 4, Pbar: 1, nu: [1, 2, 3] } },
    ]
  ) assertEquals(await epochsOf(form), [ONE]);
  assertEquals(await epochsOf({ C: H, R: 4, kf: { P: 1 }, e: [1, 2, 3] }, { H: "C", Pbar: "kf.P", innovation: "e" }), [
    ONE,
  ]);
  assertEquals(await epochsOf({ ...ONE, time: "1970-01-02 00:00:00.5" }), [{ ...ONE, t: 86400.5 }]);
  assertEquals(await epochsOf({ A: [1, 1], D: 2, l: [3, 4] }), [{
    A: [[1], [1]],
    D: [[2, 0], [0, 2]],
    l: [3, 4],
    labels: ["l1", "l2"],
  }]);
});

Deno.test("a missing measurement takes its row of H, its part of R and its label with it", async () => {
  const text =
    '{"H": [[1, 0], [NaN, NaN], [1, 1]], "R": [[1, 0, 0.5], [0, NaN, 0], [0.5, 0, 3]], "Pbar": 1, "labels": [7, "NaN", 9],' +
    '"innovation": [[1, NaN, 3], [null, -nan, NaN]]}';
  assertEquals(await epochsOf(text), [
    {
      H: [[1, 0], [1, 1]],
      R: [[1, 0.5], [0.5, 3]],
      Pbar: EYE,
      z: [1, 3],
      xbar: [0, 0],
      labels: ["7", "9", "x1", "x2"],
    },
    {},
  ]);
});

Deno.test("a long line reads NaN as a short one does, and leaves it alone within a text", async () => {
  const line = `{"H": [1, 1], "R": 1, "Pbar": 1, "labels": ["a\\": NaN", "b"], "dz": [2, NaN]${" ".repeat(2000)}}`;
  assertEquals(await epochsOf(line), [{
    H: [[1]],
    R: [[1]],
    Pbar: [[1]],
    z: [2],
    xbar: [0],
    labels: ['a": NaN', "x1"],
  }]);
});

Deno.test("the axis of the epochs is found from the shapes", async () => {
  const measured = async (log: object) =>
    (await epochsOf({ R: 1, Pbar: 1, ...log })).map((epoch) => (epoch as typeof ONE).z);
  assertEquals(await measured({ H, innovation: [[1, 2, 3], [4, 5, 6]] }), [[1, 2, 3], [4, 5, 6]]);
  assertEquals(await measured({ H, Pbar: EYE, innovation: [[1, 4], [2, 5], [3, 6]] }), [[1, 2, 3], [4, 5, 6]]);
  assertEquals(await measured({ H: EYE, Pbar: EYE, innovation: [[1, 2], [3, 4]] }), [[1, 2], [3, 4]]);
  assertEquals(await measured({ H: 1, z: [1, 2, 3], xbar: [0, 1, 2], Pbar: [3, 2, 1] }), [[1], [2], [3]]);
  assertEquals(await measured({ H: [1, 0], z: [1, 2, 3], xbar: [0, 0] }), [[1], [2], [3]]);
  assertEquals(await measured({ H, innovation: [1, 2, 3], Pbar: EYE }), [[1, 2, 3]]);
  assertEquals(await measured({ H, innovation: [1, 2, 3], Pbar: EYE, t: [0, 1, 2] }), [[1], [2], [3]]);
  assertEquals(await measured({ H: [H, H], innovation: [1, 2, 3] }), [[1, 2, 3], [1, 2, 3]]);
  assertEquals(await measured({ H: [H, EYE], innovation: [[1, 2, 3], [4, 5]] }), [[1, 2, 3], [4, 5]]);
});

Deno.test("with as many epochs as measurements, R is read in the only way that makes sense, or refused", async () => {
  const log = { H: EYE, Pbar: EYE, innovation: [[1, 2], [3, 4]] };
  const noise = async (R: unknown) => (await epochsOf({ ...log, R })).map((epoch) => (epoch as typeof ONE).R.flat());
  assertEquals(await noise([[1, 0], [0, 2]]), [[1, 0, 0, 2], [1, 0, 0, 2]]);
  assertEquals(await noise([[1, 2], [3, 4]]), [[1, 0, 0, 2], [3, 0, 0, 4]]);
  await refused({ ...log, R: [[2, 1], [1, 2]] }, "R is 2 × 2 and there are 2 epochs");
  await refused({ ...log, R: [1, 2] }, "store R in full for every epoch");
  await refused({ ...log, R: 1, Pbar: 1 }, "H is 2 × 2 and there are 2 epochs");
});

Deno.test("JSON lines may open with what all epochs share, and may be cut off", async () => {
  const warnings: string[] = [], text = lines([{ H, R: 4, Pbar: 1 }, { innovation: [1, 2, 3] }, { innovation: [] }]);
  assertEquals(await epochsOf(`// a note\r\n\r\n${text.replaceAll("\n", "\r\n")}{"innov`, {}, warnings), [ONE, {}]);
  assertEquals(warnings, ["line 6, the last, is cut off and was left out"]);
  await refused(`${text}{"innov\n${text}`, "line 4, column 2");
  await refused(`${text}{"innovation": [], "innovation": []}\n`, "given twice");
  await refused(`${text}{"t": 3}\n`, "line 4: z is missing");
});

Deno.test("a refusal names the array, the epoch and the cure", async () => {
  const changed = (change: object) => SERIES.with(2, { ...SERIES[2], ...change });
  await refused(changed({ H: [[1, 2, 3], [4, 5, 6]] }), "epoch 3 (index 2, t = 20): H is 2 × 3");
  await refused(lines(changed({ H: [[1, 2, 3], [4, 5, 6]] })), "transpose it");
  await refused(lines(changed({ labels: ["a"] })), "epoch 3 (line 3, t = 20): labels has 1 entries");
  await refused({ H, R: 1, P: EYE, innovation: [1, 2, 3] }, "if P is the covariance before the update");
  await refused({ H, R: 1, Pbar: 1, x: [0, 0], y: [1, 2, 3] }, "--map innovation=y");
  await refused({ H, R: 1, P_pred: 1, P_prior: 1, dz: [1, 2, 3] }, "both P_pred and P_prior");
  await refused({ H, R: 1, P_min: 1, dz: [1, 2, 3] }, 'did you mean "P_min"', { Pbar: "P_mim" });
  await refused({ H: [H, H], R: 1, Pbar: 1, dz: [[1, 2, 3], [1, 2, 3], [1, 2, 3], [1, 2, 3]] }, "H is 2 × 3 × 2");
  await refused({ ...ONE, lables: [] }, 'did you mean "labels"');
  await refused({ H, R: 1, Pbarr: 1, dz: [1, 2, 3] }, 'did you mean "Pbar"');
  await refused({ A: [[1, 2], [3, 4]], D: [[1]], l: [0] }, "A must be 1 × 2");
  await refused({ A: [[1, 2]], D: EYE, l: [0, 0] }, "A must be 2 × 2");
  await refused({ ...ONE, R: EYE }, "R must be 3 × 3 because z has 3 entries");
  await refused([{ H: [1], R: 1, Pbar: 1, dz: new Array(5000).fill(0) }], "past the limit of 2000");
  await refused(fixture("pickled.npz"), "z holds Python objects");
  await refused(Uint8Array.of(0x80, 4, 0x95, 1), "Python pickle");
  await refused("MATLAB 7.3 MAT-file, Platform: GLNXA64", "save('-v7'");

  const [epoch] = await Array.fromAsync(
    readLog({ t: 5, H, R: 1, P_prior: [[1, 2], [2, 1]], dz: [1, 2, 3] }, { warn() {} }),
  );
  await assertRejects(
    async () => await epoch.within(() => adjust(epoch.model!)),
    InputError,
    "P_prior is not a covariance",
  );
});

Deno.test("sizes past the limit are refused before anything is unpacked", async () => {
  const bytes = fixture("numpy.npz"), entry = new TextDecoder("latin1").decode(bytes).lastIndexOf("H.npy") - 46;
  new DataView(bytes.buffer).setUint32(entry + 24, 3e9, true);
  await refused(bytes, "limit of 2 GiB");
  const log = readLog(streamed(bytes, 64), { sizeBytes: 3e9, warn() {} });
  await assertRejects(() => log.next(), InputError, "limit of 2 GiB");
});

Deno.test("a damaged file is read or refused, and one with checksums is never misread", async () => {
  const random = new Random(1, "damage"), below = (limit: number) => Math.floor(limit * random.uniform());
  const rounds = 100;
  for (const name of [...BINARY, "last-v4.mat", "series.json", "lines"]) {
    const sound = name === "lines" ? encode(lines(SERIES)) : fixture(name);
    let refusals = 0;
    for (let round = 0; round < rounds; round++) {
      const bytes = sound.slice(0, round % 5 === 0 ? below(sound.length) : undefined);
      for (let k = round % 5; k > 0; k--) bytes[below(bytes.length)] = [0, 255, 127, 0x5b, below(256)][below(5)];
      try {
        const epochs = await Array.fromAsync(readLog(bytes, { warn() {} }));
        for (const { model } of epochs) if (model) adjust(model);
        // A damaged name can hide an array that is optional, but no number may change.
        if (/npz|v7/.test(name)) {
          assertEquals(
            epochs.map(({ model }) => ({ ...model, labels: 0, t: 0 })),
            SERIES.map((epoch: object) => ({ ...epoch, labels: 0, t: 0 })),
          );
        }
      } catch (error) {
        assert(error instanceof InputError, `${name}, round ${round}: ${(error as Error).stack}`);
        refusals++;
      }
    }
    assert(refusals > rounds / 5, name);
  }
});
