import { addSeconds } from "../../lib/earth/time.ts";
import type { ByteSource } from "../../lib/io/bytes.ts";
import { type ImuReadOptions, openImu } from "../../lib/io/imu/reader.ts";

export type ImuRecording = Awaited<ReturnType<typeof readImu>>;

/** All the blocks of an IMU file as one series, whose time counts from its first row. */
export async function readImu(source: ByteSource, options?: ImuReadOptions) {
  const { origin, blocks: stream, headerSettings, notes, warnings } = await openImu(source, options);
  const blocks = await Array.fromAsync(stream), startS = blocks[0].series.timeS[0];
  const timesS = blocks.flatMap(({ series }, i) => Array.from(series.timeS.subarray(i === 0 ? 0 : 1)));
  const series = {
    timeS: Float64Array.from(timesS, (timeS) => timeS - startS),
    increments: Float64Array.from(blocks.flatMap(({ series }) => Array.from(series.increments))),
  };
  const gaps = blocks.flatMap((block) => block.gaps);
  return { start: addSeconds(origin, startS), series, gaps, headerSettings, notes, warnings: warnings() };
}
