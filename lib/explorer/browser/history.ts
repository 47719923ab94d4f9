/// <reference lib="dom" />

/** Inside a notebook the page has no address of its own. */
export const HAS_ADDRESS: boolean = globalThis.location?.protocol !== "about:";

const ONE_STEP_MS = 800;

/** Gives the function that puts an address in the history. A run of key presses on one control makes one entry. */
export function addressRecorder(): (address: string, source?: string) => void {
  let last = { source: undefined as string | undefined, address: "", timeMs: 0 };
  return (address, source) => {
    if (!HAS_ADDRESS || address === location.hash) return;
    const timeMs = performance.now();
    const continues = source !== undefined && source === last.source && last.address === location.hash &&
      timeMs - last.timeMs < ONE_STEP_MS;
    last = { source, address, timeMs };
    try {
      history[continues ? "replaceState" : "pushState"](null, "", address);
    } catch {
      // Safari throws if the history is changed too often. It has no such limit on `location.replace`.
      location.replace(address);
    }
  };
}
