import { type Exercise, judge } from "../../lib/course/exercise.ts";
import { levellingLab, linalg, todo } from "../../lib/course/mod.ts";
import { InputError } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

const LIST: Exercise = { answer: [2.345, 40.12, 7], hint: "Think.", mistakes: [] };
const PAIR: Exercise = { answer: ["SV2", "SV5"], among: ["SV1", "SV2", "SV5"], hint: "Think.", mistakes: [] };

function said(exercise: Exercise, given: unknown): string {
  const judgement = judge(exercise, given);
  return "hint" in judgement ? judgement.hint : judgement.status;
}

Deno.test("a right answer passes however it is written", () => {
  for (const given of [[2.35, 40.1, 7], Float64Array.of(2.345, 40.12, 7), [[2.345], [40.12], [7]]]) {
    assertEquals(said(LIST, given), "correct");
  }
  for (const given of [["SV5", "SV2"], "sv2, sv5", "SV2 SV5"]) assertEquals(said(PAIR, given), "correct");
});

Deno.test("whatever else is given gets words, never an exception or a pass", () => {
  const cases: [Exercise, unknown, string][] = [
    [LIST, todo(), "open"],
    [LIST, [], "open"],
    [PAIR, "", "open"],
    [LIST, [2.345, 40.12], "should be a list of 3 numbers, but this is a list of 2"],
    [LIST, [2.345, 40.12, 7, 0], "list of 4"],
    [LIST, ["2.345", "40.12", "7"], "such as text"],
    [LIST, { a: 1 }, "something else"],
    [LIST, () => 1, "call it"],
    [LIST, [NaN, 40.12, 7], "NaN"],
    [LIST, [2.345, 41, 7], "2 of the 3 entries are right; the first that is not is `[1]`"],
    [LIST, [2.345 ** 2, 40.12 ** 2, 49], "square root is missing"],
    [LIST, [0, 0, 0], "Think."],
    [{ ...LIST, answer: [[1, 2, 3], [4, 5, 6]] }, [[1, 4], [2, 5], [3, 6]], "transposed"],
    [{ ...LIST, call: (written) => written() }, [2.345, 40.12, 7], "Pass the function itself"],
    [PAIR, ["SV1", "SV2", "SV5"], "Think."],
    [PAIR, ["SV2", "SV2"], "Think."],
    [PAIR, [1, 2], "not with a position"],
    [PAIR, "<b>", "not a label here"],
  ];
  for (const [exercise, given, words] of cases) assertStringIncludes(said(exercise, given), words);
});

Deno.test("an id gives one case however it is typed, and a bad one is refused", () => {
  assertEquals(levellingLab(" S042 ").data, levellingLab("s042").data);
  assertEquals(levellingLab("0042").data, levellingLab(42).data);
  for (const seed of ["", " ", -1, 1.5, NaN, 1e30, undefined as never]) {
    assertThrows(() => levellingLab(seed), InputError, "student id");
  }
});

Deno.test("progress and charts follow the latest check, and changing the data changes no check", () => {
  const lab = levellingLab("<i>*me*"), { lines, sigmaPerRootKmM } = lab.data;
  const weights = lines.map(({ lengthKm }) => 1 / (sigmaPerRootKmM ** 2 * lengthKm));
  lines.reverse();
  assert(lab.after("weights", () => "chart") !== "chart");
  assertEquals(lab.check("weights", weights).status, "correct");
  assertEquals(lab.after("weights", () => "chart"), "chart");
  assertStringIncludes(lab.progress().markdown, String.raw`**1 of 11 correct** for the seed \<i\>\*me\*.`);
  lab.check("weights", 3);
  assertEquals(lab.progress().status, "wrong");
  assertThrows(() => lab.check("weight" as never, 1), InputError, 'did you mean "weights"');
});

Deno.test("linalg inverts what needs row exchanges or has mixed units, and explains wrong shapes", () => {
  const { add, block, dot, inverse, multiply } = linalg;
  const a = [[0, 2, 1], [1e-9, 0, 3e-9], [4e6, 1e6, 0]];
  multiply(inverse(a), a).forEach((row, i) =>
    row.forEach((value, j) => assertAlmostEquals(value, Number(i === j), 1e-12))
  );
  assertEquals(multiply([[1, 2], [3, 4]], [[0, 1], [1, 0]], [1, 10]), [12, 34]);
  const cases: [() => unknown, string][] = [
    [() => inverse([[1, 2], [2, 4]]), "singular"],
    [() => multiply([[1, 2]], [[1, 2]]), "a 1 × 2 matrix times a 1 × 2 matrix"],
    [() => multiply([[1]], todo()), "earlier exercise"],
    [() => add([1], [1, 2]), "one shape"],
    [() => dot([1], [1, 2]), "one length"],
    [() => block(a, [3], [0]), "count from 0"],
  ];
  for (const [work, words] of cases) assertThrows(work, InputError, words);
});

Deno.test("an added exercise is checked and counted, and one that could not be judged is refused", () => {
  const lab = levellingLab(1), among = ["L1", "L2", "L3"], hint = "Think.";
  lab.add("longest", { answer: "L2", among, hint, mistakes: [["L3", "That is the shortest."]] });
  assertStringIncludes(lab.check("longest", "l3").markdown, "That is the shortest.");
  assertEquals(lab.check("longest", ["L2"]).status, "correct");
  assertStringIncludes(lab.progress().markdown, "1 of 12 correct");
  lab.add("zero", { answer: 0, tolerance: 0.1, hint });
  assertEquals([0.09, 0.11].map((given) => lab.check("zero", given).status), ["correct", "wrong"]);
  const cases: [string, object, string][] = [
    ["weights", { answer: 1, hint }, "a new name"],
    ["a", { answer: [1, NaN], hint }, "must be a finite number"],
    ["a", { answer: todo(), hint }, "not from a student's results"],
    ["a", { answer: "L2", hint }, 'as "among"'],
    ["a", { answer: "L9", among, hint }, "one or more of the labels"],
    ["a", { answer: 1, hints: hint }, 'did you mean "hint"'],
    ["a", { answer: 1, hint, mistakes: [2, "Twice."] }, "a list of pairs"],
    ["a", { answer: 1, hint, tolerance: -1 }, "not negative"],
  ];
  for (const [name, exercise, words] of cases) assertThrows(() => lab.add(name, exercise as never), InputError, words);
});
