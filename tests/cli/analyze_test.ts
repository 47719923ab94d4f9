import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { assertClose, readReference, REFERENCE_MODELS, referenceUrl } from "../reference.ts";
import { assertRefused, navfault } from "./run_cli.ts";
import { filterLog } from "../series/filter_log.ts";
import { inTempFolder } from "../temp_folder.ts";

const modelPath = (name: string) => fileURLToPath(referenceUrl(`${name}.model`));
const FIVE = modelPath("five-satellites");

Deno.test("analyze --json matches every reference model", async () => {
  for (const name of REFERENCE_MODELS) {
    const { code, stdout } = await navfault(["analyze", modelPath(name), "--max-faults", "2", "--json"]);
    assertEquals(code, 0);
    assertClose(JSON.parse(stdout), readReference(`${name}.expected`), 1e-8);
  }
});

Deno.test("analyze passes on --between, --alpha and --power", async () => {
  const [{ first, second, correlations }] = readReference("five-satellites.between");
  const args = ["--between", `${first}:${second}`, "--alpha", "1e-7", "--power", "0.999", "--json"];
  const result = JSON.parse((await navfault(["analyze", FIVE, ...args])).stdout);
  const { mdb } = readReference("five-satellites.expected").observations[0];
  assertClose(result, {
    between: { correlations },
    global: { critical: 40.86302108810562, rejected: false },
  });
  assertClose(result.observations[0].mdb, mdb * Math.sqrt(70.84515154734348 / 17.074646805187545));
});

Deno.test("analyze says its verdict in words", async () => {
  const { stdout } = await navfault(["analyze", FIVE]);
  assertMatch(stdout, /^Verdict: adapted\. SV1 is too large by 14\.61/);
  assertStringIncludes(stdout, "Untestable: Xv, Yv, Zv");
  assertMatch((await navfault(["analyze", modelPath("levelling")])).stdout, /^Verdict: ok/);
});

Deno.test("analyze refuses bad input by name", async () => {
  assertRefused(await navfault(["analyze", FIVE, "--between", "SV1,SV9:X"]), "--between", "SV9");
  assertRefused(await navfault(["analyze", FIVE, "--between", "SV1"]), "colon");
  assertRefused(await navfault(["analyze", FIVE, "--alpha", "0.9"]), "--power");
  assertRefused(await navfault(["analyze", FIVE, "--max-faults", "15"]), "limit of 1,000,000");
  await inTempFolder(async (folder) => {
    const path = join(folder, "model.json");
    await Deno.writeTextFile(path, JSON.stringify({ A: [[1], [1]], D: [[1, 2], [2, 1]], l: [0, 0] }));
    assertRefused(await navfault(["analyze", path]), "model.json", "D is not a covariance");
  });
});

Deno.test("labels may hold commas, colons and spaces, and estimates keep the digits that their σ earns", async () => {
  await inTempFolder(async (folder) => {
    const path = join(folder, "model.json"), labels = ["A:1,B", "P1, P2", "__proto__", " 12:30 "];
    const D = labels.map((_, i) => labels.map((_, j) => i === j ? 4e-6 : 0));
    const l = [0.001, 0.002, 0.003, 0.004].map((metres) => 2e7 + metres);
    await Deno.writeTextFile(path, JSON.stringify({ labels, A: labels.map(() => [1]), D, l }));
    const { stdout } = await navfault(["analyze", path, "--between", "A:1,B,P1, P2:12:30", "--method", "baarda"]);
    assertStringIncludes(stdout, "of (A:1,B, P1, P2) with  12:30 : 0.5774");
    assertMatch(stdout, /x1 +20000000\.002500 +0\.001000/);
    assertStringIncludes(stdout, "(α = 0.0055");

    const args = ["--fault", "A:1,B:+1", "--fault", "__proto__:-1", "--among", labels.join(), "--draws", "100"];
    const result = JSON.parse((await navfault(["probabilities", path, ...args, "--json"])).stdout);
    assertEquals([Object.keys(result.faults), result.correct], [["A:1,B", "__proto__"], 1]);
  });
});

Deno.test("a series gives findings, epochs.csv and a report in which labels stay text", () =>
  inTempFolder(async (cwd) => {
    const labels = ["a", "=<img src=x>", "c", "d", "e", "f"];
    const log = filterLog({ epochs: 60, fault: (t) => t === 40 ? 30 : 0 }).map(({ Pbar, ...rest }) => ({
      ...rest,
      P: Pbar,
      labels,
    }));
    const write = () => Deno.writeTextFile(join(cwd, "log.txt"), log.map((epoch) => JSON.stringify(epoch)).join("\n"));
    const analyze = (...args: string[]) =>
      navfault(["analyze", join(cwd, "log.txt"), "--map", "Pbar=P", ...args], { cwd });
    await write();
    const [whole, one, between] = await Promise.all([
      analyze("--states", "x1,x2", "--out", "result"),
      analyze("--epoch", "41", "--states", "x1", "--estimate-variance", "--json"),
      analyze("--between", "a:c"),
    ]);
    assertMatch(whole.stdout, /^The filter looks consistent[^]*At t = 40,\s=<img\ssrc=x>\slooks\stoo\slarge/);
    const read = (name: string) => Deno.readTextFileSync(join(cwd, "result", name));
    const table = read("epochs.csv"), rows = table.trim().split("\n").map((row) => row.split(","));
    assertEquals([rows.length, rows[0].slice(0, 5)], [61, ["time_s", "status", "excluded", "statistic", "dof"]]);
    const { global, varianceFactor, observations, unseenErrors } = JSON.parse(one.stdout);
    assertEquals(rows[41].slice(0, 5), ["40", "adapted", "'=<img src=x>", String(global.statistic), "6"]);
    assertClose([varianceFactor, observations[1].tau], [
      global.statistic / 6,
      observations[1].w / Math.sqrt(varianceFactor),
    ]);
    assertEquals(Object.keys(unseenErrors), [...labels, "x1", "x2"]);
    assertStringIncludes(read("report.html"), "=&lt;img src=x&gt; looks too large");
    assertEquals([read("report.html").includes("<img src=x"), read("report.html").includes(cwd)], [false, false]);
    assertRefused(between, "--epoch");

    log[50].P = [[1, 5], [5, 1]];
    await write();
    assertRefused(await analyze("--out", "result"), "log.txt: epoch 51 (line 51, t = 50): P is not a covariance");
    assertEquals(read("epochs.csv"), table);
  }));
