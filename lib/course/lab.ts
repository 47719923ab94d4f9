import { DISPLAY, type Displayable } from "../charts/display.ts";
import { markdownBundle, prose } from "../charts/prose.ts";
import { InputError, inSource } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import { drawCase, type LabDefinition, type Seed, seedText } from "./cases.ts";
import { answerAsData, tellMarker } from "./events.ts";
import { type Exercise, judge } from "./exercise.ts";
import { checkedExercise, type NewExercise } from "./new_exercise.ts";

/** What a check says. Pass it to `show`. */
export interface Feedback extends Displayable {
  /** `open` means that there is no answer yet. */
  readonly status: "correct" | "wrong" | "open";
  readonly markdown: string;
}

/** One of a lab's own exercises, or one that was added. */
type OrAdded<Name> = Name | (string & Record<never, never>);

/** One student's case of a lab, with the checks of its exercises. */
export interface Lab<Data, Name extends string> {
  readonly data: Data;
  /** Judges an answer, and gives a hint if it is wrong. It never throws on an answer, and never tells the right one. */
  check(exercise: OrAdded<Name>, answer: unknown): Feedback;
  /** Runs `draw` if the exercise has been solved, so that a chart of its answer can wait for it. */
  after<Shown>(exercise: OrAdded<Name>, draw: () => Shown): Shown | Feedback;
  /** How each exercise stood at its last check. It is `correct` when all are. */
  progress(): Feedback;
  /** Adds a teacher's own exercise, which is then checked and counted like the others. */
  add(name: string, exercise: NewExercise): void;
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
  const { data, exercises: own } = drawCase(definition, seed), whose = { lab: definition.name, seed };
  const exercises = new Map(Object.entries<Exercise>(own));
  const statuses = new Map<string, Feedback["status"]>([...exercises.keys()].map((name) => [name, "open"]));
  const known = (name: string): string => {
    if (exercises.has(name)) return name;
    throw new InputError(`this lab has no exercise "${name}"; ${suggest(String(name), [...exercises.keys()])}`);
  };
  tellMarker(() => whose);
  return {
    // A copy, since sorting the data in place must not change what the checks expect.
    data: structuredClone(data),
    check(name, answer) {
      const exercise = exercises.get(known(name))!, judgement = judge(exercise, answer), { status } = judgement;
      tellMarker(() => ({ ...whose, exercise: name, answer: answerAsData(exercise, answer) }));
      statuses.set(name, status);
      return feedback(status, `**${WORDS[status]}:** \`${name}\`.${"hint" in judgement ? ` ${judgement.hint}` : ""}`);
    },
    after(name, draw) {
      if (statuses.get(known(name)) === "correct") return draw();
      return feedback("open", `*Run this cell again once \`${name}\` is correct.*`);
    },
    add(name, given) {
      if (typeof name !== "string" || !/^\p{L}[\p{L}\p{N}_ .-]*$/u.test(name) || Object.hasOwn(own, name)) {
        throw new InputError(`an added exercise needs a new name that starts with a letter, which "${name}" is not`);
      }
      const added = inSource(`the exercise "${name}"`, () => checkedExercise(given));
      exercises.set(name, added);
      statuses.set(name, "open");
      tellMarker(() => ({ ...whose, exercise: name, added }));
    },
    progress() {
      const names = [...exercises.keys()];
      const having = (status: string) => names.filter((name) => statuses.get(name) === status);
      const lines = Object.entries(WORDS).filter(([status]) => having(status).length > 0)
        .map(([status, words]) => `- ${words}: \`${having(status).join("`, `")}\``);
      const score = prose`**${having("correct").length} of ${names.length} correct** for the seed ${seedText(seed)}.`;
      const status = having("wrong").length > 0 ? "wrong" : having("open").length > 0 ? "open" : "correct";
      return feedback(status, `${score.markdown}\n\n${lines.join("\n")}`);
    },
  };
}
