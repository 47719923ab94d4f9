// The accelerometer and gyro rows of a GnssLogger log, as the rows of one IMU.
import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../../earth/time.ts";
import { add, scale, subtract, type Vector3 } from "../../numeric/vector3.ts";
import { axisDirections, type ImuFormat } from "../imu/format.ts";
import type { ImuParser } from "../imu/reader.ts";
import { type SampleOptions, Samples } from "../imu/samples.ts";
import type { Reading } from "../reading.ts";
import { countedTime } from "../time_stamps.ts";
import { finiteNumber, LogLayout, type LogRow } from "./log_layout.ts";
import { ReceiverClock } from "./receiver_clock.ts";
import { ClockTie } from "./sensor_clock.ts";

/** Uncalibrated rows come first: in the others the bias steps whenever the phone calibrates itself. */
const KINDS = { gyro: ["uncalgyro", "gyro"], accelerometer: ["uncalaccel", "accel"] };
/** Android's axes, for a phone that lies on its back with its top forward. */
const AXES = "right-forward-up";
/** Rows wait for the clocks to be tied and for the other sensor, but no more than this many. */
const MOST_WAITING = 100_000;
/** Rows are sorted and paired this many at a time. */
const BATCH = 1000;
/** The accelerometer is not interpolated across a longer step. */
const LONGEST_STEP_S = 0.5;
/** In m/s² or rad/s. A phone that logs a larger bias means "no value". */
const LARGEST_BIAS = 2;

interface SensorRow {
  readonly timeS: number;
  readonly value: Vector3;
  readonly line: number;
}

/** The rows of one kind that wait, in order of time. */
interface Queue {
  readonly rows: SensorRow[];
  /** The phone's estimate at the first row. It is taken off every row, so the bias is small and never steps. */
  readonly bias: Vector3;
}

function vectorAt({ cells }: LogRow, first: number): Vector3 {
  return [finiteNumber(cells[first]), finiteNumber(cells[first + 1]), finiteNumber(cells[first + 2])];
}

export class SensorParser implements ImuParser {
  readonly samples: Samples;
  readonly headerSettings = {};
  readonly notes: string[] = [];
  readonly #layout = new LogLayout(["raw", ...KINDS.gyro, ...KINDS.accelerometer]);
  readonly #queues = new Map<string, Queue>();
  readonly #axes: readonly Vector3[];
  readonly #receiver = new ReceiverClock();
  /** The sensors' clock against the GNSS chip's, and against the phone's own idea of UTC. Both count from `#origin`. */
  readonly #ties = { chip: new ClockTie(), system: new ClockTie() };
  #origin: GpsTime | undefined;
  #lastEpoch = "";
  #hasUptime = true;
  #chosen: { gyro: Queue; accelerometer: Queue } | undefined;

  constructor(readonly format: ImuFormat, readonly reading: Reading, options: SampleOptions) {
    this.samples = new Samples(reading, { gyroIncrements: false, accelerometerIncrements: false }, options);
    this.#axes = axisDirections(format.axes ?? AXES)!;
  }

  push(line: string): void {
    const { kind, row } = this.#layout.read(line) ?? {};
    if (!kind || !row) return;
    this.reading.markProgress();
    if (kind === "raw") this.#tieToChip(row);
    else this.#readSensor(kind, row);
  }

  finish(fragment: string): void {
    if (this.#layout.read(fragment)) {
      this.reading.tally("the last row has no line end and may be cut off; it was skipped");
    }
    this.#pair();
    this.samples.finish();
  }

  #secondsOf(time: GpsTime): number {
    return secondsBetween(this.#origin ??= time, time);
  }

  #tieToChip(row: LogRow): void {
    const count = row.text("TimeNanos"), sensorS = row.number("ChipsetElapsedRealtimeNanos") / 1e9;
    if (count === this.#lastEpoch || !(sensorS > 0 && sensorS < 1e9)) return;
    this.#lastEpoch = count;
    const stamp = this.#receiver.stamp(row);
    if (typeof stamp !== "string") this.#ties.chip.add(sensorS, this.#secondsOf(stamp.time));
  }

