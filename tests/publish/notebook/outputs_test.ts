import { join } from "node:path";
import type { Message } from "../../../lib/publish/kernel/messages.ts";
import { forDownload } from "../../../lib/publish/notebook/download.ts";
import { mediaOf, readNotebook, serializeNotebook, textOf } from "../../../lib/publish/notebook/format.ts";
import { OutputCollector } from "../../../lib/publish/notebook/outputs.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";
import { inTempFolder } from "../../temp_folder.ts";
import { code, notebook } from "../scratch.ts";

const message = (type: string) => (text: string, id?: string, metadata = {}) => ({
  type,
  content: { data: { "text/plain": text }, metadata, transient: { display_id: id } },
});
const [display, update] = ["display_data", "update_display_data"].map(message);
const printed = (text: string, name = "stdout") => ({ type: "stream", content: { name, text } });
const clear = (wait: boolean) => ({ type: "clear_output", content: { wait } });

function collect(...cells: Message[][]) {
  const collector = new OutputCollector();
  return cells.map((messages, i) => collector.ofCell(messages, i + 1));
}

function texts(...cells: Message[][]) {
  return collect(...cells).map((outputs) =>
    outputs.map((output) => "data" in output ? mediaOf(output.data, "text/plain") : textOf(output.text))
  );
}

Deno.test("an update reaches every display of its id, in earlier cells too, and no other", () => {
  assertEquals(texts([display("a", "x"), display("b")], [display("c", "y"), update("d", "x")]), [["d", "b"], ["c"]]);
  assertEquals(texts([display("a", "x")], [display("b", "x")]), [["b"], ["b"]]);
  assertEquals(texts([display("a", "x"), display("b", "x"), update("c", "x")]), [["c", "c"]]);
  assertEquals(texts([display("a"), update("b"), update("c", "unknown")]), [["a"]]);
});

Deno.test("clear_output clears its own cell, and with wait only when more output comes", () => {
  assertEquals(texts([display("a")], [display("b"), clear(false)]), [["a"], []]);
  assertEquals(texts([display("a"), clear(true)], [display("b")]), [["a"], ["b"]]);
  assertEquals(texts([printed("a"), clear(true), printed("b"), display("c")]), [["b", "c"]]);
  assertEquals(texts([display("a", "x"), clear(true), update("b", "x")]), [["b"]]);
});

Deno.test("printed pieces are joined into lines, without colours", () => {
  const [[output]] = collect([printed("a"), printed("b\nc\n"), printed("\x1b[33md\x1b[0m")]);
  assertEquals(output, { output_type: "stream", name: "stdout", text: ["ab\n", "c\n", "d"] });
});

Deno.test("progress, stderr and live HTML are not stored; JSON and metadata are stored as they came", () => {
  const bar = display("0 %", "bar", { navfault: { transient: true } });
  assertEquals(texts([bar, update("50 %", "bar"), printed("halfway", "stderr")]), [[]]);
  const data = { "text/html": "<iframe></iframe>", "application/json": [1, { b: 2 }] };
  const metadata = { "image/png": { width: 80 } };
  const [[output]] = collect([{ type: "display_data", content: { data, metadata } }]);
  assertEquals(output, { output_type: "display_data", data: { "application/json": [1, { b: 2 }] }, metadata });
  assertEquals(JSON.parse(mediaOf(data, "application/json")!), [1, { b: 2 }]);
});

Deno.test("a downloaded notebook says once, in its first cell, where to put it", () => {
  const once = forDownload({ ...notebook(code("1")), nbformat_minor: 5 }, "course/1_levelling.ipynb");
  assertStringIncludes(textOf(once.cells[0].source), "`my-study/notebooks/course`");
  assertEquals(forDownload(once, "course/1_levelling.ipynb"), once);
  assertEquals([once.cells[0].id, forDownload(notebook(), "a.ipynb").cells[0].id], ["how-to-run", undefined]);
});

Deno.test("a notebook that was saved with CRLF line ends, inside its cells too, reads as it was written", () =>
  inTempFolder(async (folder) => {
    const path = join(folder, "windows.ipynb");
    await Deno.writeTextFile(path, serializeNotebook(notebook(code("a\r\nb"))).replaceAll("\n", "\r\n"));
    assertEquals(textOf((await readNotebook(path)).cells[0].source), "a\nb");
  }));
