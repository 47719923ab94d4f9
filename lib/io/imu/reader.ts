import { fields, validate } from "../../check/schema.ts";
import type { ImuBlock } from "../../ins/imu_series.ts";
import { isAndroidLog } from "../android/log_layout.ts";
import { SensorParser } from "../android/sensors.ts";
import type { ByteSource } from "../bytes.ts";
import { peek } from "../peek.ts";
import { type LineParser, Reading, type ReadOptions } from "../reading.ts";
import { type ImuFormat, imuFormatEntries } from "./format.ts";
import type { SampleOptions, Samples } from "./samples.ts";
import { TableParser } from "./table.ts";

export interface ImuReadOptions extends ReadOptions, SampleOptions {
  /** What the header does not say, or says wrongly. */
  readonly format?: ImuFormat;
}

/** The reader of one kind of IMU file. */
export interface ImuParser extends LineParser {
  /** Undefined until the first row. */
  readonly samples: Samples | undefined;
  /** The "# key: value" lines above the header that are not about the file's format, such as `leverArmM`. */
  readonly headerSettings: Readonly<Record<string, unknown>>;
  /** The conventions that the file's layout implied. */
  readonly notes: readonly string[];
}

/** An IMU file, as increments in forward-right-down axes. */
export interface ImuStream extends Pick<Samples, "kinds">, Pick<ImuParser, "headerSettings" | "notes"> {
  /** The instant from which the blocks count their time. */
  readonly origin: NonNullable<Samples["origin"]>;
  /** At least one block. */
  readonly blocks: AsyncGenerator<ImuBlock, void>;
  /** Final once `blocks` is exhausted. */
  warnings(): string[];
  close(): Promise<void>;
}

/**
 * Opens a table of IMU rates or increments, or a phone's log, to read it in bounded memory. Axes, units and time scale
 * come from the file or from `options.format`; if neither states one, an `InputError` says which.
 */
export async function openImu(source: ByteSource, options: ImuReadOptions = {}): Promise<ImuStream> {
  const format = validate(fields(imuFormatEntries), options.format ?? {}, "the IMU format");
  const { head, content } = await peek(source), reading = new Reading(options);
  const parser: ImuParser = new (isAndroidLog(head) ? SensorParser : TableParser)(format, reading, options);
  const steps = reading.steps(content, parser);
  // A parser that has no block by the end of the file refuses it.
  while (!parser.samples?.blocks.length) await steps.next();
  const { samples, headerSettings, notes } = parser;

  async function* blocks(): AsyncGenerator<ImuBlock, void> {
    do {
      while (samples.blocks.length > 0) yield samples.blocks.shift()!;
    } while (!(await steps.next()).done);
  }
  return {
    ...{ origin: samples.origin!, kinds: samples.kinds, headerSettings, notes },
    blocks: blocks(),
    warnings: () => reading.warnings(),
    close: async () => void await steps.return(),
  };
}
