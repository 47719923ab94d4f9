// Notebooks 13 and 14, run as a reader would after changing their parameters.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { EDITED_SCENARIOS, runEdited, seededEdits } from "../notebook_edits.ts";

/** SV1 is removed or renamed in the first two scenarios, so it must not be mentioned. */
const hasSv1 = (edit: { scenario?: unknown }) => edit.scenario === EDITED_SCENARIOS[2];

/** Outside a kernel, each sweep would start new workers, which costs more than these small studies. */
async function withoutWorkers<T>(work: () => Promise<T>): Promise<T> {
  const { Worker } = globalThis;
  Reflect.set(globalThis, "Worker", undefined);
  try {
    return await work();
  } finally {
    Reflect.set(globalThis, "Worker", Worker);
  }
}

Deno.test("the parameter study follows edits of its parameters", async () => {
  const edits = seededEdits({
    scenario: EDITED_SCENARIOS,
    settledS: [0, 25, 1000],
    seeds: [1, 3],
    largestM: [-60, 1, 500],
    doubleM: [-25, 0, 200],
    extraSigmaM: [0.5, 100],
    rampMps: [-2, 0, 0.5],
    gridSteps: [1, 2, 3],
  }, 3);
  for (const edit of edits) {
    const shown = await withoutWorkers(() => runEdited("13_parameter_exploration.ipynb", { ...edit, draws: 20 }));
    const text = shown.join("\n");
    assertEquals(/\bSV1\b/.test(text), hasSv1(edit));
    assertStringIncludes(text, `With ${Math.abs(edit.doubleM as number)} m on each`);
    assertEquals(/must be\smore than 1.0\sm/.test(text), edit.largestM === 1);
  }
});

Deno.test("the explorer's notebook follows edits of its parameters", async () => {
  const states = [[], ["clock"], ["Y", "Z", "X"]];
  for (const edit of seededEdits({ scenario: EDITED_SCENARIOS, states, reachM: [-20, 0.5, 1000] }, 3)) {
    const [, drawn, words] = await runEdited("14_explorer.ipynb", { ...edit, uncomment: true });
    assertEquals(/\bSV1\b/.test(drawn + words), hasSv1(edit));
    assertMatch(words, /raises? (no|the) alarm/);
    assert((edit.states as string[]).every((label) => words.includes(` for ${label}`)));
  }
});
