// A phone's hardware clock counts nanoseconds from an arbitrary start (TimeNanos). Beside it the phone logs its latest
// estimate of that clock's lead over GPS time (FullBiasNanos + BiasNanos).
import { type GpsTime, SECONDS_PER_WEEK } from "../../earth/time.ts";
import type { LogRow } from "./log_layout.ts";

const WEEK_NS = BigInt(SECONDS_PER_WEEK) * 1_000_000_000n;
/** Android has logged raw measurements since 2016, which began in week 1877. */
const WEEKS = { first: 1800n, last: 9999n };
/** Like most receivers' clocks, this one is set again when it is a millisecond off. */
const LARGEST_ERROR_NS = 1e6;

/** An instant by the receiver's clock. */
export interface Stamp {
  readonly time: GpsTime;
  /** The same time of the week as a whole number, which a double holds exactly. */
  readonly towNs: number;
  /** Whether the clock was stopped or set since the stamp before. */
  readonly jumped: boolean;
}

/** These counts pass 2⁵³, so a double would round them by tens of metres. */
function wholeNumber(text: string): bigint | undefined {
  const digits = /^([+-]?\d{1,20})(?:\.0*)?$/.exec(text)?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

/**
 * Stamps epochs as an ordinary receiver would. Subtracting each epoch's own estimate would put the noise of the phone's
 * solution into the clock, and take out the drift that the Doppler still shows. So one estimate is kept for as long as
 * the hardware clock runs on. Where that clock was stopped, the stamps carry on at the phone's estimate of the drift.
 */
export class ReceiverClock {
  #last: { estimateNs: bigint; subtractedNs: bigint; errorNs: number; breaks: string } | undefined;

  /** The stamp of a Raw row, or why it has none. */
  stamp(row: LogRow): Stamp | "unknown time" | "rounded" {
    const [count, bias] = [row.text("TimeNanos"), row.text("FullBiasNanos")];
    const [countNs, statedNs] = [wholeNumber(count), wholeNumber(bias)];
    if (countNs === undefined || statedNs === undefined) {
      return /\de\+?\d/i.test(count + bias) ? "rounded" : "unknown time";
    }
    // Some early phones logged it with the wrong sign.
    const fullBiasNs = statedNs > 0n ? -statedNs : statedNs, estimateNs = countNs - fullBiasNs;
    const biasNs = row.number("BiasNanos") || 0, breaks = row.text("HardwareClockDiscontinuityCount");
    const week = estimateNs / WEEK_NS;
    if (week < WEEKS.first || week > WEEKS.last || Math.abs(biasNs) > 1e12) return "unknown time";

    // How far the stamp is ahead of GPS time, if the phone is right.
    const last = this.#last;
    let errorNs = !last
      ? 0
      : last.breaks === breaks
      ? Number(fullBiasNs - last.subtractedNs) + biasNs
      : last.errorNs + (row.number("DriftNanosPerSecond") || 0) * Number(estimateNs - last.estimateNs) / 1e9;
    const isSet = !(Math.abs(errorNs) < LARGEST_ERROR_NS), jumped = isSet || (!!last && last.breaks !== breaks);
    if (isSet) errorNs = 0;
    const subtractedNs = fullBiasNs + BigInt(Math.round(biasNs - errorNs));
    this.#last = { estimateNs, subtractedNs, errorNs, breaks };
    const stampNs = countNs - subtractedNs, towNs = Number(stampNs % WEEK_NS);
    return { time: { week: Number(stampNs / WEEK_NS), towS: towNs / 1e9 }, towNs, jumped };
  }
}
