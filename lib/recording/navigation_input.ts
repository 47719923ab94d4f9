import { InputError } from "../check/errors.ts";
import { formatGpsTime } from "../io/calendar.ts";
import { readNavigation } from "../io/rinex/navigation.ts";
import { TYPICAL_KLOBUCHAR } from "../gnss/atmosphere.ts";
import type { Ephemeris, Klobuchar } from "../gnss/ephemeris.ts";
import { EphemerisStore } from "../gnss/ephemeris_store.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import type { NamedSource } from "./sources.ts";

export interface NavigationInput {
  readonly store: EphemerisStore;
  readonly klobuchar: Klobuchar;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** Refuses ephemerides that have nothing to do with observations which end at `end`. */
  checkCoverage(end?: GpsTime): void;
}

const ROLLOVER_WEEKS = 1024;

export function listCounts(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts).map(([kind, count]) => `${count} ${kind}`).join(", ");
}

function movedByWeeks(ephemeris: Ephemeris, weeks: number): Ephemeris {
  const move = ({ week, towS }: GpsTime): GpsTime => ({ week: week + weeks, towS });
  return { ...ephemeris, toc: move(ephemeris.toc), toe: move(ephemeris.toe) };
}

/** Reads navigation files for observations that begin at `start`. */
export async function loadNavigation(
  files: readonly NamedSource[],
  start: GpsTime,
  needsIonosphere: boolean,
): Promise<NavigationInput> {
  if (files.length === 0) throw new InputError("the recording needs navigation");
  const names = files.map(({ name }) => name).join(", "), warnings: string[] = [], notes: string[] = [];
  let ephemerides: Ephemeris[] = [], klobuchar: Klobuchar | undefined;
  for (const { name, content, sizeBytes } of files) {
    const file = await readNavigation(content, { name, sizeBytes });
    ephemerides = ephemerides.concat(file.ephemerides);
    klobuchar ??= file.klobuchar;
    warnings.push(...file.warnings);
    if (listCounts(file.skipped)) {
      notes.push(`${name}: skipped records that are not GPS LNAV: ${listCounts(file.skipped)}`);
    }
  }
  if (!klobuchar && needsIonosphere) {
    warnings.push(
      `${names}: there are no ionosphere coefficients, so typical ones are used; heights may be metres off`,
    );
  }

  const behind = ephemerides.map(({ toe }) => start.week - toe.week);
  const weeks = ROLLOVER_WEEKS * Math.round(behind[0] / ROLLOVER_WEEKS);
  if (weeks !== 0 && behind.some((count) => Math.abs(count - weeks) <= 1)) {
    ephemerides = ephemerides.map((ephemeris) => movedByWeeks(ephemeris, weeks));
    warnings.push(
      `${names}: the dates are ${Math.abs(weeks)} weeks from those of the observations, so one of them missed a week ` +
        "rollover; the observations' dates were kept",
    );
  }

  let fromS = Infinity, toS = -Infinity;
  for (const { toe, fitIntervalS } of ephemerides) {
    fromS = Math.min(fromS, secondsBetween(start, toe) - fitIntervalS / 2);
    toS = Math.max(toS, secondsBetween(start, toe) + fitIntervalS / 2);
  }
  const checkCoverage = (end?: GpsTime): void => {
    if (toS >= 0 && (!end || fromS <= secondsBetween(start, end))) return;
    const [from, to] = [fromS, toS].map((seconds) => formatGpsTime(addSeconds(start, seconds)));
    throw new InputError(
      `${names}: the ephemerides cover ${from} to ${to}, but the observations ` +
        `${end ? `end at ${formatGpsTime(end)}` : `begin at ${formatGpsTime(start)}`}; use that day's navigation file`,
    );
  };
  checkCoverage();
  return {
    store: new EphemerisStore(ephemerides),
    klobuchar: klobuchar ?? TYPICAL_KLOBUCHAR,
    warnings,
    notes,
    checkCoverage,
  };
}
