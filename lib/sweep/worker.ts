import { runTask, type Task } from "./task.ts";

// The worker's own types would displace the page's in every program that checks this file with the rest.
const scope = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage">;

scope.onmessage = ({ data }: MessageEvent<Task>) => scope.postMessage(runTask(data));
