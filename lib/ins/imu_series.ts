/** Consecutive IMU increments in forward-right-down body axes. */
export interface ImuSeries {
  /** One more entry than there are samples: sample k covers `timeS[k]` to `timeS[k + 1]`. */
  readonly timeS: Float64Array;
  /** Six numbers a sample: the angle increment (rad), then the velocity increment (m/s). */
  readonly increments: Float64Array;
}

export interface Span {
  readonly fromS: number;
  readonly toS: number;
}

/** A part of a recording. It begins at the time at which the part before it ends. */
export interface ImuBlock {
  readonly series: ImuSeries;
  /** The stretches without rows, in order. Each is one long sample of `series`, interpolated from both sides. */
  readonly gaps: readonly Span[];
}
