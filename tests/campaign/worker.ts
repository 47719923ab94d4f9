import { type Kind, runsOf, type Sky } from "./cases.ts";
import { pooled, type Score, scoreRun, skyOf } from "./score.ts";
import { inMode, type Loaded, type Mode, type SubjectName, SUBJECTS } from "./subjects.ts";

export interface Cell extends Kind {
  readonly subject: SubjectName;
  readonly mode: Mode;
}

export interface Job {
  readonly cell: Cell;
  readonly most: number;
  readonly seed: number;
}

const loaded = new Map<SubjectName, Loaded & { sky: Sky }>();
const scope = globalThis as unknown as { onmessage(event: MessageEvent<Job>): void; postMessage(score: Score): void };

scope.onmessage = async ({ data: { cell, most, seed } }) => {
  if (!loaded.has(cell.subject)) {
    const subject: Loaded = await SUBJECTS[cell.subject].load();
    loaded.set(cell.subject, { ...subject, sky: await skyOf(subject.files, subject.config ?? {}) });
  }
  const subject = loaded.get(cell.subject)!, trial = inMode(subject, cell.mode), scores: Score[] = [];
  for (const faults of runsOf(cell, subject.sky, most, seed)) scores.push(await scoreRun(trial, faults));
  scope.postMessage(pooled(scores));
};
