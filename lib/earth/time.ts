export const SECONDS_PER_DAY = 86400;
export const SECONDS_PER_WEEK = 604800;

/** An instant on the GPS time scale. Two fields, because one double resolves only 0.2 µs of the time since 1980. */
export interface GpsTime {
  /** Weeks since 6 January 1980, without rollover. */
  readonly week: number;
  /** Seconds into the week. */
  readonly towS: number;
}

/** Seconds from `from` to `to`. */
export function secondsBetween(from: GpsTime, to: GpsTime): number {
  return (to.week - from.week) * SECONDS_PER_WEEK + (to.towS - from.towS);
}

/** The instant `seconds` after `time`, with the week carried. */
export function addSeconds(time: GpsTime, seconds: number): GpsTime {
  const towS = time.towS + seconds;
  const weeks = Math.floor(towS / SECONDS_PER_WEEK);
  return { week: time.week + weeks, towS: towS - weeks * SECONDS_PER_WEEK };
}
