import type { Order } from "./runner.ts";
import { runTask, type Task, withSeed } from "./task.ts";

// The worker's own types would displace the page's in every program that checks this file with the rest.
const scope = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage">;

let task: Task;

scope.onmessage = ({ data }: MessageEvent<Order>) => {
  task = data.task ?? task;
  scope.postMessage(runTask(withSeed(task, data.seed)));
};
