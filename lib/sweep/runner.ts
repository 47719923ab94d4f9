// Where a task runs: on a worker, or in the calling thread.
import { type Reply, runTask, type Task, withSeed } from "./task.ts";

/** What a worker is sent. Without `task`, it runs the last one again with this seed. */
export interface Order {
  readonly task?: Task;
  readonly seed: number;
}

export interface Runner {
  /** Replies come in the order of the calls. */
  run(task: Task, seed: number): Promise<Reply>;
  /** Fails whatever is still running. */
  stop(): void;
}

export function startWorker(): Runner {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const waiting: { resolve(reply: Reply): void; reject(error: Error): void }[] = [];
  const failAll = (error: Error) => waiting.splice(0).forEach(({ reject }) => reject(error));
  worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.shift()?.resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    failAll(new Error(`a sweep worker failed: ${event.message} (${event.filename}:${event.lineno})`));
  };
  let sent: Task | undefined;
  return {
    run: (task, seed) =>
      new Promise((resolve, reject) => {
        worker.postMessage({ task: task === sent ? undefined : task, seed } satisfies Order);
        sent = task;
        waiting.push({ resolve, reject });
      }),
    stop() {
      worker.terminate();
      failAll(new Error("the sweep was stopped"));
    },
  };
}

/** It pauses before each task, so that progress is shown and an abort is heard. */
export const THIS_THREAD: Runner = {
  run: (task, seed) => new Promise((resolve) => setTimeout(resolve)).then(() => runTask(withSeed(task, seed))),
  stop() {},
};
