const READ_BYTES = 1 << 18;

/**
 * The bytes of an open file, which is closed at the end. Each chunk is valid only until the next is asked for. The reads
 * are synchronous, because Deno's streams take longer to start than a small recording takes to read.
 */
export async function* chunksOf(file: Deno.FsFile): AsyncGenerator<Uint8Array> {
  try {
    const buffer = new Uint8Array(READ_BYTES);
    for (let count; (count = file.readSync(buffer)) !== null;) yield buffer.subarray(0, count);
  } finally {
    file.close();
  }
}
