/// <reference lib="dom" />
import type { PageData } from "../data.ts";
import type { Span } from "../drawing/axes.ts";
import { wholeSpan } from "../drawing/over_time.ts";

/** The stretch of time in view and the picked row. Every chart draws itself again when either changes. */
export class PageState {
  readonly data: PageData;
  readonly redraws: (() => void)[] = [];
  spanS: Span;
  picked: number | null = null;

  constructor(data: PageData) {
    this.data = data;
    this.spanS = wholeSpan(data.rows);
  }

  redraw(): void {
    for (const redraw of this.redraws) redraw();
  }

  /** Shows as much of the stretch as lies within the recording, and never fewer than a few rows. */
  show([fromS, toS]: Span): void {
    const { rows } = this.data, [first, last] = wholeSpan(rows);
    const length = Math.min(last - first, Math.max(toS - fromS, 4 * rows.stride * rows.intervalS));
    const start = Math.max(first, Math.min(last - length, (fromS + toS - length) / 2));
    this.spanS = [start, start + length];
    this.redraw();
  }

  /** Zooms in by `factor` about a time: the picked epoch's if it is in view, and else the middle. */
  zoom(factor: number, aboutS?: number): void {
    const [fromS, toS] = this.spanS, pickedS = this.data.rows.timeS[this.picked ?? -1];
    aboutS ??= pickedS >= fromS && pickedS <= toS ? pickedS : (fromS + toS) / 2;
    this.show([aboutS + (fromS - aboutS) / factor, aboutS + (toS - aboutS) / factor]);
  }

  /** Moves the view by a share of its length. */
  pan(share: number): void {
    const [fromS, toS] = this.spanS, shiftS = share * (toS - fromS);
    this.show([fromS + shiftS, toS + shiftS]);
  }

  pick(row: number | null): void {
    const { timeS } = this.data.rows, [fromS, toS] = this.spanS;
    this.picked = row === null ? null : Math.max(0, Math.min(timeS.length - 1, row));
    const pickedS = timeS[this.picked ?? -1];
    if (pickedS < fromS || pickedS > toS) this.pan((pickedS - fromS) / (toS - fromS) - 0.5);
    else this.redraw();
  }

  /**
   * Picks the nearest row, if it is within `reach`. Rows within `blur` of it cannot be told from it on the screen, so
   * among those the gravest wins, and then one with details.
   */
  pickNear(distanceOf: (row: number) => number, blur: number, reach: number = Infinity): void {
    const { gravity } = this.data.rows, detailed = new Set(this.data.detailed);
    const distances = gravity.map((_, row) => distanceOf(row)), least = Math.min(...distances);
    if (least > reach) return;
    const [best] = distances.flatMap((distance, row) => distance <= Math.max(least, blur) ? [row] : []).sort((a, b) =>
      gravity[b] - gravity[a] || +detailed.has(b) - +detailed.has(a) || distances[a] - distances[b]
    );
    this.pick(best);
  }

  /** The next row in a direction, or at first the earliest in view. */
  step(direction: number): void {
    const first = this.data.rows.timeS.findIndex((timeS) => timeS >= this.spanS[0]);
    this.pick(this.picked === null ? first : this.picked + direction);
  }

  /** The next row in a direction at which some trouble starts. */
  stepToTrouble(direction: number): void {
    const { gravity } = this.data.rows;
    for (let row = (this.picked ?? -1) + direction; row >= 0 && row < gravity.length; row += direction) {
      if (gravity[row] > 0 && gravity[row] !== gravity[row - 1]) return this.pick(row);
    }
  }
}
