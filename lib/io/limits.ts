// Far above any real recording; they stop a wrong or damaged file before it fills the memory or the afternoon.
const MIB = 2 ** 20;

export const LIMITS = {
  /** Of a file as stored, and again once decompressed. */
  fileBytes: 32 * 1024 * MIB,
  /** Decompressed size over stored size. Recordings reach about 10. */
  expansion: 200,
  /** Small files may expand as they like. */
  freelyExpandedBytes: 16 * MIB,
  lineLength: 65536,
  headerLines: 10_000,
  /** Lines in a row that hold nothing usable. */
  unusableLines: 2_000_000,
  ephemerides: 200_000,
  trackPoints: 5_000_000,
  /** An IMU file of up to this many rows may be in any order. */
  imuSortedRows: 2 ** 19,
  imuGapS: 86400,
} as const;

/** Such as "64 MiB". */
export function formatBytes(bytes: number): string {
  return bytes >= 1024 * MIB ? `${+(bytes / 1024 / MIB).toFixed(1)} GiB` : `${+(bytes / MIB).toFixed(1)} MiB`;
}
