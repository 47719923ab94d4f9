/** Consecutive IMU increments in forward-right-down body axes. */
export interface ImuSeries {
  /** One more entry than there are samples: sample k covers `timeS[k]` to `timeS[k + 1]`. */
  readonly timeS: Float64Array;
  /** Six numbers a sample: the angle increment (rad), then the velocity increment (m/s). */
  readonly increments: Float64Array;
}
