// Runs tasks on workers, each taking the next as it comes free.
import { InputError } from "../check/errors.ts";
import { describePoint } from "./axes.ts";
import { locateTask, type Plan, taskAt } from "./plan.ts";
import { type Runner, startWorker, THIS_THREAD } from "./runner.ts";
import { SWEEP_LIMITS } from "./sweep_schema.ts";
import type { Reply, Task, TaskResult } from "./task.ts";

export interface PoolOptions {
  /** 0 runs everything in this thread. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  /** Workers are taken from here before any is started, and put here after a success instead of being stopped. */
  readonly spares?: Runner[];
  /** Called as each task ends, in no fixed order. */
  onResult(task: number, result: TaskResult): void;
}

function defaultWorkers(): number {
  return typeof Worker === "undefined" ? 0 : Math.min(navigator.hardwareConcurrency, SWEEP_LIMITS.workers);
}

function resultOf(plan: Plan, task: number, reply: Reply): TaskResult {
  if ("result" in reply) return reply.result;
  const { points, seed } = locateTask(plan, task);
  throw new InputError(`${describePoint(plan.axes, points[reply.probe])}, seed ${seed}: ${reply.refusal}`);
}

/** Runs `tasks`. The first failure stops every worker, and is thrown. */
export async function runTasks(plan: Plan, tasks: readonly number[], options: PoolOptions): Promise<void> {
  const { workers = defaultWorkers(), signal, spares, onResult } = options;
  signal?.throwIfAborted();
  // Every point is tried once before any is repeated, so that one which cannot be flown fails early.
  const isFirst = (task: number) => task % plan.seeds.length === 0;
  const queue = [...tasks.filter(isFirst), ...tasks.filter((task) => !isFirst(task))].reverse();
  const runners = workers === 0 ? [THIS_THREAD] : queue.slice(0, workers).map(() => spares?.pop() ?? startWorker());
  let stopped = false;
  const stop = () => {
    stopped = true;
    for (const runner of runners) runner.stop();
  };
  // Neighbours in the queue differ only in their seed, and this thread takes its time from the workers' cores.
  let latest: { points: readonly number[]; task: Task } | undefined;
  const start = (runner: Runner, task: number): Promise<Reply> => {
    const { points, seed } = locateTask(plan, task);
    if (latest?.points !== points) latest = { points, task: taskAt(plan, task) };
    return runner.run(latest.task, seed);
  };
  const feed = async (runner: Runner, leave: number): Promise<void> => {
    while (queue.length > leave && !stopped) {
      const task = queue.pop()!, reply = await start(runner, task);
      if (!stopped) onResult(task, resultOf(plan, task, reply));
    }
  };
  signal?.addEventListener("abort", stop);
  try {
    // A second task waits at each worker so that it never idles, but not near the end, when another may be free first.
    await Promise.all([0, 2 * runners.length].flatMap((leave) => runners.map((runner) => feed(runner, leave))));
    if (workers > 0 && !stopped) spares?.push(...runners.splice(0));
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
    signal?.throwIfAborted();
  }
}
