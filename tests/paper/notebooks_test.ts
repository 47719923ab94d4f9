// Notebooks 1 to 9, as stored and as a reader would change them.
import { paperScenario } from "../../lib/mod.ts";
import { paperFigure, paperTable, runExperiment } from "../../lib/paper/mod.ts";
import { sideBySide } from "../../lib/paper/side_by_side.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { EDITED_SCENARIOS, runEdited, seededEdits, withoutMarkup } from "../notebook_edits.ts";

const faultM = [-15, 0.5, 400];
const faultyStates = [["Z", "clock"], ["Y", "X"], ["clock", "X"]];
const draws = [40];

/** What is varied in each notebook besides its scenario. */
const CHOICES: Record<string, Record<string, unknown[]>> = {
  "01_introduction": { faultM },
  "02_kalman_as_least_squares": { predicted: [{ valueM: -3, sigmaM: 0.2 }, { valueM: 105, sigmaM: 50 }] },
  "03_detection_and_identification": { faultM, faultyStates, draws, tape: [{ readingsM: [25, 25.1], sigmaM: 0.02 }] },
  "04_separability": { otherPair: [["X", "Z"], ["clock", "Y"]], draws },
  "05_simulation": { faultM },
  "06_single_faults": { faultM, faultyStates: [["clock"], ...faultyStates], draws },
  "07_double_faults": { faultM, faultyStates, draws, drawsPerPoint: [10] },
  "08_direction_and_correlation": { faultM, faultyStates },
  "09_conclusions": { faultM, draws, flights: [2] },
};

for (const [name, choices] of Object.entries(CHOICES)) {
  Deno.test(`${name} runs after edits, keeps the satellites' names, and its equations equal the library`, async () => {
    for (const edit of seededEdits({ scenario: EDITED_SCENARIOS, ...choices }, EDITED_SCENARIOS.length)) {
      const outputs = await runEdited(`${name}.ipynb`, edit);
      for (const output of outputs.filter((text) => text.includes("From the equations"))) {
        assert(!/ no\b/.test(output), output);
      }
      // Some outputs quote the paper, which has its own names.
      const labels = paperScenario(edit.scenario).gnss.satellites.map(({ label }) => label);
      const named = outputs.filter((text) => !/paper|claim/i.test(text)).join().match(/SV\d/g) ?? [];
      assertEquals(named.filter((label) => !labels.includes(label)), []);
    }
  });
}

Deno.test("the faulty satellites can be named, and the settings that a notebook offers work", async () => {
  const edit = { faultySatellites: ["SV5", "SV3"], uncomment: true, scenario: { imu: { rateHz: 10 } } };
  const outputs = (await runEdited("08_direction_and_correlation.ipynb", edit)).join();
  assertStringIncludes(outputs, "With +15 m on SV5 and SV3");
});

Deno.test("sideBySide says when two values differ", () => {
  const { csv } = sideBySide({ near: [2, 2 + 1e-9], far: [2, 2.001], lost: [NaN, 2] });
  assertEquals(csv.match(/true|false/g), ["true", "false", "false"]);
});

Deno.test("the notebooks' own lines give the figures and tables of paperFigure and paperTable", async () => {
  const shown = [
    ...await runEdited("06_single_faults.ipynb", { draws: 40 }),
    ...await runEdited("07_double_faults.ipynb", { draws: 40, drawsPerPoint: 10 }),
    ...await runEdited("08_direction_and_correlation.ipynb"),
  ];
  const experiment = runExperiment(paperScenario());
  for (let number = 3; number <= 12; number++) {
    assert(shown.includes(withoutMarkup(paperFigure(experiment, number).svg)), `Figure ${number}`);
  }
  for (const number of [3, 4]) {
    assert(shown.includes(withoutMarkup(paperTable(experiment, number).html)), `Table ${number}`);
  }
});
