// Logs as NumPy, SciPy and Octave really write them, and the manual's logging lines, run as they are printed.
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { InputError } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { navfault } from "../cli/run_cli.ts";
import { epochsOf } from "../io/logs.ts";
import { inTempFolder } from "../temp_folder.ts";
import { type Need, program, run, testWith } from "./support.ts";

const OCTAVE = program("octave-cli");
/** The first Python that has NumPy and SciPy, which need not be the first on the PATH. */
const PYTHON: Need = [program("python3", "python").path, "/usr/bin/python3"].map((path) => {
  try {
    const found = new Deno.Command(path, { args: ["-c", "import numpy, scipy"] }).outputSync().success;
    return { description: "Python with NumPy and SciPy", found, path };
  } catch {
    return { description: "Python", found: false, path };
  }
}).reduce((first, second) => first.found ? first : second);

const script = (name: string) => join(import.meta.dirname!, "logs", name);

testWith(
  "every form that NumPy, SciPy and Octave write gives the same epochs",
  [PYTHON, OCTAVE],
  () =>
    inTempFolder(async (folder) => {
      await Promise.all([run(PYTHON, [script("write.py")], folder), run(OCTAVE, [script("write.m")], folder)]);
      const read = (name: string) => epochsOf(Deno.readFileSync(join(folder, name)));
      const expected = JSON.parse(Deno.readTextFileSync(join(folder, "expected.json")));
      const names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
      assert(names.length >= 40);
      for (const name of names) {
        if (name.startsWith("same")) assertEquals({ [name]: await read(name).catch(String) }, { [name]: expected });
        if (name.startsWith("refused")) await assertRejects(() => read(name), InputError, name.split(/[-.]/)[1]);
      }
      assertEquals(await read("last-v4.mat"), [{ ...expected[4], labels: ["a", "bb", "c", "x1", "x2"] }]);
    }),
);

/** The three lines of the manual's block that saves `file`. */
function loggingLines(file: string): string[] {
  const page = Deno.readTextFileSync(join(PACKAGE_ROOT, "docs", "your_own_filter.md"));
  const blocks = Array.from(page.matchAll(/```(?:python|matlab)\r?\n([^]*?)```/g), ([, code]) => code.trim());
  const lines = blocks.find((code) => code.includes(file))!.split(/\r?\n/);
  assertEquals(lines.length, 3);
  return lines;
}

// Each filter tracks a point by its distances to beacons. Beacon 2 is 8 m too long from 100 to 119 s. Where the format
// allows it, beacon 5 is gone for a while. The filter changes P in place, and prints its own sum of χ².
const pythonFilter = ([before, inside, after]: string[], gone: boolean) => `
import json
import numpy as np
random = np.random.default_rng(1)
beacons = np.array([[90, 0], [30, 80], [-70, 60], [-60, -70], [40, -90]])
truth, x, P, total = np.zeros(2), np.zeros(2), np.eye(2), 0
${before}
for t in range(300):
    truth = truth + 0.2 * random.normal(size=2)
    P += 0.04 * np.eye(2)
    m = 4 if ${gone ? "True" : "False"} and 40 <= t < 60 else 5
    names = [f"B{i + 1}" for i in range(m)]
    z = np.linalg.norm(truth - beacons[:m], axis=1) + 0.5 * random.normal(size=m)
    z[1] += 8 * (100 <= t < 120)
    predicted = np.linalg.norm(x - beacons[:m], axis=1)
    H, R, v = (x - beacons[:m]) / predicted[:, None], 0.25 * np.eye(m), z - predicted
    ${inside}
    S = H @ P @ H.T + R
    K = P @ H.T @ np.linalg.inv(S)
    total += v @ np.linalg.solve(S, v)
    x += K @ v
    P -= K @ H @ P
${after}
print(total)
`;

const octaveFilter = ([before, inside, after]: string[]) => `
randn('state', 1);
beacons = [90 0; 30 80; -70 60; -60 -70; 40 -90];
truth = [0; 0]; x = [0; 0]; P = eye(2); total = 0;
${before}
for t = 0:299
  truth = truth + 0.2 * randn(2, 1);
  P = P + 0.04 * eye(2);
  m = 5 - (t >= 40 && t < 60);
  names = cellstr(num2str((1:m)', 'B%d'));
  z = vecnorm(truth' - beacons(1:m, :), 2, 2) + 0.5 * randn(m, 1);
  z(2) = z(2) + 8 * (t >= 100 && t < 120);
  predicted = vecnorm(x' - beacons(1:m, :), 2, 2);
  H = (x' - beacons(1:m, :)) ./ predicted; R = 0.25 * eye(m); v = z - predicted;
  ${inside}
  S = H * P * H' + R;
  K = P * H' / S;
  total = total + v' / S * v;
  x = x + K * v;
  P = P - K * H * P;
end
${after}
printf('%.15g', total);
`;

for (
  const [file, interpreter, name, source] of [
    ["log.npz", PYTHON, "filter.py", (lines: string[]) => pythonFilter(lines, false)],
    ["log.jsonl", PYTHON, "filter.py", (lines: string[]) => pythonFilter(lines, true)],
    ["log.mat", OCTAVE, "own_filter.m", octaveFilter],
  ] as const
) {
  testWith(
    `the manual's lines write a ${file} in which the fault is found`,
    [interpreter],
    () =>
      inTempFolder(async (folder) => {
        await Deno.writeTextFile(join(folder, name), source(loggingLines(file)));
        const total = Number(await run(interpreter, [name], folder));
        const { stdout, stderr } = await navfault(["analyze", file, "--states", "x1,x2", "--out", "result", "--json"], {
          cwd: folder,
        });
        assertEquals(stderr, "");
        const { consistency, episodes: [fault] } = JSON.parse(stdout);
        assertEquals([consistency.verdict, fault.label, fault.fromS], ["consistent", "B2", 100]);
        // Towards its end the filter has absorbed so much of the fault that other beacons can take the blame.
        assert(fault.toS >= 110 && fault.toS < 120, `it ends at ${fault.toS}`);
        const rows = (await Deno.readTextFile(join(folder, "result", "epochs.csv"))).trim().split("\n").slice(1);
        assertAlmostEquals(rows.reduce((sum, row) => sum + Number(row.split(",")[3]), 0), total, 1e-9 * total);
      }),
  );
}