  /** Every version has the same order: UTC in milliseconds, the uptime in nanoseconds, x, y, z, and perhaps the bias. */
  #readSensor(kind: string, row: LogRow): void {
    const unixS = finiteNumber(row.cells[1]) / 1e3, uptimeS = finiteNumber(row.cells[2]) / 1e9;
    if (this.#queues.size === 0) this.#hasUptime = uptimeS > 0;
    const time = countedTime(unixS, "unix"), timeS = this.#hasUptime ? uptimeS : unixS, value = vectorAt(row, 3);
    if (!time || !(timeS > 0 && timeS < 1e10) || value.some(Number.isNaN)) {
      return this.reading.tally("a sensor's row is damaged and was skipped");
    }
    if (!this.#queues.has(kind)) {
      const bias = vectorAt(row, 6),
        isStated = kind.startsWith("uncal") && bias.every((part) => Math.abs(part) < LARGEST_BIAS);
      this.#queues.set(kind, { rows: [], bias: isStated ? bias : [0, 0, 0] });
    }
    const queue = this.#queues.get(kind)!, { rows, bias } = queue;
    if (this.#chosen && queue !== this.#chosen.gyro && queue !== this.#chosen.accelerometer) return;
    let at = rows.length;
    while (at > Math.max(0, rows.length - BATCH) && rows[at - 1].timeS > timeS) at--;
    rows.splice(at, 0, { timeS, value: subtract(value, bias), line: this.reading.line });
    this.#ties.system.add(timeS, this.#secondsOf(time));
    const isReady = this.#chosen !== undefined || (this.#ties.chip.isSettled && this.#sensorQueues() !== undefined);
    if (rows.length % BATCH !== 0 || (!isReady && rows.length < MOST_WAITING)) return;
    this.#pair();
    if (rows.length > MOST_WAITING) rows.splice(0, MOST_WAITING / 2);
  }

  #sensorQueues(): { gyro: Queue; accelerometer: Queue } | undefined {
    const [gyro, accelerometer] = [KINDS.gyro, KINDS.accelerometer]
      .map(([best, other]) => this.#queues.get(best) ?? this.#queues.get(other));
    return gyro && accelerometer && { gyro, accelerometer };
  }

  /** Hands on the gyro's rows that the accelerometer has passed, each with the specific force at its time. */
  #pair(): void {
    const { gyro, accelerometer } = this.#chosen ??= this.#choose(), forces = accelerometer.rows;
    const tie = this.#hasUptime && this.#ties.chip.count > 0 ? this.#ties.chip : this.#ties.system;
    let done = 0, k = 0;
    for (const { timeS, value, line } of gyro.rows) {
      while (k + 1 < forces.length && forces[k + 1].timeS < timeS) k++;
      if (k + 1 >= forces.length) break;
      done++;
      const [before, after] = [forces[k], forces[k + 1]], stepS = after.timeS - before.timeS;
      if (timeS < before.timeS || stepS > LONGEST_STEP_S) continue;
      const force = add(before.value, scale(subtract(after.value, before.value), (timeS - before.timeS) / stepS || 0));
      const time = addSeconds(this.#origin!, tie.convert(timeS) + (this.format.timeOffsetS ?? 0));
      this.samples.add(time, [...this.#inBodyAxes(value), ...this.#inBodyAxes(force)], line);
    }
    gyro.rows.splice(0, done);
    forces.splice(0, k);
  }

  #choose(): { gyro: Queue; accelerometer: Queue } {
    const queues = this.#sensorQueues();
    if (!queues) throw new InputError('the log lacks accelerometer or gyro rows; switch on "Sensors" in the app');
    const axes = this.format.axes ?? `${AXES}, as for a phone that lies on its back with its top forward (imu.axes)`;
    const clock = this.#hasUptime && this.#ties.chip.count > 0
      ? "stamps tied to GPS time by the GNSS chip"
      : "stamps by the phone's own clock, which can be a second off (imu.timeOffsetS)";
    this.notes.push(`read as the sensors of a phone: ${clock}; axes ${axes}`);
    return queues;
  }

  #inBodyAxes([x, y, z]: Vector3): Vector3 {
    const [a, b, c] = this.#axes;
    return add(add(scale(a, x), scale(b, y)), scale(c, z));
  }
}
