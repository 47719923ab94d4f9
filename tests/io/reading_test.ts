import { gzipSync } from "node:zlib";
import { InputError } from "../../lib/check/errors.ts";
import { type ByteSource, concatenate } from "../../lib/io/bytes.ts";
import { LIMITS } from "../../lib/io/limits.ts";
import { Reading, type ReadOptions } from "../../lib/io/reading.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { encodings, fixture, inChunks, utf8 } from "./support.ts";

async function read(source: ByteSource, options: ReadOptions = {}) {
  const reading = new Reading(options);
  const lines: string[] = [];
  await reading.run(source, { push: (line) => lines.push(line), finish: (fragment) => lines.push(fragment) });
  return { text: lines.join("\n"), warnings: reading.warnings() };
}

const TEXT = Array.from({ length: 300 }, (_, i) => i % 7 ? `é ${Math.sin(i)}\n` : "\n").join("");
const WHOLE = { text: TEXT, warnings: [] };

Deno.test("lines are the same in every encoding, wherever chunks end", async () => {
  for (const [name, bytes] of encodings(TEXT)) {
    for (const size of [3, 17, 65536]) assertEquals(await read(inChunks(bytes, size)), WHOLE, `${name} by ${size}`);
  }
});

Deno.test("streams are read whether or not they lend their buffer", async () => {
  assertEquals(await read(new Blob([TEXT]).stream()), WHOLE);
  assertEquals(await read(ReadableStream.from([utf8(TEXT)])), WHOLE);
});

Deno.test("gzip is read when joined, padded or doubled", async () => {
  const [first, second] = [gzipSync(TEXT.slice(0, 3000)), gzipSync(TEXT.slice(3000))];
  const joined = concatenate(first, second);
  for (const source of [joined, inChunks(joined, first.length), concatenate(joined, new Uint8Array(99999))]) {
    assertEquals(await read(source), WHOLE);
  }
  assertEquals(await read(gzipSync(gzipSync(TEXT))), WHOLE);
});

Deno.test("bytes after the gzip data are ignored with a warning, wherever chunks end", async () => {
  const warnings = ["the bytes after the end of the gzip data were ignored"];
  for (const rest of ["\n", "\r\n", "\x1f", "\0\0<html>"]) {
    const padded = concatenate(gzipSync(TEXT), utf8(rest));
    for (const size of [1, 65536]) assertEquals(await read(inChunks(padded, size)), { text: TEXT, warnings });
  }
});

Deno.test("gzip is read whole when its text fills the decoder's buffer exactly", async () => {
  const text = "1234567\n".repeat(2 ** 14);
  assertEquals(await read(concatenate(gzipSync(text), gzipSync(text))), { text: text + text, warnings: [] });
});

Deno.test("cut gzip yields its start with a warning, and damaged gzip is refused", async () => {
  const packed = gzipSync(TEXT);
  const { text, warnings } = await read(packed.subarray(0, packed.length / 2), { name: "a.gz" });
  assert(text.length > TEXT.length / 3 && TEXT.startsWith(text.slice(0, -1)));
  assertEquals(warnings, ["a.gz: the gzip data are cut off; everything before the cut was read"]);
  packed[packed.length - 6] ^= 1;
  await assertRejects(() => read(packed, { name: "a.gz" }), InputError, "a.gz: the gzip data are damaged");
});

Deno.test(".Z is restored exactly, wherever chunks end", async () => {
  const plain = await read(fixture("rinex/v3.obs"));
  for (const size of [1, 11, 65536]) assertEquals(await read(inChunks(fixture("rinex/v3.obs.Z"), size)), plain);
  await assertRejects(() => read(Uint8Array.of(0x1f, 0x9d, 0x90, 0xff, 0xff, 0xff)), InputError, "damaged");
});

Deno.test("the zeros that a power cut leaves are ignored", async () => {
  assertEquals(await read(concatenate(utf8(TEXT), new Uint8Array(300_000))), WHOLE);
});

Deno.test("other kinds of file are named", async () => {
  const kinds = [["PK\x03\x04", "zip"], ["BZh91AY&SY", "bzip2"], ["<!DOCTYPE html>", "web page"], ["", "empty"]];
  for (const [start, name] of kinds) await assertRejects(() => read(start), InputError, name);
});

Deno.test("a receiver's binary log is recognised by any whole message, and gets its convbin command", async () => {
  const messages = {
    // The request for MON-VER, the example of message 1005 in the RTCM standard, and a block with no body.
    "-r ubx": "b5620a0400000e34",
    "-r rtcm3 -tr YYYY/MM/DD 12:00:00": "d300133ed7d30202980edeef34b4bd62ac0941986f33360b98",
    "-r sbf": "2440564abb0f0800",
  };
  for (const [options, hex] of Object.entries(messages)) {
    const log = concatenate(utf8("$GPTXT,starting*00\r\n\x01\x02"), Uint8Array.fromHex(hex));
    const command = `convbin ${options} -od -os -oi -o converted.obs -n converted.nav "my log.bin"`;
    await assertRejects(() => read(log, { name: "my log.bin" }), InputError, command);
    await assertRejects(() => read(gzipSync(log)), InputError, "once decompressed, the file is");
    log[log.length - 1] ^= 4;
    assertEquals((await read(log)).warnings, []);
  }
});

Deno.test("limits are enforced, and the source is let go", async () => {
  let open = true;
  async function* endless(text: string) {
    try {
      while (true) yield utf8(text.repeat(5000));
    } finally {
      open = false;
    }
  }
  await assertRejects(() => read(endless("x")), InputError, "line 1 is longer than 65536");
  assert(!open);
  await assertRejects(() => read(endless("\n")), InputError, "hold no data");
  await assertRejects(() => read("x", { sizeBytes: LIMITS.fileBytes + 1 }), InputError, "32 GiB");
  const bomb = gzipSync(`${"x".repeat(999)}\n`.repeat(18_000));
  await assertRejects(() => read(bomb), InputError, "expands more than 200-fold");
});
