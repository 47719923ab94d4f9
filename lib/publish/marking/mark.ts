// Marks handed-in labs. A notebook only supplies answers: they are judged here, against a case that is drawn here.
import { InputError } from "../../check/errors.ts";
import { drawCase, type Seed, seedText } from "../../course/cases.ts";
import type { LabEvent } from "../../course/events.ts";
import { type Exercise, judge, type Judgement } from "../../course/exercise.ts";
import { LABS } from "../../course/key.ts";
import { mapOverCores } from "../notebook/execute.ts";
import { type Notebook, readNotebook, textOf } from "../notebook/format.ts";
import { type WrittenAnswer, writtenAnswers } from "../notebook/written_answers.ts";
import { Sandbox } from "./sandbox.ts";

export interface Marks {
  file: string;
  /** The lab's number. It is absent, like the seed, if the notebook did not get as far as opening one. */
  lab?: number;
  seed?: string;
  exercises: Map<string, Judgement["status"]>;
  written: WrittenAnswer[];
  problems: string[];
}

export interface MarkOptions {
  /** The teacher's own solutions, which say what each lab's exercises are. */
  solutions: readonly string[];
  timeLimitS: number;
  onProgress?(done: number, total: number): void;
}

/** What a notebook did with one case of one lab. */
interface Attempt {
  lab: number;
  seed: Seed;
  answers: Map<string, unknown>;
  added: Map<string, Exercise>;
}

function isSeed(seed: Seed): boolean {
  try {
    return seedText(seed) !== "";
  } catch {
    return false;
  }
}

/**
 * A notebook may open several cases. The one with the most checks is marked, and in a tie the last. If an exercise was
 * checked more than once, its last answer counts.
 */
function attemptIn(events: readonly LabEvent[]): Attempt | undefined {
  const attempts = new Map<string, Attempt>();
  for (const { lab: name, seed, exercise, added, answer } of events) {
    const lab = LABS.findIndex((each) => each.name === name) + 1;
    if (lab === 0 || !isSeed(seed)) continue;
    const key = `${lab} ${seedText(seed)}`;
    const attempt = attempts.get(key) ?? { lab, seed, answers: new Map(), added: new Map() };
    attempts.set(key, attempt);
    if (typeof exercise !== "string") continue;
    if (added) attempt.added.set(exercise, added);
    else attempt.answers.set(exercise, answer);
  }
  return [...attempts.values()].sort((a, b) => a.answers.size - b.answers.size).at(-1);
}

function withSeed(notebook: Notebook, seed: Seed): Notebook {
  const change = (code: string) =>
    code.replace(/^(?:const|let) seed\b.*/m, () => `const seed = ${JSON.stringify(seed)};`);
  return { cells: notebook.cells.map((cell) => ({ ...cell, source: change(textOf(cell.source)) })) };
}

class Marker {
  /** By the lab's number. */
  readonly #solutions = new Map<number, { path: string; notebook: Notebook; attempt: Attempt }>();

  constructor(private readonly sandbox: Sandbox, private readonly timeLimitS: number) {}

  async learn(path: string): Promise<void> {
    const notebook = await readNotebook(path), attempt = await this.#solve(path, notebook);
    const twin = this.#solutions.get(attempt.lab);
    if (twin) throw new InputError(`${twin.path} and ${path} are both solutions of lab ${attempt.lab}; name only one`);
    this.#solutions.set(attempt.lab, { path, notebook, attempt });
  }

  async mark(file: string): Promise<Marks> {
    const marks: Marks = { file, exercises: new Map(), written: [], problems: [] };
    try {
      const notebook = await readNotebook(file);
      marks.written = writtenAnswers(notebook);
      const { events, problems } = await this.sandbox.run(notebook, this.timeLimitS), attempt = attemptIn(events);
      marks.problems = problems;
      if (!attempt) throw new InputError("it opens none of the labs, so there is nothing to mark");
      Object.assign(marks, { lab: attempt.lab, seed: seedText(attempt.seed) });
      for (const [name, exercise] of await this.#exercisesFor(attempt)) {
        // A function has already been replaced by its results.
        marks.exercises.set(name, judge({ ...exercise, call: undefined }, attempt.answers.get(name)).status);
      }
      const unknown = [...attempt.added.keys()].filter((name) => !marks.exercises.has(name)).join(", ");
      if (unknown) problems.push(`not marked: ${unknown}; give --solutions with the notebook that adds this exercise`);
    } catch (error) {
      // No file, however odd, may cost the rest of the class their marks.
      marks.problems.push((error as Error).message.replace(`${file}: `, ""));
    }
    return marks;
  }

  async #solve(path: string, notebook: Notebook): Promise<Attempt> {
    const { events, problems } = await this.sandbox.run(notebook, this.timeLimitS), attempt = attemptIn(events);
    if (attempt && problems.length === 0) return attempt;
    throw new InputError(`the solutions ${path} do not run: ${problems[0] ?? "they open none of the labs"}`);
  }

  /** An added exercise is taken from the teacher's notebook, run with this student's seed, and never from theirs. */
  async #exercisesFor({ lab, seed }: Attempt): Promise<[string, Exercise][]> {
    const { exercises } = drawCase(LABS[lab - 1], seed), solutions = this.#solutions.get(lab);
    if (!solutions) return Object.entries(exercises);
    const { path, notebook, attempt } = solutions;
    const solved = attempt.added.size > 0 ? await this.#solve(path, withSeed(notebook, seed)) : { ...attempt, seed };
    if (solved.seed !== seed) throw new InputError(`the solutions ${path} need a line "const seed = …;" for the lab`);
    return [...solved.answers.keys()].map((name) => [name, solved.added.get(name) ?? exercises[name]]);
  }
}

/** Runs each file afresh and judges its answers. Whatever is wrong with a file becomes one of its `problems`. */
export function markAll(files: readonly string[], options: MarkOptions): Promise<Marks[]> {
  return Sandbox.use(async (sandbox) => {
    const marker = new Marker(sandbox, options.timeLimitS);
    await mapOverCores(options.solutions, (path) => marker.learn(path));
    let done = 0;
    const all = await mapOverCores(files, async (file) => {
      const marks = await marker.mark(file);
      options.onProgress?.(++done, files.length);
      return marks;
    });
    for (const sharing of Map.groupBy(all.filter(({ lab }) => lab), ({ lab, seed }) => `${lab} ${seed}`).values()) {
      for (const marks of sharing.length > 1 ? sharing : []) {
        const [first, ...more] = sharing.filter((other) => other !== marks);
        marks.problems.push(`${first.file}${more.length ? ` and ${more.length} more have` : " has"} the same seed`);
      }
    }
    return all;
  });
}
