import { fileURLToPath } from "node:url";
import { assert, assertMatch, assertStringIncludes } from "../assert.ts";
import { runEdited } from "../notebook_edits.ts";

const run = async (edit = {}) => (await runEdited("16_your_own_filter.ipynb", edit)).join("\n");
const SHORT = { durationS: 30, fault: { label: "A", sizeM: -20, fromS: 20, toS: 21 } };

Deno.test("notebook 16 finds its fault, and the cause of each mistuning", async () => {
  const text = await run();
  assertMatch(text, /looks consistent[^]*From t = 150 to 179 \(\d+ alarms\), C looks too large/);
  assertMatch(text, /R is \d+ times too small \S+ \S+ raise R R is \d+ times too large \S+ \S+ lower R Q/);
  assertMatch(text, /Q is \d+ times too small \S+ \S+ raise Q Q is \d+ times too large \S+ \S+ lower Q/);
});

Deno.test("notebook 16 runs after edits, and on a file", async () => {
  const two = await run({ ...SHORT, seed: 0, beacons: { A: [900, 0], C: [-100, 900] } });
  assert(Number(two.match(/\\?\|ρ\\?\| = ([\d.]+)/)![1]) > 0.99);
  assertStringIncludes(await run({ ...SHORT, fault: { ...SHORT.fault, sizeM: 0 }, states: ["v east"] }), "no alarm");
  const file = fileURLToPath(new URL("../fixtures/logs/numpy.npz", import.meta.url));
  assertStringIncludes(await run({ ...SHORT, file }), "höhe");
});
