import { DISPLAY, type Displayable } from "../charts/display.ts";
import { markdownBundle, prose } from "../charts/prose.ts";
import { InputError } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import { drawCase, type LabDefinition, type Seed, seedText } from "./cases.ts";
import { judge } from "./exercise.ts";

/** What a check says. It shows itself as the last expression of a cell. */
export interface Feedback extends Displayable {
  /** `open` means that there is no answer yet. */
  readonly status: "correct" | "wrong" | "open";
  readonly markdown: string;
}

/** One student's case of a lab, with the checks of its exercises. */
export interface Lab<Data, Name extends string> {
  readonly data: Data;
  /** Judges an answer, and gives a hint if it is wrong. It never throws on an answer, and never tells the right one. */
  check(exercise: Name, answer: unknown): Feedback;
  /** Runs `show` if the exercise has been solved, so that a chart of its answer can wait for it. */
  after<Shown>(exercise: Name, show: () => Shown): Shown | Feedback;
  /** How each exercise stood at its last check. It is `correct` when all are. */
  progress(): Feedback;
}

/** Stands where an answer belongs. It fits any type, so that an unsolved notebook runs from top to bottom. */
export function todo<Answer>(): Answer {
  return undefined as Answer;
}

const WORDS = { correct: "✓ correct", wrong: "✗ not right yet", open: "○ not answered yet" } as const;

function feedback(status: Feedback["status"], markdown: string): Feedback {
  return { status, markdown, [DISPLAY]: () => markdownBundle(markdown) };
}

export function openLab<Data, Name extends string>(definition: LabDefinition<Data, Name>, seed: Seed): Lab<Data, Name> {
  const { data, exercises } = drawCase(definition, seed);
  const names = Object.keys(exercises) as Name[];
  const statuses = new Map<Name, Feedback["status"]>(names.map((name) => [name, "open"]));
  const known = (name: Name): Name => {
    if (statuses.has(name)) return name;
    throw new InputError(`this lab has no exercise "${name}"; ${suggest(String(name), names)}`);
  };
  return {
    // A copy, since sorting the data in place must not change what the checks expect.
    data: structuredClone(data),
    check(name, answer) {
      const judgement = judge(exercises[known(name)], answer), { status } = judgement;
      statuses.set(name, status);
      return feedback(status, `**${WORDS[status]}:** \`${name}\`.${"hint" in judgement ? ` ${judgement.hint}` : ""}`);
    },
    after(name, show) {
      if (statuses.get(known(name)) === "correct") return show();
      return feedback("open", `*Run this cell again once \`${name}\` is correct.*`);
    },
    progress() {
      const having = (status: string) => names.filter((name) => statuses.get(name) === status);
      const lines = Object.entries(WORDS).filter(([status]) => having(status).length > 0)
        .map(([status, words]) => `- ${words}: \`${having(status).join("`, `")}\``);
      const score = prose`**${having("correct").length} of ${names.length} correct** for the seed ${seedText(seed)}.`;
      const status = having("wrong").length > 0 ? "wrong" : having("open").length > 0 ? "open" : "correct";
      return feedback(status, `${score.markdown}\n\n${lines.join("\n")}`);
    },
  };
}
