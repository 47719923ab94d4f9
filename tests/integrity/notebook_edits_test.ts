// The notebooks on identification, monitors and protection levels, after a reader has changed their parameters.
import { assert } from "../assert.ts";
import { EDITED_SCENARIOS, runEdited, seededEdits } from "../notebook_edits.ts";

const COMMON = { scenario: EDITED_SCENARIOS, uncomment: [false, false, true] };
const CHOICES = {
  "11_identification_probability.ipynb": { faultM: [-15, 0, 200], draws: [20], noiseSeed: [0, 7] },
  "12_monitors.ipynb": { driftMps: [-0.5, 0, 20], runs: [10], falseAlarm: [0.5, 0.8], integrityRisk: [0.1, 1e-9] },
  "15_how_wrong_can_the_answer_be.ipynb": {
    faultM: [-15, 0, 200],
    draws: [20],
    limitM: [0.1, 10, 1000],
    integrityRisk: [0.1, 1e-7],
  },
};

for (const [notebook, choices] of Object.entries(CHOICES)) {
  Deno.test(`${notebook} runs after edits, keeps the reader's labels, and its equations still equal the library's`, async () => {
    for (const edit of seededEdits({ ...COMMON, ...choices }, 3)) {
      const outputs = await runEdited(notebook, edit), context = JSON.stringify(edit);
      const checks = outputs.filter((text) => text.includes("From the library"));
      assert(
        checks.length > 0 && checks.every((text) => /\byes\b/.test(text) && !/\bno\b/.test(text)),
        `${context}: ${checks}`,
      );
      if (edit.scenario!.gnss) assert(!outputs.some((text) => text.includes("SV1")), context);
    }
  });
}
