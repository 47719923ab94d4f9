// The library's sweep, with its progress shown in a terminal or under a Jupyter cell.
import type { Runner } from "./runner.ts";
import { runSweep, type SweepOptions, type SweepRow } from "./sweep.ts";
import type { Sweep } from "./sweep_schema.ts";
import { progress } from "../io/host/terminal.ts";

interface Display {
  update(done: number, total: number): void;
  finish(): void | Promise<void>;
}

type Broadcast = (type: string, content: Record<string, unknown>) => Promise<void>;

const REDRAW_MS = 200;

/** A kernel's workers wait, compiled and warm, for its next sweep. In a script they would keep it from ending. */
const kernelWorkers: Runner[] = [];

/** Reading `Deno.jupyter` throws outside a kernel. */
function jupyterBroadcast(): Broadcast | undefined {
  try {
    return (Deno as unknown as { jupyter: { broadcast: Broadcast } }).jupyter.broadcast;
  } catch {
    return undefined;
  }
}

/** A bar that redraws itself under the cell and is blanked at the end. The notebook runner never stores it. */
function jupyterDisplay(broadcast: Broadcast): Display {
  const transient = { display_id: crypto.randomUUID() }, metadata = { navfault: { transient: true } };
  let shownAt = -Infinity, sent: Promise<void> | undefined;
  const show = (html: string, text: string) => {
    const type = sent ? "update_display_data" : "display_data";
    const content = { data: { "text/html": html, "text/plain": text }, metadata, transient };
    // A bar that cannot be shown must not cost the results.
    return sent = (sent ?? Promise.resolve()).then(() => broadcast(type, content)).catch(() => {});
  };
  return {
    update(done, total) {
      if (performance.now() - shownAt < REDRAW_MS) return;
      shownAt = performance.now();
      const text = `${done} of ${total} runs`;
      show(`<progress value="${done}" max="${total}"></progress> ${text}`, text);
    },
    finish: () => sent && show("", ""),
  };
}

function defaultDisplay(): Display | undefined {
  if (typeof Deno === "undefined") return undefined;
  const broadcast = jupyterBroadcast();
  return broadcast ? jupyterDisplay(broadcast) : progress("runs");
}

/**
 * Runs the simulation at every combination of some settings and for every seed, on all cores, and gives tidy rows that
 * Plot, `table` and `toCsv` take as they are. They are the same for any number of workers. Every point is checked before
 * the first is run, and progress shows in a terminal or under a Jupyter cell.
 *
 * @example
 * ```ts
 * import { sweep } from "navfault";
 *
 * const rows = await sweep({
 *   scenario: { epochS: 30 },
 *   vary: { "imu.grade": ["tactical", "consumer"], "inject.SV1": [0, 20, 40] },
 *   seeds: 2,
 *   measures: ["outcome", "mdb:SV1", "horizontalErrorM"],
 * });
 * console.log(rows.length, rows[0]["imu.grade"], rows[0].outcome); // 12 tactical correct
 * ```
 */
export async function sweep(study: Sweep, options: SweepOptions = {}): Promise<SweepRow[]> {
  const display = options.onProgress ? undefined : defaultDisplay();
  try {
    return await runSweep(
      study,
      { ...options, onProgress: options.onProgress ?? display?.update },
      jupyterBroadcast() && kernelWorkers,
    );
  } finally {
    await display?.finish();
  }
}
