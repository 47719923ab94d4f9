import { stripVTControlCharacters } from "node:util";
import type { Message } from "../kernel/messages.ts";
import { type Bundle, linesOf, mediaOf, type Output, textOf } from "./format.ts";

interface Display {
  data: Bundle;
  metadata?: { navfault?: { transient?: boolean; live?: boolean } };
  transient?: { display_id?: string };
}

type Shown = Extract<Output, { data: Bundle }>;

const NEEDS_A_BROWSER = /<(script|iframe)\b/i;

function stored({ data, metadata }: Display): Pick<Shown, "data" | "metadata"> {
  const { navfault, ...others } = metadata ?? {};
  const isLive = navfault?.live || NEEDS_A_BROWSER.test(mediaOf(data, "text/html") ?? "");
  const hasFallback = Object.keys(data).length > 1;
  const kept = Object.entries(data).filter(([type]) => !(type === "text/html" && isLive && hasFallback));
  const media = kept.map(([type, value]) => {
    if (typeof value !== "string" || !/^text\/|svg/.test(type)) return [type, value];
    return [type, linesOf(type === "text/plain" ? stripVTControlCharacters(value) : value)];
  });
  return { data: Object.fromEntries(media), metadata: others };
}

function print(outputs: Output[], text: string): void {
  const last = outputs.at(-1), lines = linesOf(stripVTControlCharacters(text));
  if (last?.output_type !== "stream") outputs.push({ output_type: "stream", name: "stdout", text: lines });
  else {
    const earlier = last.text as string[];
    for (const line of linesOf(textOf([...earlier.splice(-1), ...lines]))) earlier.push(line);
  }
}

/**
 * Turns the messages of one notebook's cells into the outputs that it stores. It leaves out what belongs to a live
 * session: stderr, displays marked `navfault.transient` such as progress bars, and scripted HTML that has a fallback.
 */
export class OutputCollector {
  readonly #byDisplayId = new Map<string, Shown[]>();

  /** The outputs of the next cell. A later cell can still update those that have a display id. */
  ofCell(messages: readonly Message[], executionCount: number): Output[] {
    const outputs: Output[] = [];
    let clearsAtNextOutput = false;
    for (const { type, content } of messages) {
      if (type === "clear_output") {
        clearsAtNextOutput = content.wait === true;
        if (!clearsAtNextOutput) outputs.length = 0;
      } else if (type === "update_display_data") this.#update(content as unknown as Display);
      else if (type === "stream" || type === "display_data" || type === "execute_result") {
        if (clearsAtNextOutput) outputs.length = 0;
        clearsAtNextOutput = false;
        if (type !== "stream") outputs.push(...this.#show(type, content as unknown as Display, executionCount));
        else if (content.name === "stdout") print(outputs, String(content.text));
      }
    }
    return outputs;
  }

  #show(type: Shown["output_type"], display: Display, executionCount: number): Shown[] {
    if (display.metadata?.navfault?.transient) return [];
    const count = type === "execute_result" ? { execution_count: executionCount } : {};
    const output = { output_type: type, ...stored(display), ...count }, id = display.transient?.display_id;
    // Showing an id again also updates the places where it was shown before.
    if (id) this.#byDisplayId.set(id, [...this.#update(display), output]);
    return [output];
  }

  #update(display: Display): Shown[] {
    const places = this.#byDisplayId.get(display.transient?.display_id ?? "") ?? [];
    for (const output of places) Object.assign(output, stored(display));
    return places;
  }
}
